import fs from 'node:fs'
import path from 'node:path'
import { type BaseContext, optionalPeer } from '../../lib/plugin.js'
import { compileSass, isSass } from './sass.js'

/** The entries of a folder, less the Sass that is not to be compiled. Sass is never copied instead. */
export interface Entries {
  names: string[]
  /** The Sass files that are left out for lack of the package. */
  uncompiled: string[]
}

/** Leaves out Sass that something else has compiled to a `.css` beside it, and parts that work only inside another file. */
export function chooseEntries(
  folder: string,
  all: string[],
  sourceMap: boolean,
  context: BaseContext<object>,
): Entries {
  const others = all.filter((name) => !isSass(name))
  const sheets = all.filter((name) => isSass(name) && !others.includes(name.replace(/\w+$/, 'css')))
  const place = { file: path.posix.join(folder, sheets[0] ?? '') }
  if (sheets.length === 0 || !optionalPeer(context, 'sass', 'Sass files are left out. Compiling them', place)) {
    return { names: others, uncompiled: sheets }
  }
  const pathOf = (name: string): string => fs.realpathSync(path.resolve(folder, name))
  const used = new Set<string>()
  const failed = sheets.filter((name) => {
    try {
      for (const input of compileSass(pathOf(name), sourceMap, context).inputs.keys()) used.add(input)
      return false
    } catch {
      // If it is no other's part, it fails again when it is bundled, and is reported with the other faults.
      return true
    }
  })
  const isPart = (name: string): boolean => failed.includes(name) && used.has(pathOf(name))
  return { names: all.filter((name) => !isSass(name) || (sheets.includes(name) && !isPart(name))), uncompiled: [] }
}
