import type { Renamed, Row } from '../protocol.js'
import { failureOf, get, post } from './api.js'
import { alertOf, ask } from './dialog.js'
import { type Child, element } from './dom.js'
import { counted, titleOfFile } from './labels.js'

function entryList(files: string[]): HTMLElement {
  const items = files.map((file) => element('li', {}, titleOfFile(file), ' ', element('small', {}, file)))
  return element('ul', { class: 'names' }, items)
}

/** Asks whether to delete an entry, and names those that link to it. */
export async function askToDelete(file: string, title: string): Promise<boolean> {
  const linking = await get<string[]>('links', { file })
  const warning = `${counted(linking.length, 'entry links', 'entries link')} to it, and will have a broken link:`
  const content = [
    element('p', {}, `“${title}” will be taken out of the site. A copy of the file is kept.`),
    linking.length > 0 && element('div', { class: 'notice warning' }, element('p', {}, warning), entryList(linking)),
  ]
  return Boolean(await ask('Delete this entry?', content, [{ answer: 'delete', label: 'Delete', style: 'danger' }]))
}

/** Asks for a new name until one is accepted, and renames the entry. */
export async function askAndRename({ file, key }: Row): Promise<Renamed | undefined> {
  const old = key.replace(/\/(?:_?index|readme)$/i, '').replace(/.*\//, '')
  const input = element('input', { value: old, required: true, autocomplete: 'off' })
  const words =
    'The name is part of the page’s address. The old address will lead to the new one, and the links to this page will be mended.'
  let problem: Child
  for (;;) {
    const content = [element('p', {}, words), problem, element('label', { class: 'field' }, 'New name', input)]
    const answer = ask('Rename this entry', content, [{ answer: 'rename', label: 'Rename', style: 'primary' }])
    input.select()
    if (!(await answer) || input.value === old) return undefined
    try {
      return await post<Renamed>('rename', { file, name: input.value })
    } catch (error) {
      problem = alertOf(failureOf(error))
    }
  }
}

/** What a rename did, as a notice. */
export function renameNotice({ file, route, aliases, mended, unmended }: Renamed): HTMLElement {
  const sentences = [
    `Renamed to ${file}.`,
    aliases.length === 0 && route && `Its address is still ${route}, since its fields or the site's settings fix that.`,
    aliases.length === 1 && `The old address ${aliases[0]} leads here.`,
    aliases.length > 1 && `${counted(aliases.length, 'old address', 'old addresses')} lead to the new ones.`,
    mended.length > 0 && `Links were mended in ${counted(mended.length, 'entry', 'entries')}.`,
    unmended.length > 0 &&
      `These could not be changed from here, and may still have the old name: ${unmended.join(', ')}.`,
  ]
  const attributes = { class: unmended.length > 0 ? 'notice warning' : 'notice good', role: 'status' }
  return element('div', attributes, sentences.filter(Boolean).join(' '))
}
