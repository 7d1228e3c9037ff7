import { copyDate } from '../base/offset.js'
import { CONTEXT } from '../base/page.js'
import { ABSENT, Ask, type Recording } from './trace.js'

const ORIGINAL = Symbol('original')
const MOST_REMEMBERED = 16

// Proxies stand on empty targets, as a frozen one would forbid handing out views. console.log looks at the target.
class ObjectTarget {}
class ArrayTarget extends Array {}
for (const { prototype } of [ObjectTarget, ArrayTarget]) {
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), {
    value(this: { [ORIGINAL]: object }): object {
      return this[ORIGINAL]
    },
  })
}

/** One page's view of the state: what it reads is recorded, and what it writes no other page sees. */
export class Views {
  /** What `CONTEXT` gives on the state and on pages. */
  context: object | undefined
  private readonly proxies: object[] = []
  private dates: Map<Date, Date> | undefined

  constructor(readonly recording: Recording) {}

  /** What the page gets in the place of a value that the recording has just seen. */
  of(value: unknown, key: string): unknown {
    const isPrimitive = typeof value !== 'object' && typeof value !== 'function' && typeof value !== 'symbol'
    if (isPrimitive || value === null || value === ABSENT) return value
    const number = this.recording.numberOf(value as object)
    if (number !== -1) {
      const Target = Array.isArray(value) ? ArrayTarget : ObjectTarget
      this.proxies[number] ??= new Proxy(new Target(), new View(this, value as object, number))
      return this.proxies[number]
    }
    if (value instanceof Date && value.constructor === Date) {
      this.dates ??= new Map()
      if (!this.dates.has(value)) this.dates.set(value, copyDate(value))
      return this.dates.get(value)
    }
    this.recording.untracked ??= `it reads "${key}" in the state, which is not plain data`
    return value
  }
}

class View implements ProxyHandler<object> {
  /** What the page wrote, with `ABSENT` for what it deleted. */
  private written: Map<string | symbol, unknown> | undefined
  /** The first keys that the page read, which it is likely to read again, and what it got. */
  private readonly read: string[] = []
  private readonly answers: unknown[] = []

  constructor(
    private readonly views: Views,
    private readonly original: object,
    private readonly number: number,
  ) {}

  private own(key: string | symbol): unknown {
    if (this.written?.has(key)) return this.written.get(key)
    const { views, original, number } = this
    const { recording } = views
    if (typeof key === 'symbol') {
      if (key === CONTEXT && (number === 0 || CONTEXT in original)) return views.context
      if (!Object.hasOwn(original, key)) return ABSENT
      recording.untracked ??= `it reads ${String(key)} in the state`
      return Reflect.get(original, key)
    }
    const known = this.read.indexOf(key)
    if (known !== -1) return this.answers[known]
    const isRoute = key === recording.route
    const value = views.of(recording.ask(isRoute ? Ask.routeProperty : Ask.property, number, isRoute ? '' : key), key)
    if (this.read.length < MOST_REMEMBERED) this.answers[this.read.push(key) - 1] = value
    return value
  }

  get(_: object, key: string | symbol, receiver: unknown): unknown {
    if (key === ORIGINAL) return this.original
    const value = this.own(key)
    if (value !== ABSENT) return value
    const prototype = this.getPrototypeOf()
    return prototype === null ? undefined : Reflect.get(prototype, key, receiver)
  }

  has(_: object, key: string | symbol): boolean {
    return this.own(key) !== ABSENT || key in (this.getPrototypeOf() ?? Object.create(null))
  }

  ownKeys(): (string | symbol)[] {
    const keys = this.views.recording.ask(Ask.keys, this.number, '') as string[]
    const { written } = this
    return written ? [...new Set([...keys, ...written.keys()])].filter((key) => written.get(key) !== ABSENT) : keys
  }

  getOwnPropertyDescriptor(target: object, key: string | symbol): PropertyDescriptor | undefined {
    const value = this.own(key)
    if (value === ABSENT) return undefined
    if (key === 'length' && Array.isArray(target)) return { value, writable: true }
    const enumerable = this.written?.has(key) || Object.prototype.propertyIsEnumerable.call(this.original, key)
    return { value, writable: true, configurable: true, enumerable }
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.original) as object | null
  }

  set(target: object, key: string | symbol, value: unknown): boolean {
    this.written ??= new Map()
    const { written } = this
    if (Array.isArray(target) && typeof key === 'string') {
      const length = this.own('length') as number
      if (key === 'length') for (let index = Number(value); index < length; index++) written.set(`${index}`, ABSENT)
      else if (Number(key) >= length) written.set('length', Number(key) + 1)
    }
    written.set(key, value)
    return true
  }

  defineProperty(target: object, key: string | symbol, { value }: PropertyDescriptor): boolean {
    return this.set(target, key, value)
  }

  deleteProperty(_: object, key: string | symbol): boolean {
    this.written ??= new Map()
    this.written.set(key, ABSENT)
    return true
  }
}
