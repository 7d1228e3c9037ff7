import { Waffel } from './waffel.js'

export { Waffel, Waffel as default, Waffel as 'module.exports' }
export type { WaffelState } from './kit.js'
export type { WaffelOptions } from './options.js'
export type { GenerateOptions } from './waffel.js'

/** The kit of a Waffel site. Give it any writer, or export it from a Penstock config. */
export const createKit = Waffel.createKit
