import { isIP } from 'node:net'
import type { Redis } from 'ioredis'
import { codeOf, messageOf, PenstockError } from '../../contracts/error.js'
import { requirePeer } from '../../base/package.js'

const PREFIX = 'penstock'
const BUILDS = `${PREFIX}:builds`
const CONNECT_TIME = 5000
const SET_IF_OPEN = `if redis.call('exists', KEYS[1]) == 1 then redis.call('hset', KEYS[1], ARGV[1], ARGV[2]) end`

/** How often workers and builds look at the list, in milliseconds. */
export const POLL_TIME = 100

/** How many times a batch may lose its worker before it counts as the cause. */
export const MOST_ATTEMPTS = 4

/** BullMQ, which is an optional peer. */
export function bullmq(): typeof import('bullmq') {
  return requirePeer('bullmq', 'Rendering on a queue')
}

/**
 * What builds and workers tell each other beside the queue. `penstock:builds` lists the builds. Each has a BullMQ queue
 * and a hash, whose keys all start with `penstock:<id>:`. The hash expires unless it is renewed, and nothing is
 * added to it once it is gone, so whoever finds a listed build without one may sweep its keys away.
 */
export class BuildList {
  private constructor(
    readonly redis: Redis,
    /** The address without its password. */
    readonly name: string,
  ) {}

  /** Connects, or fails within a few seconds. A connection that is lost later is made again. */
  static async connect(address: string): Promise<BuildList> {
    const url = URL.canParse(address) ? new URL(address) : undefined
    if (url === undefined || !/^rediss?:$/.test(url.protocol) || url.hostname === '') {
      throw new PenstockError('USAGE', '--queue takes an address such as redis://127.0.0.1:6379.')
    }
    bullmq()
    const { Redis } = requirePeer<typeof import('ioredis')>('ioredis', 'Rendering on a queue')
    const redis = new Redis(address, { maxRetriesPerRequest: null, disconnectTimeout: 100, ...tlsOptions(url) })
    const builds = new BuildList(redis, `${url.protocol}//${url.host}${url.pathname}`)
    try {
      await new Promise((resolve, reject) => {
        redis.once('ready', resolve).on('error', reject)
        setTimeout(reject, CONNECT_TIME, new Error('no answer')).unref()
      })
      return builds
    } catch (cause) {
      redis.disconnect()
      const fault = codeOf(cause) ?? messageOf(cause)
      const reason = `Redis at ${builds.name} cannot be used (${fault}). Start it, or correct the address given to --queue.`
      throw new PenstockError('NO_REDIS', reason)
    }
  }

  /** The options with which BullMQ reaches a build's queue, whose name is the build's id. */
  get queueOptions(): { connection: Redis; prefix: string } {
    return { connection: this.redis, prefix: PREFIX }
  }

  /** The key of a build's hash. */
  keyOf(id: string): string {
    return `${PREFIX}:${id}:build`
  }

  /** Lists a build, for `lease` milliseconds. */
  async post(id: string, fields: Record<string, string | number | Buffer>, lease: number): Promise<void> {
    const key = this.keyOf(id)
    const results = await this.redis.multi().hset(key, fields).pexpire(key, lease).sadd(BUILDS, id).exec()
    for (const [error] of results ?? []) if (error) throw error
  }

  /**
   * Opens a connection that does nothing but show that the build's process is alive, also while its thread computes. Where
   * Redis forbids channels, the build is left to renew its lease alone.
   */
  attend(id: string): Redis {
    const connection = this.redis.duplicate().on('error', () => undefined)
    connection.subscribe(this.keyOf(id)).catch(() => undefined)
    return connection
  }

  /** Renews the lease of a build whose process is alive. */
  async renewIfAttended(id: string, lease: number): Promise<void> {
    const key = this.keyOf(id)
    const [, listeners] = await this.redis.pubsub('NUMSUB', key).catch(() => [])
    if (Number(listeners) > 0) await this.redis.pexpire(key, lease)
  }

  /** Sets a field of a build that is still open. */
  async set(id: string, field: string, value: string | Buffer): Promise<void> {
    await this.redis.eval(SET_IF_OPEN, 1, this.keyOf(id), field, value)
  }

  /** The ids of the builds that are open. Those that died are swept away. */
  async open(): Promise<string[]> {
    const open: string[] = []
    for (const id of await this.redis.smembers(BUILDS)) {
      if (await this.redis.exists(this.keyOf(id))) open.push(id)
      else await this.sweep(id)
    }
    return open
  }

  /** Removes every key of a build. */
  async sweep(id: string): Promise<void> {
    await this.redis.del(this.keyOf(id))
    for await (const keys of this.redis.scanStream({ match: `${PREFIX}:${id}:*`, count: 1000 })) {
      if ((keys as string[]).length > 0) await this.redis.del(keys as string[])
    }
    await this.redis.srem(BUILDS, id)
  }
}

/** Node sends the server's name only when it is given, and a host that serves many names needs it. An IP address is no name. */
function tlsOptions({ protocol, hostname }: URL): { tls?: { servername?: string } } {
  if (protocol !== 'rediss:') return {}
  const isAddress = hostname.startsWith('[') || isIP(hostname) !== 0
  return { tls: isAddress ? {} : { servername: hostname } }
}

/** Waits for some tidying up, but not for ever, since Redis may be gone. */
export async function briefly(work: Promise<unknown>, time = 2000): Promise<void> {
  let timer: NodeJS.Timeout | undefined
  await Promise.race([Promise.allSettled([work]), new Promise((resolve) => (timer = setTimeout(resolve, time)))])
  clearTimeout(timer)
}
