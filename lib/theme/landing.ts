import { escapeHtml } from '../base/escape.js'
import type { BaseContext } from '../contracts/context.js'
import type { Page } from '../contracts/page.js'
import { resolveLinks } from '../pages/links.js'
import { isRecord } from '../read/data.js'
import type { ThemeState } from './state.js'
import { type Fields, linkOf, pictureHtml, pictureInPage, recordsOf, textOf } from './values.js'

/** Makes an element from a field, or nothing if the field is empty. */
type Element = (tag: string, kind: string, value: unknown) => string

/** Whether a page's front matter makes it a landing page. `features` alone is too common a name to say so. */
export function isLanding({ data }: Page): boolean {
  return isRecord(data.hero) || (data.layout === 'home' && recordsOf(data.features).length > 0)
}

function hrefOf(fields: Fields): string | undefined {
  const url = linkOf(fields.link ?? fields.url ?? fields.href)
  return url && escapeHtml(url)
}

function actionHtml(action: Fields, index: number): string {
  const href = hrefOf(action)
  const text = textOf(action.text ?? action.title ?? action.label)
  if (href === undefined || text === undefined) return ''
  const look = textOf(action.variant ?? action.theme) ?? (index === 0 ? 'primary' : 'secondary')
  const kind = look === 'primary' || look === 'brand' ? 'primary' : 'secondary'
  return `<a class="button button-${kind}" href="${href}">${escapeHtml(text)}</a>`
}

function iconHtml({ icon }: Fields, page: Page, context: BaseContext): string {
  const text = textOf(icon)
  const isPicture = isRecord(icon) || /^[^<]*\.(?:svg|png|jpe?g|webp|avif|gif)$/i.test(text ?? '')
  // Markup, and the name of an icon in another tool's set, would show as stray words.
  const isSign = text !== undefined && !/^<|^[a-z][\w:-]+$/.test(text)
  const sign = isSign ? escapeHtml(text) : ''
  const inner = isPicture ? pictureHtml(pictureInPage(icon, page, context), 'card-picture') : sign
  return inner && `<span class="card-icon" aria-hidden="true">${inner}</span>`
}

function cardHtml(card: Fields, icon: string, element: Element): string {
  const href = hrefOf(card)
  const text = card.text ?? card.details ?? card.description
  const inner = icon + element('span', 'card-title', card.title) + element('span', 'card-body', text)
  if (href === undefined) return `<div class="card">${inner}</div>\n`
  return `<a class="card" href="${href}">${inner}${element('span', 'card-more', card.linkText)}</a>\n`
}

/** A landing page's hero, which holds its title, and its cards. `heading` is the `h1` for a hero that names none. */
export function landingHtml(page: Page, heading: string, context: BaseContext): string {
  const { data } = page
  const hero = isRecord(data.hero) ? data.hero : {}
  const takesHtml = (context.state as Partial<ThemeState>).themeSettings?.landingHtml
  const element: Element = (tag, kind, value) => {
    const text = textOf(value)
    if (text === undefined) return ''
    const html = takesHtml ? text : escapeHtml(text).replace(/`([^`]+)`/g, '<code>$1</code>')
    return `<${tag} class="${kind}">${html}</${tag}>`
  }
  const actions = recordsOf(hero.actions).map(actionHtml).join(' ').trim()
  const words = [
    element('h1', 'hero-title', hero.title ?? hero.name) || heading,
    element('p', 'hero-text', hero.text),
    element('p', 'hero-tagline', hero.tagline),
    actions && `<p class="hero-actions">${actions}</p>`,
  ]
  const image = pictureHtml(pictureInPage(hero.image, page, context), 'hero-image')
  const cards = recordsOf(data.cards ?? data.features).map((card) =>
    cardHtml(card, iconHtml(card, page, context), element),
  )
  const grid = cards.length > 0 ? `<div class="cards">\n${cards.join('')}</div>` : ''
  const html = `<div class="hero"><div>${words.join('\n')}</div>${image}</div>\n${grid}`
  return resolveLinks(html, page, context, { links: 'all' })
}
