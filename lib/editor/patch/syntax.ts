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

/** A key with its value. */
export interface Pair extends Span {
  key: string
  /** The end of the colon or the equals sign. */
  separator: number
  value: Span
  list?: Members | undefined
}

/** What the patcher must know of a format. */
export interface Syntax {
  /** Finds the top-level pairs, and the place for a new one if that is not after the last. */
  locate(text: string): Members<Pair> & { insertAt?: number }
  /** Spells a value, in the manner of the text `like` where it can. */
  spell(value: NonNullable<Value>, like: string): string
  /** Spells a key with its separator. */
  key(name: string): string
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
