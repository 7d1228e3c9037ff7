import fs from 'node:fs'
import path from 'node:path'
import { makeRecordsFolder, RECORDS_FOLDER } from '../../writers/disk/records.js'
import { replaceFile } from '../../writers/disk/replace-file.js'
import { digestOf } from '../base/digest.js'
import { projectPath } from '../base/paths.js'
import { ENGINE } from '../cache/store.js'
import { codeOf } from '../contracts/error.js'

/** JavaScript that the compiler made, and its source map as JSON. */
export interface Compiled {
  code: string
  map: string
}

/** A digest that can name a file, also where case does not count. */
export function nameOf(text: string): string {
  return Buffer.from(digestOf(text), 'base64url').toString('hex')
}

const inMemory = new Map<string, { header: string; compiled: Compiled }>()
let isStoring = false

/** Says whether compiled modules are written to `.penstock` from now on. Those that are there are read in any case. */
export function storeCompiled(store: boolean): void {
  isStoring = store
}

/**
 * What `compile` gave for these inputs, in this process or an earlier one: starting the compiler costs more than many a
 * whole build. Each source file has one entry, which its next version replaces.
 */
export function cached(file: string, inputs: string, compile: () => Compiled): Compiled {
  const header = `penstock-module 1 ${digestOf(ENGINE + inputs)}`
  const known = inMemory.get(file)
  if (known?.header === header) return known.compiled
  const entry = path.resolve(RECORDS_FOLDER, 'cache', 'modules', nameOf(projectPath(file)))
  let compiled = read(entry, header)
  if (compiled === undefined) {
    compiled = compile()
    if (isStoring) write(entry, header, compiled)
  }
  inMemory.set(file, { header, compiled })
  return compiled
}

function read(entry: string, header: string): Compiled | undefined {
  try {
    const [firstLine, body = ''] = fs.readFileSync(entry, 'utf8').split('\n')
    return firstLine === `${header} ${digestOf(body)}` ? JSON.parse(body) : undefined
  } catch (error) {
    if (codeOf(error) === undefined) throw error
    return undefined
  }
}

/** A project that can't be written to goes without. */
function write(entry: string, header: string, compiled: Compiled): void {
  const body = JSON.stringify(compiled)
  try {
    makeRecordsFolder(RECORDS_FOLDER)
    replaceFile(entry, `${header} ${digestOf(body)}\n${body}`)
  } catch (error) {
    if (codeOf(error) === undefined) throw error
  }
}
