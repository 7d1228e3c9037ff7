const ENTRY = Symbol.for('penstock.entry')
const ENTRIES = Symbol.for('penstock.entries')

/** A file as `content()` takes it from a program. */
interface Entry {
  file: string
  data: string | Uint8Array
}

/** Lets `content()` take an item of another shape. `convert` gives `undefined` for one that is no file of the site. */
export function offerAsEntry<Item extends object>(item: Item, convert: (item: Item) => Entry | undefined): Item {
  return Object.defineProperty(item, ENTRY, { value: convert })
}

/** Makes `content()` read `all()` in place of `source`, for a source that gives only what has changed. */
export function offerInFull<Source extends object>(source: Source, all: () => Iterable<unknown>): Source {
  return Object.defineProperty(source, ENTRIES, { value: all })
}

/** The items of a source, with those that have been offered as entries converted. */
export async function* entriesOf<Item>(source: Iterable<Item> | AsyncIterable<Item>): AsyncGenerator<Item | Entry> {
  const all = (source as { [ENTRIES]?: () => Iterable<Item> })[ENTRIES]
  for await (const item of all?.() ?? source) {
    const convert = (item as { [ENTRY]?: (item: Item) => Entry | undefined } | undefined)?.[ENTRY]
    const entry = convert ? convert(item) : item
    if (entry !== undefined || !convert) yield entry as Item | Entry
  }
}

/** A page's text, with its fields as JSON front matter. */
export function withFrontMatter(fields: object, body: string): string {
  return `---json\n${JSON.stringify(fields)}\n---\n${body}`
}
