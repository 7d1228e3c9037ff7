import fs from 'node:fs'
import path from 'node:path'
import { DIGEST_LENGTH, digestOf } from '../base/digest.js'
import { isThenable } from '../base/promises.js'
import { signatureOf } from '../base/signature.js'
import { codeOf, PenstockError } from '../contracts/error.js'
import type { ResultsLocation } from '../contracts/render-pool.js'
import { fileNameOf, makeCacheFolder } from './locations.js'

type Made = string | Uint8Array

const RESULT = /^[\da-f]{32}$/

/**
 * What `context.cache` keeps: a file for each key, which ends in its own digest. `<output>.used` lists the results
 * that an output's last build used, and a result that no such list names is dropped.
 */
export class Results {
  /** The names of the results that this build uses, through its kept pages too. */
  readonly used = new Set<string>()
  private readonly folder: string | undefined
  private readonly making = new Map<string, Promise<Buffer>>()

  constructor(readonly location: ResultsLocation | undefined) {
    this.folder = location && path.resolve(location.folder, 'results-1')
  }

  /** See `BaseContext.cache`. `onUse` is told the result's name. */
  get(
    key: readonly unknown[],
    make: () => Made | Promise<Made>,
    onUse?: (name: string) => void,
  ): Buffer | Promise<Buffer> {
    const name = resultNameOf(key)
    this.used.add(name)
    onUse?.(name)
    const known = this.making.get(name) ?? this.read(name)
    if (known) return known
    const made = make()
    if (!isThenable(made)) return this.write(name, made)
    const making = Promise.resolve(made)
      .then((late) => this.write(name, late))
      .finally(() => this.making.delete(name))
    this.making.set(name, making)
    return making
  }

  /** Call it after a build that succeeded. */
  dropUnused(): void {
    const { folder, location } = this
    if (folder === undefined || location?.output === undefined || !fs.existsSync(folder)) return
    fs.writeFileSync(path.join(folder, `${location.output}.used`), [...this.used].join('\n'))
    const names = fs.readdirSync(folder)
    const lists = names.filter((name) => name.endsWith('.used'))
    const wanted = new Set(lists.flatMap((list) => fs.readFileSync(path.join(folder, list), 'latin1').split('\n')))
    for (const name of names) {
      if (RESULT.test(name) && !wanted.has(name)) fs.rmSync(path.join(folder, name), { force: true })
    }
  }

  private read(name: string): Buffer | undefined {
    const { folder } = this
    const whole = folder && unlessRefused(() => fs.readFileSync(path.join(folder, name)))
    if (!whole) return undefined
    const bytes = whole.subarray(0, -DIGEST_LENGTH)
    return digestOf(bytes) === whole.toString('latin1', bytes.length) ? bytes : undefined
  }

  /** A file that is cut short, as by a kill or by another thread's write, fails its digest and is made again. */
  private write(name: string, made: Made): Buffer {
    const { folder, location } = this
    const bytes = Buffer.from(made)
    if (folder === undefined || !location?.mayWrite) return bytes
    unlessRefused(() => {
      makeCacheFolder(path.dirname(folder))
      fs.mkdirSync(folder, { recursive: true })
      fs.writeFileSync(path.join(folder, name), Buffer.concat([bytes, Buffer.from(digestOf(bytes))]))
    })
    return bytes
  }
}

/** The name under which the result for a key is kept. */
export function resultNameOf(key: readonly unknown[]): string {
  const parts = [key].flat().map((part) => (part instanceof Uint8Array ? { bytes: digestOf(part) } : part))
  const signature = signatureOf(parts)
  if (signature !== undefined) return fileNameOf(signature, 16)
  throw new PenstockError(
    'BAD_OPTION',
    'A key of context.cache() is a list of plain data and bytes. Leave out the rest.',
  )
}

/** A project that cannot be read from or written to goes without a cache. */
function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work()
  } catch (error) {
    if (codeOf(error) === undefined) throw error
    return undefined
  }
}
