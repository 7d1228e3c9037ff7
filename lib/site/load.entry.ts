import type { Kit } from '../kit/kit.js'
import { type LoadArgument, loadProject } from './load.js'

/** Makes, on another thread or machine, the kit whose origin holds `argument`. */
export function load({ config, url, from, fresh }: LoadArgument, afresh = false): Promise<Kit> {
  return loadProject({ config, url, from, onFile: fresh || afresh ? () => {} : undefined })
}
