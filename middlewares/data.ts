import fs from 'node:fs'
import type { Context } from '../lib/contracts/context.js'
import { PenstockError } from '../lib/contracts/error.js'
import type { Middleware } from '../lib/contracts/stages.js'
import { formatOf, isRecord, parseData } from '../lib/read/data.js'
import { readText } from '../lib/read/decode.js'
import { walk } from '../lib/read/walk.js'
import { visitAll } from './collections/fields.js'

type Tree = Record<string, unknown>

/** The state that `data` adds. */
export interface DataState {
  /** What the data files hold, by folder and then by name without the extension. */
  data: Tree
}

/** Reads the data files under a folder into one tree. A missing folder gives an empty one. */
export function readDataTree(context: Context<object>, folder: string): Tree {
  const root: Tree = {}
  context.depend(folder)
  if (!fs.existsSync(folder)) return root
  const owners = new Map<string, string>()
  const clash = (file: string, name: string, key: string): PenstockError => {
    const reason = `This file and ${owners.get(key) ?? 'another'} both give "${name}". Rename or remove one of them.`
    return new PenstockError('DATA_CLASH', reason, { file })
  }
  visitAll(walk(folder, { ignoreHidden: true }), 'BAD_DATA', (entry) => {
    if (formatOf(entry.name) === undefined) return
    const file = entry.path.replaceAll('\\', '/')
    const names = entry.file
      .replace(/\.\w+$/, '')
      .normalize('NFC')
      .split('/')
    const value = parseData(
      readText(file, (warning) => context.warn(warning)),
      file,
    )
    let tree = root
    for (const [depth, name] of names.entries()) {
      const key = names.slice(0, depth + 1).join('/')
      const isLast = depth === names.length - 1
      const taken = Object.hasOwn(tree, name)
      if (taken && (isLast || owners.has(key) || !isRecord(tree[name]))) throw clash(file, names.join('.'), key)
      if (isLast) owners.set(key, file)
      // Plain assignment would take a file called __proto__ for the prototype.
      const member = { value: isLast ? value : {}, enumerable: true, writable: true, configurable: true }
      if (!taken) Object.defineProperty(tree, name, member)
      tree = tree[name] as Tree
    }
  })
  return root
}

/** Reads the YAML, JSON and TOML files under a folder into `state.data`: `team/roles.yaml` is `data.team.roles`. */
export function data(folder = 'data'): Middleware<DataState> {
  return (context) => {
    context.state.data = { ...context.state.data, ...readDataTree(context, folder) }
  }
}
