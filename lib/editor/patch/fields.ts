import { isDeepStrictEqual } from 'node:util'
import { type DataFormat, isRecord } from '../../read/data.js'
import type { Value } from '../protocol.js'
import { isNested, isSimple } from '../values.js'
import { type Place, type Span, splice } from './syntax.js'
import { toml } from './toml-tables.js'
import { json, yaml } from './yaml.js'

const FORMATS = { yaml, toml, json }

type Path = (string | number)[]
type Fields = Record<string, Value>

function likeness(one: Value, other: Value): number {
  if (!isRecord(one) || !isRecord(other)) return 0
  return Object.keys(one).filter((key) => isDeepStrictEqual(one[key], other[key])).length
}

/** For each wanted item, the index of the old one that it is, or is a changed form of. A new item has none. */
function originsOf(old: Value[], wanted: Value[]): (number | undefined)[] {
  const free = new Set(old.keys())
  const claim = (index: number | undefined): number | undefined => {
    if (index !== undefined) free.delete(index)
    return index
  }
  const same = wanted.map((item) => claim([...free].find((index) => isDeepStrictEqual(old[index], item))))
  return wanted.map((item, position) => {
    if (same[position] !== undefined) return same[position]
    const score = (index: number): number => likeness(old[index] as Value, item)
    const candidates = [...free].filter((index) => score(index) > 0 || index === position)
    return claim(candidates.sort((a, b) => score(b) - score(a))[0])
  })
}

/** A text under edit. An edit that finds no place is left out: whoever reads the result again will see that. */
class Patch {
  constructor(
    public text: string,
    private readonly format: DataFormat,
  ) {}

  private find(path: Path): Place | undefined {
    let place: Place | undefined = FORMATS[this.format](this.text)
    for (const step of path) place = place?.at(step)
    return place
  }

  private apply(path: Path, edit: (place: Place) => string | undefined): void {
    const place = this.find(path)
    this.text = (place && edit(place)) ?? this.text
  }

  remove(path: Path): void {
    this.apply(path, (place) => place.remove())
  }

  set(path: Path, old: unknown, value: Value): void {
    if (isDeepStrictEqual(old, value)) return
    const place = this.find(path)
    const isFilled = (one: unknown): boolean => Object.keys(one as object).length > 0
    if (place?.add && isRecord(old) && isRecord(value) && (!place.replace || (isFilled(old) && isFilled(value)))) {
      return this.editMap(path, old as Fields, value)
    }
    if (place?.list && Array.isArray(old) && Array.isArray(value) && isFilled(value)) {
      if (isSimple(old) && isSimple(value)) return this.editPlainList(path, old, value)
      if (isNested(old) && isNested(value)) return this.editList(path, old, value)
    }
    if (place?.replace) return this.apply(path, () => place.replace?.(value))
    this.remove(path)
    this.add(path, value)
  }

  /** A TOML table that was named only by its subtables goes with the last of them, and is then added again. */
  private add(path: Path, value: Value): void {
    const [parent, key] = [path.slice(0, -1), String(path.at(-1))]
    if (this.find(parent) === undefined) this.add(parent, { [key]: value })
    else this.apply(parent, ({ add }) => add?.(key, value))
  }

  private editMap(path: Path, old: Fields, wanted: Fields): void {
    for (const [key, value] of Object.entries(wanted)) this.set([...path, key], old[key], value)
    for (const key of Object.keys(old)) if (!Object.hasOwn(wanted, key)) this.remove([...path, key])
  }

  /** Removes and appends items one at a time, so that the others keep their spelling and their comments. */
  private editPlainList(path: Path, old: Value[], wanted: Value[]): void {
    const dropped: number[] = []
    let matched = 0
    for (const [index, item] of old.entries()) {
      if (item === wanted[matched]) matched++
      else dropped.unshift(index)
    }
    for (const item of wanted.slice(matched)) this.apply(path, ({ list }) => list?.append(item))
    for (const index of dropped) this.remove([...path, index])
  }

  /** Edits each item where it is, and then moves the items' texts into the wanted order. */
  private editList(path: Path, old: Value[], wanted: Value[]): void {
    let count = old.length
    const order = originsOf(old, wanted).map((origin, position) => {
      const item = wanted[position] as Value
      if (origin === undefined) this.apply(path, ({ list }) => list?.append(item))
      else this.set([...path, origin], old[origin], item)
      return origin ?? count++
    })
    const kept = order.toSorted((a, b) => a - b)
    for (let index = count - 1; index >= 0; index--) if (!kept.includes(index)) this.remove([...path, index])
    const spans = this.find(path)?.list?.spans ?? []
    if (spans.length !== order.length) return
    const texts = spans.map(({ start, end }) => this.text.slice(start, end))
    for (let position = spans.length - 1; position >= 0; position--) {
      this.text = splice(this.text, spans[position] as Span, texts[kept.indexOf(order[position] as number)] as string)
    }
  }
}

/**
 * Sets or removes one field of a YAML, TOML or JSON text, and leaves every other character as it is, also inside the
 * field. With no `key`, the field is the whole text.
 */
export function setField(
  text: string,
  format: DataFormat,
  { key, old, value }: { key: string | undefined; old: unknown; value: Value },
): string {
  const patch = new Patch(text, format)
  const path = key === undefined ? [] : [key]
  if (value === null) patch.remove(path)
  else patch.set(path, old, value)
  return patch.text
}
