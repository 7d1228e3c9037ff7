import type { Picture } from '../protocol.js'
import { get, imageUrl, type Owner, upload } from './api.js'
import { ask, emptyState } from './dialog.js'
import { box, button, element, fill } from './dom.js'

const MOST_SHOWN = 120

/** Opens the file chooser, stores the image that the writer picks, and gives its address. */
export async function uploadChosen(owner: Owner): Promise<string | undefined> {
  const input = element('input', { type: 'file', accept: 'image/png,image/jpeg,image/gif,image/webp,image/avif' })
  await new Promise((resolve) => {
    input.onchange = resolve
    input.oncancel = resolve
    input.click()
  })
  return input.files?.[0] && upload(owner, input.files[0])
}

/** Lets the writer pick one of the project's images or upload another, and gives its address. */
export async function choosePicture(owner: Owner): Promise<string | undefined> {
  const pictures = await get<Picture[]>('images', owner)
  const gallery = box('gallery')
  const search = element('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search the images' })
  let chosen: string | undefined

  function tile({ file, address }: Picture): HTMLElement {
    const choose = (): void => {
      chosen = address
      gallery.closest('dialog')?.close()
    }
    const image = element('img', { src: imageUrl(address, owner.collection, owner.file), alt: '', loading: 'lazy' })
    return button([image, element('span', {}, file.slice(file.lastIndexOf('/') + 1))], choose, { title: file })
  }

  function draw(): void {
    const found = pictures.filter(({ file }) => file.toLowerCase().includes(search.value.trim().toLowerCase()))
    const more = found.length > MOST_SHOWN && element('p', { class: 'muted' }, 'Search to find older ones.')
    fill(gallery, found.length === 0 ? emptyState('No images') : found.slice(0, MOST_SHOWN).map(tile), more)
  }

  search.oninput = draw
  search.onkeydown = (event) => void (event.key === 'Enter' && event.preventDefault())
  draw()
  const option = { answer: 'upload', label: 'Upload an image', style: 'primary' } as const
  const answer = await ask('Choose an image', [pictures.length > 0 && search, gallery], [option], { wide: true })
  return answer === 'upload' ? uploadChosen(owner) : chosen
}

/** Asks what an image shows. Gives nothing if the writer does not want it after all. */
export async function askDescription(address: string, owner: Owner, suggestion: string): Promise<string | undefined> {
  const input = element('input', { value: suggestion, autocomplete: 'off', dir: 'auto' })
  const content = [
    element('img', { class: 'sample', src: imageUrl(address, owner.collection, owner.file), alt: '' }),
    element('label', { class: 'field' }, 'Description', input),
    element(
      'small',
      {},
      'It is read out to those who cannot see the image. Leave it empty if the image only decorates.',
    ),
  ]
  const answer = await ask('What does this image show?', content, [
    { answer: 'yes', label: 'Insert', style: 'primary' },
  ])
  return answer && input.value.trim()
}
