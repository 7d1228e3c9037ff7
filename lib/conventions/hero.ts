import { escapeHtml } from '../base/escape.js'
import { signed } from '../base/signature.js'
import type { MarkdownDocument, MarkdownExtension } from '../render/markdown/extension.js'
import { type Fields, fieldsAt, listOf, textOf } from './settings.js'

/** Both tools let these fields hold HTML. */
function element(tag: string, kind: string, value: unknown, doc: MarkdownDocument): string {
  const text = textOf(value)
  if (text === undefined) return ''
  return `<${tag}${kind && ` class="${kind}"`}>${doc.allowsHtml ? text : escapeHtml(text)}</${tag}>`
}

function hrefOf({ link }: Fields, doc: MarkdownDocument): string | undefined {
  const url = textOf(link)
  const isAllowed = url !== undefined && (doc.allowsHtml || /^(https?:|[^:]*$)/i.test(url))
  return isAllowed ? escapeHtml(url) : undefined
}

function actionHtml(action: Fields, doc: MarkdownDocument): string {
  const isFirstChoice = ['brand', 'primary', undefined].includes(textOf(action.theme ?? action.variant))
  const href = hrefOf(action, doc) ?? ''
  return `<a class="button button-${isFirstChoice ? 'primary' : 'secondary'}" href="${href}">${escapeHtml(textOf(action.text) ?? '')}</a>`
}

function featureHtml(feature: Fields, doc: MarkdownDocument): string {
  const href = hrefOf(feature, doc)
  const title = [textOf(feature.icon)?.replace(/^<[^]*/, ''), textOf(feature.title)].filter(Boolean).join(' ')
  const tag = href === undefined ? 'div' : 'span'
  const inner = element(tag, 'card-title', title, doc) + element(tag, 'card-body', feature.details, doc)
  return href === undefined ? `<div class="card">${inner}</div>\n` : `<a class="card" href="${href}">${inner}</a>\n`
}

function html(body: string, doc: MarkdownDocument): string {
  const { data, title } = doc.page
  const fields = fieldsAt(data, 'hero')
  const actions = listOf(fields.actions).map((action) => actionHtml(fieldsAt(action), doc))
  const features = listOf(data.features).map((feature) => featureHtml(fieldsAt(feature), doc))
  const parts = [
    element('h1', '', fields.name ?? fields.title ?? escapeHtml(title), doc),
    element('p', 'hero-text', fields.text, doc),
    element('p', 'hero-tagline', fields.tagline, doc),
    actions.length > 0 ? `<p class="hero-actions">${actions.join(' ')}</p>` : '',
  ]
  const cards = features.length > 0 ? `<div class="cards">\n${features.join('')}</div>\n` : ''
  return `${parts.filter(Boolean).join('\n')}\n${cards}${body}`
}

/** Shows the `hero` and the `features` of a landing page's front matter, as VitePress and Starlight have them. */
export const hero: MarkdownExtension = signed<MarkdownExtension>(
  { name: 'hero', test: (_source, page) => page.data.hero !== undefined || page.data.layout === 'home', html },
  'hero',
)
