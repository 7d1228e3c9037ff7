import path from 'node:path'
import { PenstockError } from '../../lib/contracts/error.js'

// oxlint-disable-next-line no-control-regex
const FORBIDDEN = /[<>:"|?*\0-\x1f]/
const DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[1-9¹²³]) *(?:\.|$)/i

function faultOf(name: string): string | undefined {
  const [character] = FORBIDDEN.exec(name) ?? []
  if (character !== undefined) return `a name cannot contain ${JSON.stringify(character)}`
  const [, device] = DEVICE.exec(name) ?? []
  if (device !== undefined) return `"${device}" is the name of a device`
  return /[. ]$/.test(name) ? 'a name cannot end in a dot or a space' : undefined
}

/**
 * On Windows, throws if a tidy path has a name that cannot be stored. Node would make some of them all the same: as a
 * hidden stream of another file, or as a file that other programs can neither open nor delete.
 */
export function checkWindowsNames(file: string, cure: string = 'Choose another name.'): void {
  if (process.platform !== 'win32') return
  const root = path.isAbsolute(file) ? path.parse(file).root : ''
  for (const name of file.slice(root.length).split(/[/\\]/)) {
    const fault = faultOf(name)
    if (fault !== undefined) throw new PenstockError('BAD_PATH', `Windows cannot store "${file}": ${fault}. ${cure}`)
  }
}
