import { hashOf, type Section } from './format.js'

/** Cuts are at least this many characters apart, and twice that on average. */
const REACH = 4000
const HASHED_LENGTH = 32

/** The start of a line, at which a page may be cut. */
interface Place {
  section: number
  offset: number
  /** The characters of the page before it. */
  position: number
  rank: number
}

function placesIn(sections: Section[]): Place[] {
  const places: Place[] = []
  let before = 0
  for (const [section, [, , text]] of sections.entries()) {
    for (let offset = 0; offset < text.length; offset = text.indexOf('\n', offset) + 1 || text.length) {
      const rank = hashOf(text, offset, Math.min(offset + HASHED_LENGTH, text.length))
      places.push({ section, offset, position: before + offset, rank })
    }
    before += text.length
  }
  return places
}

function isLowestNearby(places: Place[], index: number): boolean {
  const { position, rank } = places[index] as Place
  for (const step of [-1, 1]) {
    for (let at = index + step; Math.abs((places[at]?.position ?? Infinity) - position) < REACH; at += step) {
      if ((places[at] as Place).rank <= rank) return false
    }
  }
  return true
}

/**
 * Cuts a long page into parts, so that a snippet needs only one of them. A cut is at a line whose hash is the lowest
 * within reach. An edit can therefore move only the cuts beside it, and the other parts stay the same files.
 */
export function partsOf(sections: Section[]): Section[][] {
  const length = sections.reduce((sum, [, , text]) => sum + text.length, 0)
  if (length < 2 * REACH) return [sections]
  const cuts = placesIn(sections).filter(
    ({ position }, index, places) => position >= REACH && length - position >= REACH && isLowestNearby(places, index),
  )
  let part: Section[] = []
  const parts = [part]
  for (const [index, [id, heading, text]] of sections.entries()) {
    let from = 0
    while (cuts[0]?.section === index) {
      const { offset } = cuts.shift() as Place
      if (offset > 0) part.push([id, heading, text.slice(from, offset)])
      from = offset
      part = []
      parts.push(part)
    }
    part.push([id, heading, text.slice(from)])
  }
  return parts
}
