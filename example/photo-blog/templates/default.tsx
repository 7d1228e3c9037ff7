import type { VNode } from 'preact'
import type { LayoutProps } from 'penstock'

export default function Layout({ page, site, helpers, children }: LayoutProps): VNode {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{page.route === '/' ? site.title : `${page.title} · ${site.title}`}</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href={helpers.asset('site.css')} />
      </head>
      <body>
        <header>
          <a href="/">{site.title}</a>
        </header>
        <main>
          <h1>{page.title}</h1>
          {page.date && <time>{page.date.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' })}</time>}
          {children}
        </main>
      </body>
    </html>
  )
}
