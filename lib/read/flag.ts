const YES = /^\s*(true|yes|y|on|1)\s*$/i
const NO = /^\s*(false|no|n|off|0)\s*$/i

/** Reads a flag as people write it: `true`, `yes`, `y`, `on` or `1`, or their opposites. Anything else is `undefined`. */
export function flagOf(value: unknown): boolean | undefined {
  if (value === undefined || typeof value === 'boolean') return value
  if (YES.test(String(value))) return true
  return NO.test(String(value)) ? false : undefined
}
