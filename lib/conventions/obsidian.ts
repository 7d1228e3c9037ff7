import path from 'node:path'
import type { Page } from '../contracts/page.js'
import type { Convention, Reading } from './convention.js'
import { lineBreaks } from './extensions.js'
import { holdsNotes } from './notes-folder.js'
import { dateIfAny } from './pages.js'
import { literalGlob, readFields, textOf } from './settings.js'

/** Files that only the app can show. A canvas holds the text of its cards. */
const APP_FILES = ['**/*.{canvas,base}', '**/*.excalidraw.md']

function arrange(pages: Page[]): Page[] {
  const published = pages.filter(({ data }) => !/^(false|no)$/i.test(String(data.publish)))
  for (const page of published) {
    const { name } = path.posix.parse(page.file ?? '')
    page.date = dateIfAny(page.data.date)
    if (page.data.title === undefined && !/^(_?index|readme)$/i.test(name)) page.title = name.normalize('NFC')
  }
  return published
}

/** Reads an Obsidian vault. Its notes keep the routes that they have in any folder of Markdown. */
export function read(reading: Reading): Convention {
  const settings = reading.marker ?? '.obsidian'
  const vault = path.posix.dirname(settings)
  const { strictLineBreaks } = readFields(`${settings}/app.json`, reading)
  const templates = [
    readFields(`${settings}/templates.json`, reading).folder,
    readFields(`${settings}/plugins/templater-obsidian/data.json`, reading).templates_folder,
  ].flatMap((folder) => textOf(folder)?.replace(/^\/+/, '') || [])
  const extensions = strictLineBreaks === true ? [] : [lineBreaks]
  const isOfNotes = (folder: string): boolean => (reading.content ?? vault) === '.' && holdsNotes(folder)
  return {
    sources: [
      {
        folder: reading.content ?? vault,
        ignore: [...(isOfNotes('public') ? ['!public', '_site'] : []), ...APP_FILES, ...templates.map(literalGlob)],
        arrange,
        plainFields: ['date'],
      },
    ],
    options: {
      // Copied as they are, its notes would show their comments.
      static: isOfNotes('static') ? false : undefined,
      assets: undefined,
      data: undefined,
      locales: undefined,
      markdown: { wikilinks: 'all', embeds: true, comments: true, mark: true, extensions },
    },
    site: { aliasesAreNames: true },
  }
}
