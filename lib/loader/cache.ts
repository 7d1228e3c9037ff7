import fs from 'node:fs'
import path from 'node:path'
import { makeRecordsFolder, RECORDS_FOLDER } from '../../writers/disk/records.js'
import { replaceFile } from '../../writers/disk/replace-file.js'
import { ENGINE } from '../cache/store.js'
import { digestOf } from '../base/digest.js'
import { codeOf } from '../contracts/error.js'
import { compile, type Compiled } from './compile.js'

const FILE = `${RECORDS_FOLDER}/cache/config-modules`
const HEADER = `penstock-modules 1 ${ENGINE}`

/** Compiles modules, or takes them from an earlier run: loading the compiler costs more than many a whole build. */
export class CompileCache {
  #stored = this.#read()
  #used = new Map<string, Compiled>()
  #changed = false

  /** The compiled form of `text`. `file` is relative to the project. */
  compile(text: string, file: string): Compiled {
    let compiled = this.#stored.get(file)
    if (compiled?.digest !== digestOf(text)) {
      compiled = compile(text, file)
      this.#changed = true
    }
    this.#used.set(file, compiled)
    return compiled
  }

  /** Stores the modules that were used. A project that can't be written to just goes without. */
  save(): void {
    if (!this.#changed) return
    const body = JSON.stringify([...this.#used])
    try {
      makeRecordsFolder(RECORDS_FOLDER)
      replaceFile(path.resolve(FILE), `${HEADER} ${digestOf(body)}\n${body}`)
    } catch (error) {
      if (codeOf(error) === undefined) throw error
    }
  }

  #read(): Map<string, Compiled> {
    try {
      const [header, body = ''] = fs.readFileSync(FILE, 'utf8').split('\n')
      return new Map(header === `${HEADER} ${digestOf(body)}` ? JSON.parse(body) : [])
    } catch (error) {
      if (codeOf(error) === undefined) throw error
      return new Map()
    }
  }
}
