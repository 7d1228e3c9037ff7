import { cacheable, type Context, escapeHtml, type Format, type Middleware } from 'penstock/plugin'

function lineToHtml(line: string): string {
  const [, url, label] = /^=>\s*(\S+)\s*(.*)/.exec(line) ?? []
  if (url) return `<p><a href="${escapeHtml(url)}">${escapeHtml(label || url)}</a></p>`
  const [, marks, heading = ''] = /^(#{1,3})\s*(.*)/.exec(line) ?? []
  if (marks) return `<h${marks.length}>${escapeHtml(heading)}</h${marks.length}>`
  return line.trim() === '' ? '' : `<p>${escapeHtml(line)}</p>`
}

const format: Format = {
  render: (text) => text.split('\n').map(lineToHtml).join('\n'),
  title: (text) => /^# *([^#\n].*)/m.exec(text)?.[1],
}

/** Reads `.gmi` files as pages: the headings, links and paragraphs of Gemtext. */
export function gemtext(): Middleware {
  function setup(context: Context): void {
    context.formats['.gmi'] = cacheable(format)
  }

  return Object.assign(() => {}, { setup })
}
