// Ruby's Liquid reads as much of a tag as makes sense and passes over the rest. LiquidJS refuses such a tag.
import type { Liquid, TopLevelToken } from 'liquidjs'
import { vendored } from '../../base/package.js'

const liquidjs = vendored<typeof import('liquidjs')>('liquidjs')
const CONDITIONAL = /^(?:if|elsif|unless)$/
const WORD = /[=!<>]=|<>|[<>]|&&|\|\|?|(?:"[^"]*"|'[^']*'|\[[^[\]]*\]|(?!!=)[^\s"'=<>&|])+/g
const COMPARISON = /^(?:[=!<>]=|<>|[<>]|contains)$/
const QUOTED_OR_BRACES = /("[^"]*"|'[^']*')|\{\{|\}\}/g
/** Braces that start otherwise may be a sample of another language. */
const OWN_VARIABLE = /^(?:site|page|post|include|paginator)\.[\w.-]+(?=\s*\|\||\s*\|$|\s+[^\s|])/

/** Of each part between `and` and `or`, only a value or one comparison counts. So `a && b` is `a`. */
function conditionOf(text: string): string {
  const kept: string[] = []
  let part: string[] = []
  for (const word of [...(text.match(WORD) ?? []), 'and']) {
    if (word !== 'and' && word !== 'or') {
      part.push(word === '<>' ? '!=' : word.replace(/^\(+|(?<!\))\)+$/g, ''))
      continue
    }
    const [left = '', sign = '', right = 'nil'] = part.filter(Boolean)
    const value = /^[\p{L}\w"'[-]/u.test(left) ? left : 'nil'
    kept.push(COMPARISON.test(sign) ? `${value} ${sign} ${right}` : value, word)
    part = []
  }
  return kept.slice(0, -1).join(' ')
}

function argumentsOf(name: string, given: string): string {
  if (name === 'else' || name.startsWith('end')) return ''
  if (!CONDITIONAL.test(name) && !/^(?:assign|for|case|when)$/.test(name)) return given
  const text = given.replace(QUOTED_OR_BRACES, '$1')
  if (CONDITIONAL.test(name)) return conditionOf(text)
  return name === 'assign' ? text.replace(/^([\w-]+\s*=\s*[\w.-]+)\s+[-+*/]\s[^|]*/, '$1 ') : text
}

/** A token with other content, its marks for white space, and as many lines as before. */
function withContent(typed: string, content: string): string {
  const lines = typed.split('\n').length - content.split('\n').length
  const [opening, closing] = [typed.slice(0, typed[2] === '-' ? 3 : 2), typed.slice(typed.at(-3) === '-' ? -3 : -2)]
  return `${opening} ${content}${'\n'.repeat(Math.max(lines, 0))} ${closing}`
}

function isSound(output: string, liquid: Liquid): boolean {
  try {
    return liquid.parse(output).length > 0
  } catch {
    return false
  }
}

function mendToken(token: TopLevelToken, liquid: Liquid): string {
  const { isOutputToken, isTagToken } = liquidjs().TypeGuards
  const typed = token.getText()
  if (isTagToken(token)) {
    const args = argumentsOf(token.name, token.args)
    const isSame = args.replace(/\s/g, '') === token.args.replace(/\s/g, '')
    return isSame ? typed : withContent(typed, `${token.name} ${args}`)
  }
  if (!isOutputToken(token) || isSound(typed, liquid)) return typed
  const variable = OWN_VARIABLE.exec(token.content)?.[0]
  return variable ? withContent(typed, variable) : `{% raw %}${typed}{% endraw %}`
}

/**
 * Writes Liquid as Jekyll understands it. Braces that hold no expression, as in a sample of code, stay as text.
 * `onIgnored` gets each tag whose `&&` or `||` has no effect.
 */
export function asJekyllReads(text: string, liquid: Liquid, onIgnored: (tag: string) => void): string {
  let mended = ''
  let copied = 0
  for (const token of new (liquidjs().Tokenizer)(text).readTopLevelTokens(liquid.options)) {
    const [typed, meant] = [token.getText(), mendToken(token, liquid)]
    if (meant === typed) continue
    if (/&&|\|\|/.test(typed) && !/&&|\|\|/.test(meant)) onIgnored(typed)
    mended += text.slice(copied, token.begin) + meant
    copied = token.end
  }
  return mended + text.slice(copied)
}
