import { createPrivateKey } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { isFile, isFolder, isInside, projectPath } from '../base/paths.js'
import type { Context } from '../contracts/context.js'
import { isPageFile } from './names.js'
import type { WalkEntry } from './walk.js'

const KEY_NAME = /^id_(?:rsa|dsa|ecdsa|ed25519)(?:_sk)?$|\.(?:p12|pfx|ppk|jks|keystore)$/i
const KEY_TEXT =
  /-----BEGIN [A-Z\d ]*PRIVATE KEY(?: BLOCK)?-----[^]{0,300}?[A-Za-z\d+/]{40}|AGE-SECRET-KEY-1[A-Z\d]{58}|^PuTTY-User-Key-File-/
const BINARY_KEY_NAME = /\.(?:key|der|p8|pk8)$/i
const ENV_NAME =
  /^\.(?:env|envrc|dev\.vars)(?:[._-]|$)|\.env(?:\.(?:local|dev|development|prod|production|staging|test))?$/i
const ENV_SAMPLE = /[._-](?:example|sample|template|dist)$/i
const BACKUP_NAME = /.\.(?:bak|backup|bkp|orig|old|rej|save|sw[nop])(?:[._-]?\d[\d_-]*)?$|^~\$|^\.#/i
const BACKUP_FOLDER = /.\.(?:bak|backup|orig)$/i
const CONFLICT_COPY = /\.sync-conflict-\d{8}|\([^)]*conflicted copy \d{4}-/i
/** These are made to be published, and are not opened. */
const WEB_FILE = /\.(?:avif|css|gif|ico|jpe?g|[cm]?js|map|mdx|mp[34]|otf|pdf|png|svg|ttf|wasm|web[mp]|woff2?)$/i
const LARGEST_KEY = 64 * 1024
/** Babylon.js gives the ending `.env` to textures, which start with this byte. */
const TEXTURE_MARK = 0x86
const DER_SEQUENCE = 0x30

const KINDS = { PRIVATE_KEY: 'a private key', SECRETS_FILE: 'a file of secrets', BACKUP_FILE: 'a backup' }

type Kind = keyof typeof KINDS

/**
 * Makes a `skip` for a walk of `folder` whose files get published. It leaves out private keys, `.env` files and backups,
 * and gives a notice for each, and for each link that leads out of the project. Ask it after your other tests.
 */
export function privateFileTest(context: Context<object>, folder: string): (entry: WalkEntry) => boolean {
  const homes = [fs.realpathSync.native('.')]

  function followLink(link: string): string | undefined {
    if (!fs.existsSync(link)) return undefined
    const target = fs.realpathSync.native(link)
    if (!homes.some((home) => isInside(home, target))) {
      const message =
        'This link leads out of the project, and what is behind it gets published. Remove it if that is private.'
      context.notice({ code: 'LINK_LEAVES_PROJECT', file: projectPath(link), message })
    }
    return target
  }

  if (isFolder(folder)) {
    if (isInside('.', folder)) followLink(folder)
    homes.push(fs.realpathSync.native(folder))
  }

  return (entry) => {
    const realName = entry.isLink && fs.existsSync(entry.path) && path.basename(fs.realpathSync.native(entry.path))
    const kind = privateKindOf(entry) ?? (realName && privateKindOf({ ...entry, name: realName }))
    if (kind) noticeUnlessCopied(context, projectPath(entry.path), kind)
    else if (entry.isLink) followLink(entry.path)
    return Boolean(kind)
  }
}

function noticeUnlessCopied(context: Context<object>, file: string, kind: Kind): void {
  context.beforeCommit(() => {
    const name = path.basename(file)
    if (context._files.some(({ source }) => source?.endsWith(name) && projectPath(source) === file)) return
    const message = `This looks like ${KINDS[kind]}, so it is not published. Move it away, or name it in copy() to publish it.`
    context.notice({ code: kind, file, message })
  })
}

function privateKindOf(entry: WalkEntry): Kind | undefined {
  const { name } = entry
  if (entry.isFolder) return BACKUP_FOLDER.test(name) ? 'BACKUP_FILE' : undefined
  if (BACKUP_NAME.test(name) || CONFLICT_COPY.test(name)) return 'BACKUP_FILE'
  return secretKindOf(name, entry.path)
}

/** Whether a file is a private key or a file of secrets, by a name that it has and by what it holds. */
export function secretKindOf(name: string, file: string): Exclude<Kind, 'BACKUP_FILE'> | undefined {
  if (isPageFile(name) || WEB_FILE.test(name)) return undefined
  if (KEY_NAME.test(name)) return 'PRIVATE_KEY'
  const start = startOf(file)
  if (ENV_NAME.test(name) && !ENV_SAMPLE.test(name) && start[0] !== TEXTURE_MARK) return 'SECRETS_FILE'
  return holdsKey(name, start) ? 'PRIVATE_KEY' : undefined
}

/** A small file, or the first byte of a large one. One that cannot be read is reported by whatever publishes it. */
function startOf(file: string): Buffer {
  let descriptor: number | undefined
  try {
    if (!isFile(file)) return Buffer.alloc(0)
    descriptor = fs.openSync(file, 'r')
    const { size } = fs.fstatSync(descriptor)
    const bytes = Buffer.allocUnsafe(size > LARGEST_KEY ? 1 : size)
    return bytes.subarray(0, fs.readSync(descriptor, bytes))
  } catch {
    return Buffer.alloc(0)
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}

function holdsKey(name: string, bytes: Buffer): boolean {
  // Without its zero bytes, a key that was saved as UTF-16 reads the same.
  if (KEY_TEXT.test(bytes.toString('latin1').replaceAll('\0', ''))) return true
  if (!BINARY_KEY_NAME.test(name) || bytes[0] !== DER_SEQUENCE) return false
  return (['pkcs8', 'pkcs1', 'sec1'] as const).some((type) => {
    try {
      return Boolean(createPrivateKey({ key: bytes, format: 'der', type }))
    } catch {
      return false
    }
  })
}
