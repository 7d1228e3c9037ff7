// The HTML of callouts and tabs, whichever syntax asked for them.
import { escapeHtml } from '../../base/escape.js'

/** A box that stands out from the text. */
export interface Callout {
  /** As the author named it, such as `note` or `hint`. */
  kind: string
  /** HTML. The default is the kind's name, and an empty one leaves the title out. */
  title?: string | undefined
  /** Lets the reader fold it, and says how it starts. */
  fold?: 'open' | 'closed' | undefined
  /** More classes, with spaces between them. */
  classes?: string | undefined
}

/** One of a group of tabs. `label` and `body` are HTML. */
export interface Tab {
  label: string
  body: string
  isSelected?: boolean | undefined
}

const LOOKS: Record<string, string> = {
  note: 'note info todo abstract summary tldr question help faq details seealso secondary',
  tip: 'tip hint success check done',
  important: 'important',
  warning: 'warning attention',
  danger: 'danger caution error failure fail missing bug',
  example: 'example',
  quote: 'quote cite',
}
const NAMES: Record<string, string> = { faq: 'FAQ', tldr: 'TL;DR', seealso: 'See also' }

function lookOf(kind: string): string | undefined {
  return Object.keys(LOOKS).find((look) => LOOKS[look]?.split(' ').includes(kind))
}

/** Whether this is a kind of callout that some tool has built in. */
export function isCalloutKind(kind: string): boolean {
  return lookOf(kind.toLowerCase()) !== undefined
}

/** A callout round some HTML. */
export function calloutHtml(callout: Callout, body: string): string {
  const kind = callout.kind.toLowerCase()
  const name = Object.hasOwn(NAMES, kind) ? NAMES[kind] : escapeHtml(kind.charAt(0).toUpperCase() + kind.slice(1))
  const more = callout.classes ? ` ${escapeHtml(callout.classes)}` : ''
  const attributes = `class="callout callout-${lookOf(kind) ?? 'note'}${more}" data-callout="${escapeHtml(kind)}"`
  const inside = body === '' ? '' : `<div class="callout-body">\n${body}\n</div>`
  if (callout.fold) {
    const summary = `<summary class="callout-title">${callout.title || name}</summary>`
    return `<details ${attributes}${callout.fold === 'open' ? ' open' : ''}>${summary}${inside}</details>`
  }
  const title = callout.title === '' ? '' : `<p class="callout-title">${callout.title ?? name}</p>`
  return `<div ${attributes} role="note">${title}${inside}</div>`
}

/** A group of tabs. Without a script each shows under its label. */
export function tabsHtml(tabs: readonly Tab[]): string {
  const each = tabs.map(({ label, body, isSelected }) => {
    const opening = `<div class="tab"${isSelected ? ' data-selected' : ''}>`
    return `${opening}<p class="tab-label">${label}</p><div class="tab-body">\n${body}\n</div></div>`
  })
  return `<div class="tabs">${each.join('\n')}</div>`
}
