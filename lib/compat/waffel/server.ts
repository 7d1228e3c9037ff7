import fs from 'node:fs'
import path from 'node:path'
import { digestOf } from '../../base/digest.js'
import { isFile } from '../../base/paths.js'
import { contentTypeOf } from '../../base/route.js'
import { host, type HostedFile } from '../../serve/host.js'
import { listen, type Listening } from '../../serve/listen.js'
import { type Options, underRoot } from './options.js'

const HIDDEN = /(^|\/)\.(?!well-known\/)/

/** Serves a folder on loopback. It reads the disk, since other tools put a Waffel site's assets there. */
export function startServer({
  root,
  serverConfig,
  destinationFolder,
  uglyUrls,
  outputExt,
}: Options): Promise<Listening> {
  const folder = serverConfig.path === undefined ? destinationFolder : underRoot(root, serverConfig.path)
  const read = (name: string): HostedFile | undefined => {
    const file = path.join(folder, name)
    if (HIDDEN.test(name) || !isFile(file)) return undefined
    const contents = fs.readFileSync(file)
    return { contents, contentType: contentTypeOf(name), hash: digestOf(contents) }
  }
  const find = (name: string): HostedFile | undefined => read(name) ?? (uglyUrls ? read(name + outputExt) : undefined)
  return listen((request, response) => host({ find }, request, response), Number(serverConfig.port ?? 1999))
}
