import { isObject, listOf } from './merge.js'
import type { ObjectLiteral } from './types.js'

const HOLDS_DECLARATIONS = /^@(font-face|property|page|counter-style|view-transition|font-palette-values)\b/

/** Flattens a style object into plain rules. With `scope`, its top level is nested in that selector. */
export function cssOf(style: ObjectLiteral, scope?: string): string {
  if (!scope) return rulesOf(style, [])
  const isScoped = (selector: string): boolean =>
    selector.startsWith(scope) && !/[\w-]/.test(selector[scope.length] ?? '')
  const anchored = (key: string): string =>
    splitSelectors(key)
      .map((one) => (isScoped(one) ? `&${one.slice(scope.length)}` : one))
      .join()
  const entries = Object.entries(style).map(([key, value]): Entry => [
    isBlock(value) && !key.startsWith('@') ? anchored(key) : key,
    value,
  ])
  return rulesOf(entries, splitSelectors(scope))
}

/** The declarations at the top level of a style object, as a `style` attribute holds them. */
export function declarationsOf(style: ObjectLiteral | Entry[]): string {
  return entriesOf(style)
    .filter(([key, value]) => !isBlock(value) && !key.startsWith('@'))
    .flatMap(([key, values]) =>
      listOf(values)
        .filter((value) => value !== false && (value !== '' || key === 'content'))
        .map((value) => `${propertyOf(key)}:${value === '' ? '""' : String(value)}`),
    )
    .join(';')
}

type Entry = [string, unknown]

function entriesOf(style: ObjectLiteral | Entry[]): Entry[] {
  return Array.isArray(style) ? style : Object.entries(style)
}

function isBlock(value: unknown): boolean {
  return listOf(value).some(isObject)
}

function propertyOf(key: string): string {
  if (key.startsWith('--')) return key
  return key.replace(/^(webkit|moz|ms)(?=[A-Z])/, '-$1').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
}

function rulesOf(style: ObjectLiteral | Entry[], parents: readonly string[]): string {
  const declarations = parents.length > 0 ? declarationsOf(style) : ''
  const nested = entriesOf(style).flatMap(([key, values]) =>
    listOf(values).map((value) => {
      if (isObject(value))
        return key.startsWith('@') ? atRuleOf(key, value, parents) : rulesOf(value, nest(key, parents))
      return key.startsWith('@') ? `${key} ${String(value)};` : ''
    }),
  )
  return (declarations && `${parents.join()}{${declarations}}`) + nested.join('')
}

function atRuleOf(rule: string, block: ObjectLiteral, parents: readonly string[]): string {
  if (HOLDS_DECLARATIONS.test(rule)) return `${rule}{${declarationsOf(block)}}`
  return `${rule}{${rulesOf(block, /^@(-\w+-)?keyframes\b/.test(rule) ? [] : parents)}}`
}

function nest(key: string, parents: readonly string[]): string[] {
  const selectors = splitSelectors(key)
  if (parents.length === 0) return selectors
  return parents.flatMap((parent) =>
    selectors.map((selector) => {
      const replaced = selector.replace(/"[^"]*"|'[^']*'|&/g, (token) => (token === '&' ? parent : token))
      return replaced === selector ? `${parent} ${selector}` : replaced
    }),
  )
}

function splitSelectors(list: string): string[] {
  const selectors = ['']
  let depth = 0
  for (const [token] of list.matchAll(/"[^"]*"|'[^']*'|\\.|./gs)) {
    if (token === '(' || token === '[') depth++
    else if (token === ')' || token === ']') depth--
    if (token === ',' && depth === 0) selectors.push('')
    else selectors[selectors.length - 1] += token
  }
  return selectors.map((selector) => selector.trim()).filter(Boolean)
}
