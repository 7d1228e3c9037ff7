import { isIP, isIPv6 } from 'node:net'
import os from 'node:os'

const HOST_HEADER = /^(\[[\da-f:.]+\]|[\w.-]+?)\.?(?::\d+)?$/i
const OWN_NAME = /^(?:(?:[a-z\d-]+\.)*localhost|127\.0\.0\.1|::1)$/

/** An address or a name in one spelling. */
export function bareHost(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1').toLowerCase()
}

function isEveryAddress(host: string): boolean {
  return host === '0.0.0.0' || host === '::'
}

/** Whether only this machine can reach an address. */
export function isLoopback(address: string): boolean {
  return address === '::1' || address.startsWith('127.')
}

/**
 * Makes the test of a `Host` header for a server on `host`. A name that we were not given may be a web page's own,
 * pointed here to read from us. An address cannot be, and behind a container's port we don't know which is ours.
 */
export function hostTest(host: string, allowed: readonly string[] = []): (header: string | undefined) => boolean {
  const isOpen = isEveryAddress(host)
  const machine = isOpen ? [os.hostname(), `${os.hostname().split('.')[0]}.local`] : []
  const names = new Set([host, ...allowed, ...machine].map(bareHost))
  return (header) => {
    const name = bareHost(HOST_HEADER.exec(header ?? '')?.[1] ?? '')
    return name !== '' && (OWN_NAME.test(name) || names.has(name) || (isOpen && isIP(name) !== 0))
  }
}

/** The origins at which a server on `host` is found. The first is for this machine. */
export function originsOf(host: string, port: number): [string, ...string[]] {
  const originOf = (name: string): string => `http://${isIPv6(name) ? `[${name}]` : name}:${port}`
  if (!isEveryAddress(host)) return [originOf(host)]
  const all = Object.values(os.networkInterfaces()).flatMap((list) => list ?? [])
  const outer = all.filter(({ internal, family }) => !internal && family === 'IPv4')
  return [originOf('127.0.0.1'), ...outer.map(({ address }) => originOf(address))]
}
