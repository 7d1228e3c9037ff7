import type { Value } from '../protocol.js'

/** A stretch of text. */
export interface Span {
  start: number
  end: number
}

/** The members of a list or a map. */
export interface Members<Member extends Span = Span> {
  members: Member[]
  /** Where the closing bracket is, if commas part the members. Otherwise each starts a line. */
  close?: number | undefined
}

/** A value as it is written. A map has `pairs`, and a list has `items`. */
export interface Written extends Span {
  pairs?: Members<Pair> | undefined
  items?: Members<Item> | undefined
}

/** A member of a list, with its dash if it has one. */
export interface Item extends Span {
  value: Written
}

/** A key with its value. */
export interface Pair extends Item {
  key: string
  /** The end of the colon or the equals sign. */
  separator: number
}

/** How a format spells things. */
export interface Spelling {
  /** Spells a value on one line, in the manner of the text `like` where it can. `[` stands for "between brackets". */
  spell(value: Value, like: string): string
  /** Spells a key with its separator. */
  key(name: string): string
  /** Spells a map or a list of maps on several lines, for a member whose line starts with `indent`, if that suits. */
  spread?(value: Value, indent: string, isBracketed: boolean, text: string): string | undefined
}

/** A value in a text, and the edits that can be made to it. Each edit gives the whole new text. */
export interface Place {
  /** The value of one of its keys, or one of its items. */
  at(step: string | number): Place | undefined
  /** A map has this. */
  add?: ((key: string, value: Value) => string) | undefined
  /** A list has these. Its items can trade their spans. */
  list?: { spans: Span[]; append(value: Value): string } | undefined
  /** A TOML table has no one stretch of text to replace. */
  replace?: ((value: Value) => string) | undefined
  remove(): string
}

/** Replaces a stretch of text. */
export function splice(text: string, { start, end }: Span, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end)
}

/** A string in double quotes that JSON, YAML and TOML all read alike. */
export function quote(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g, escape)
}
