import { parse } from 'parse5'
import { writeMemory } from 'penstock'
import { SaxesParser } from 'saxes'

/** A Markdown file with this front matter. */
export function page(fields, body = 'Text.') {
  const lines = Object.entries(fields).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
  return `---\n${lines.join('')}---\n\n${body}\n`
}

/** `count` posts in a folder, a day apart, the oldest first: `p1.md` is "Post 1". */
export function posts(folder, count, fields = {}) {
  const entry = (number) => [
    `${folder}/p${number}.md`,
    page({ title: `Post ${number}`, date: new Date(Date.UTC(2024, 0, number)).toISOString(), ...fields }),
  ]
  return Object.fromEntries(Array.from({ length: count }, (_, index) => entry(index + 1)))
}

/** Builds a kit in memory. Gives its files as text by path, and its warnings. */
export async function built(kit, options) {
  const writer = writeMemory()
  const { warnings } = await kit.output(writer, options)
  const files = Object.fromEntries([...writer.files].map(([name, file]) => [name, file.contents.toString()]))
  return { files, warnings, paths: Object.keys(files).sort() }
}

function descendants(node) {
  return (node.childNodes ?? []).flatMap((child) => [child, ...descendants(child)])
}

function describe(node) {
  const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]))
  const texts = descendants(node).filter(({ nodeName }) => nodeName === '#text')
  return { ...attributes, text: texts.map(({ value }) => value).join('') }
}

/** The attributes and `text` of the elements that a chain of tags and classes, such as `.listing a`, selects. */
export function select(html, chain) {
  const fits = (node, step) =>
    node.tagName === step ||
    (step[0] === '.' && node.attrs?.some((at) => at.name === 'class' && at.value === step.slice(1)))
  const narrow = (nodes, step) => [...new Set(nodes.flatMap(descendants))].filter((node) => fits(node, step))
  return chain
    .split(' ')
    .reduce(narrow, [parse(html)])
    .map(describe)
}

/** The `href` of each link inside what `chain` selects. */
export function links(html, chain) {
  return select(html, `${chain} a`).map(({ href }) => href)
}

/** The attributes and `text` of each element of one name. Throws unless the XML is well-formed. */
export function xmlElements(xml, name) {
  const parser = new SaxesParser({ xmlns: true })
  const found = []
  let open
  parser.on('opentag', (tag) => {
    const attributes = Object.values(tag.attributes).map((attribute) => [attribute.name, attribute.value])
    open = tag.name === name ? { ...Object.fromEntries(attributes), text: '' } : undefined
    if (open) found.push(open)
  })
  parser.on('text', (text) => open && (open.text += text))
  parser.on('closetag', () => (open = undefined))
  parser.write(xml).close()
  return found
}
