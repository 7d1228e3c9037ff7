import { PenstockError } from '../contracts/error.js'
import { attributeOf } from './attributes.js'
import { scanTags, type Tag } from './tags.js'

/** An element, by its offsets in the document. */
export interface Element {
  tag: Tag
  contentEnd: number
  end: number
}

type Test = (tag: Tag) => boolean

interface Compound {
  tests: Test[]
  /** Whether it must be a child, and not just a descendant, of the compound before it. */
  child: boolean
}

/** The elements that have no end tag. */
export const VOID_ELEMENTS = new Set('area base br col embed hr img input link meta source track wbr'.split(' '))

const PART =
  /\s*([,>])\s*|(\s+)|([#.]?)([\w\u0080-\uffff-]+)|\*|\[\s*([\w:-]+)\s*(?:([~^$*]?=)\s*("[^"]*"|'[^']*'|[^\s\]]+)\s*)?\]/y
const COMPARISONS: Record<string, (value: string, wanted: string) => boolean> = {
  '': () => true,
  '=': (value, wanted) => value === wanted,
  '~=': (value, wanted) => value.split(/\s+/).includes(wanted),
  '^=': (value, wanted) => value.startsWith(wanted),
  '$=': (value, wanted) => value.endsWith(wanted),
  '*=': (value, wanted) => value.includes(wanted),
}

/** The first element that a selector matches. It knows names, ids, classes, attributes, ` `, `>` and `,`. */
export function findElement(html: string, selector: string): Element | undefined {
  const alternatives = parseSelector(selector.trim(), html)
  const open: Tag[] = []
  let found: Element | undefined
  scanTags(html, (tag) => {
    if (tag.kind === 'open') {
      open.push(tag)
      const isEmpty = tag.foreign ? tag.selfClosing : VOID_ELEMENTS.has(tag.name)
      if (found === undefined && alternatives.some((compounds) => matches(compounds, open))) {
        const end = isEmpty ? tag.end : html.length
        found = { tag, contentEnd: end, end }
        if (isEmpty) return true
      }
      if (isEmpty) open.pop()
    } else if (tag.kind === 'close') {
      const index = open.findLastIndex(({ name }) => name === tag.name)
      const closed = index === -1 ? [] : open.splice(index)
      if (found === undefined || !closed.includes(found.tag)) return false
      found.contentEnd = tag.start
      found.end = closed[0] === found.tag ? tag.end : tag.start
      return true
    }
    return false
  })
  return found
}

function matches(compounds: readonly Compound[], path: readonly Tag[]): boolean {
  const [compound, tag] = [compounds.at(-1), path.at(-1)]
  if (compound === undefined) return true
  if (tag === undefined || !compound.tests.every((test) => test(tag))) return false
  const rest = compounds.slice(0, -1)
  if (compound.child) return matches(rest, path.slice(0, -1))
  return path.some((_, length) => matches(rest, path.slice(0, length)))
}

function parseSelector(selector: string, html: string): Compound[][] {
  let compound: Compound = { tests: [], child: false }
  const alternatives = [[compound]]
  const compare = (name: string, operator: string, wanted: string): void => {
    compound.tests.push((tag) => {
      const value = attributeOf(html, tag, name.toLowerCase())
      return value !== undefined && COMPARISONS[operator]?.(value, wanted) === true
    })
  }
  for (PART.lastIndex = 0; PART.lastIndex < selector.length;) {
    const [, separator, space, sigil, word, attribute, operator, value] = PART.exec(selector) ?? refuse(selector)
    if (separator !== undefined || space !== undefined) {
      compound = { tests: [], child: separator === '>' }
      if (separator === ',') alternatives.push([])
      alternatives.at(-1)?.push(compound)
    } else if (attribute !== undefined) compare(attribute, operator ?? '', value?.replace(/^["']|["']$/g, '') ?? '')
    else if (word === undefined) compound.tests.push(() => true)
    else if (sigil === '#') compare('id', '=', word)
    else if (sigil === '.') compare('class', '~=', word)
    else compound.tests.push((tag) => tag.name === word.toLowerCase())
  }
  if (alternatives.flat().some(({ tests }) => tests.length === 0)) refuse(selector)
  return alternatives
}

function refuse(selector: string): never {
  throw new PenstockError(
    'BAD_SELECTOR',
    `kit.html cannot use the selector "${selector}". Write it with names, #ids, .classes, [attributes], spaces and >.`,
  )
}
