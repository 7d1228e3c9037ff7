import fs from 'node:fs'
import path from 'node:path'
import type { Context } from '../contracts/context.js'
import { PenstockError, toPenstockError } from '../contracts/error.js'
import { formatOf, parseData } from './data.js'
import { readText } from './decode.js'
import { walk, type WalkEntry } from './walk.js'

type Tree = Record<string, unknown>

/** Plain assignment would take a file called `__proto__` for the prototype. */
function put(tree: Tree, name: string, value: unknown): void {
  Object.defineProperty(tree, name, { value, enumerable: true, writable: true, configurable: true })
}

/** Reads the data files under a folder into one tree. A missing folder gives an empty one, and a bad file a fault. */
export function readDataTree(context: Context<object>, folder: string): Tree {
  const root: Tree = {}
  context.watch(folder)
  if (!fs.existsSync(folder)) return root
  const owners = new Map<string, { file: string; isFolder: boolean }>()
  const add = (entry: WalkEntry): void => {
    const file = path.posix.join(folder, entry.file)
    const text = readText(file, (warning) => context.warn(warning))
    const names = entry.file.slice(0, entry.file.lastIndexOf('.')).normalize('NFC').split('/')
    let tree = root
    for (const [depth, name] of names.entries()) {
      const key = names.slice(0, depth + 1).join('/')
      const isFolder = depth < names.length - 1
      const owner = owners.get(key)
      if (owner === undefined) {
        put(tree, name, isFolder ? {} : parseData(text, file))
        owners.set(key, { file, isFolder })
      } else if (!isFolder || !owner.isFolder) {
        const reason = `This file and ${owner.file} both give "${key}". Rename or remove one of them.`
        throw new PenstockError('DATA_CLASH', reason, { file })
      }
      tree = tree[name] as Tree
    }
  }
  for (const entry of walk(folder, { ignoreHidden: true, onFault: (fault) => context.fault(fault) })) {
    try {
      if (formatOf(entry.name) !== undefined) add(entry)
    } catch (error) {
      context.fault(toPenstockError(error, 'BAD_DATA'))
    }
  }
  return root
}
