import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { makeCacheFolder } from '../cache/locations.js'
import type { Answer } from './held.js'

const FOLDER = '.penstock/cache/fetched-1'
const CIPHER = 'aes-256-gcm'
const NONCE_END = 12
const TAG_END = NONCE_END + 16
const UNUSED_FOR = 30 * 24 * 3600 * 1000

let isTidy = false

function derive(purpose: string, request: string): Buffer {
  return createHash('sha256').update(`${purpose}\n${request}`).digest()
}

function fileOf(request: string): string {
  return path.join(FOLDER, derive('name', request).toString('hex', 0, 16))
}

/** The stored answer to a request. One that is missing or damaged is simply fetched again. */
export function readAnswer(request: string): Answer | undefined {
  try {
    const file = fileOf(request)
    const bytes = fs.readFileSync(file)
    const decipher = createDecipheriv(CIPHER, derive('key', request), bytes.subarray(0, NONCE_END))
    decipher.setAuthTag(bytes.subarray(NONCE_END, TAG_END))
    const plain = Buffer.concat([decipher.update(bytes.subarray(TAG_END)), decipher.final()])
    const end = plain.indexOf('\n')
    fs.utimesSync(file, new Date(), new Date())
    return { ...(JSON.parse(plain.toString('utf8', 0, end)) as Answer), body: plain.subarray(end + 1) }
  } catch {
    return undefined
  }
}

/**
 * Stores an answer, encrypted with a key made from the request, which is not stored. Servers repeat tokens in links and
 * bodies, and CI shares its caches, so only someone who could make the same request can read the file.
 */
export function writeAnswer(request: string, { body, ...about }: Answer): void {
  const nonce = randomBytes(NONCE_END)
  const cipher = createCipheriv(CIPHER, derive('key', request), nonce)
  const sealed = [cipher.update(`${JSON.stringify(about)}\n`), cipher.update(body), cipher.final()]
  try {
    makeCacheFolder(path.dirname(FOLDER))
    fs.mkdirSync(FOLDER, { recursive: true })
    fs.writeFileSync(fileOf(request), Buffer.concat([nonce, cipher.getAuthTag(), ...sealed]))
    dropUnused()
  } catch {
    // A project that cannot be written to goes without a cache.
  }
}

function dropUnused(): void {
  if (isTidy) return
  isTidy = true
  for (const name of fs.readdirSync(FOLDER)) {
    const file = path.join(FOLDER, name)
    if (Date.now() - fs.statSync(file).mtimeMs > UNUSED_FOR) fs.rmSync(file)
  }
}
