import type { Colord, Plugin } from 'colord'
import { lazy } from '../base/package.js'

const colors = lazy<typeof import('colord')>('colord')
const plugins = ['names', 'a11y'].map((name) => lazy<Plugin>(`colord/plugins/${name}`))

/** The least favourable backgrounds that the theme puts the accent on: tinted panels. */
const BACKGROUNDS = { light: '#e9eaec', dark: '#272d34' }
const LEAST_CONTRAST = 4.6

/** The plugin that adds the method declares it only for those who import it. */
function contrastOf(color: Colord, background: string): number {
  return (color as Colord & { contrast(other: string): number }).contrast(background)
}

function readable(color: Colord, mode: keyof typeof BACKGROUNDS): string {
  let shade = color
  for (let step = 0.01; contrastOf(shade, BACKGROUNDS[mode]) < LEAST_CONTRAST; step += 0.01) {
    shade = mode === 'light' ? color.darken(step) : color.lighten(step)
  }
  return shade.toHex()
}

/** The nearest shades of a colour that can be read on light and on dark pages, as a CSS value, if it is a colour. */
export function accentOf(text: string): string | undefined {
  const { colord, extend } = colors()
  extend(plugins.map((load) => load()))
  const color = colord(/^[\da-f]{6}$/i.test(text) ? `#${text}` : text)
  if (!color.isValid()) return undefined
  const opaque = color.alpha(1)
  return `light-dark(${readable(opaque, 'light')},${readable(opaque, 'dark')})`
}
