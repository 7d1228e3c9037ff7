import fs from 'node:fs'
import path from 'node:path'
import { serve, site } from 'penstock'
import t from 'tap'
import { launchBrowser, openPage } from '../support/browser.js'
import { checkout, project } from '../support/project.js'

const browser = await launchBrowser(t)

/** Serves a kit, and opens a tab. `fetched` gathers the paths of the islands' scripts. */
async function visit(t, kit) {
  const server = await serve(kit, { port: 0 })
  t.teardown(() => server.close())
  const { page, problems } = await openPage(t, browser, { viewport: { width: 900, height: 700 } })
  const fetched = []
  page.on('request', (request) => request.url().includes('/_islands/') && fetched.push(new URL(request.url()).pathname))
  page.on('response', (response) => response.status() >= 400 && problems.push(`${response.status()} ${response.url()}`))
  return { page, problems, fetched, origin: new URL(server.url).origin }
}

const isHydrated = (page, selector) =>
  page.waitForFunction((one) => document.querySelector(one)?.dataset.ready === 'true', selector)

t.test("the photo blog's gallery turns its pictures, under a base path", async (t) => {
  const filter = (source) => !['public', '.penstock'].includes(path.basename(source))
  fs.cpSync(path.join(checkout, 'example/photo-blog'), project(t), { recursive: true, filter })
  const { ProjectModules } = await import('penstock/plugin')
  const kit = (await new ProjectModules().import('penstock.config.ts')).default
  const { page, problems, fetched, origin } = await visit(t, kit)
  await page.goto(`${origin}/low-light/`)
  t.same(fetched, [], 'a page without islands fetches no script for them')
  await page.getByRole('link', { name: 'An hour at the harbour' }).click()
  await page.waitForResponse(/_islands\/island-/)
  await page.waitForFunction(() => {
    if (document.querySelector('.gallery').textContent.includes('Sunset'))
      document.querySelector('.gallery button:last-child').click()
    return document.querySelector('.gallery').textContent.includes('Dusk (2 of 3)')
  })
  const shown = await page.locator('.gallery img').evaluate((image) => image.decode().then(() => image.currentSrc))
  t.match(shown, /\/low-light\/.*dusk/)
  t.same(problems, [])
})

t.test('each kind of island starts at its time, with its props, its children and shared modules', async (t) => {
  const ready = 'const [ready, setReady] = useState(false); useEffect(() => setReady(true), [])'
  const head = 'import { useEffect, useState } from "preact/hooks"\nimport { clicks } from "./store"\n'
  project(t, {
    'components/store.ts': 'export const clicks: string[] = []',
    'components/counter.tsx': `${head}export function Counter({ id, text, when }) {
        ${ready}
        const [shown, show] = useState('')
        const click = () => show([clicks.push(id), text, when?.on.getUTCFullYear()].join())
        return <p id={id} data-ready={ready}><button onClick={click}>Count</button><output>{shown}</output></p>
      }`,
    'components/fold.tsx': `${head}export default function Fold({ children }) {
        ${ready}
        const [isOpen, open] = useState(false)
        return <div id="fold" data-ready={ready}><button onClick={() => open(true)}>Open</button>{isOpen && children}</div>
      }`,
    'components/late.tsx': `import { memo, useEffect, useState } from 'react'
      import { clicks } from './store'
      export default memo(() => { ${ready}; return <p id="late" data-ready={ready}>{clicks.join()}</p> })`,
    'content/index.mdx': `import { Counter } from '../components/counter'
import Fold from '../components/fold'
import Late from '../components/late'

<Counter client:load id="first" text={'</script><img src=x onerror=alert(1)>"'} when={{ on: new Date(0) }} />

<Fold client:idle>
  Some *hidden* text.

  <Counter client:load id="inner" text="inside" />
</Fold>

<div style="height: 3000px" />

<Late client:visible />
`,
  })
  const { page, problems, fetched, origin } = await visit(t, site())
  await page.goto(origin)
  await isHydrated(page, '#first')
  await page.click('#first button')
  t.equal(await page.textContent('#first output'), '1,</script><img src=x onerror=alert(1)>",1970')

  await isHydrated(page, '#fold')
  await page.click('#fold > button')
  t.equal(await page.textContent('#fold em'), 'hidden')
  await isHydrated(page, '#inner')
  await page.click('#inner button')
  t.equal(await page.textContent('#inner output'), '2,inside,')

  const before = fetched.length
  t.equal(await page.getAttribute('#late', 'data-ready'), 'false', 'an island out of sight waits')
  await page.locator('#late').scrollIntoViewIfNeeded()
  await isHydrated(page, '#late')
  t.equal(fetched.length, before + 1, 'and its script is fetched only then')
  t.equal(await page.textContent('#late'), 'first,inner')
  t.same(problems, [])
})
