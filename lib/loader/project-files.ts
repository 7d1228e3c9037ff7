import { otherOutputTest } from '../../writers/disk/other-outputs.js'
import { projectPath } from '../base/paths.js'
import type { Context } from '../contracts/context.js'
import { GitIgnore } from '../read/git-ignore.js'
import type { WalkEntry } from '../read/walk.js'
import { ProjectModules } from './modules.js'

/**
 * Makes a `skip` for a walk from the project's own folder. It leaves out what git ignores, `_drafts`, what builds wrote
 * to other outputs, the config with its imports, and the scripts that data modules import. `withDrafts` keeps `_drafts`.
 */
export function projectFileTest(context: Context<object>, withDrafts = false): (entry: WalkEntry) => boolean {
  const git = new GitIgnore((file) => context.watch(file))
  const isOtherOutput = otherOutputTest(context.outputDirectory)
  let program: Set<string> | undefined
  const isProgram = ({ file, isFolder }: WalkEntry): boolean => {
    if (isFolder || file.endsWith('.md')) return false
    program ??= filesOfProgram(context)
    return program.has(file)
  }
  return (entry) =>
    (entry.name === '_drafts' && !withDrafts) ||
    entry.file === '_site' ||
    isOtherOutput(entry) ||
    git.ignores(entry.file, entry.isFolder && !entry.isLink) ||
    isProgram(entry)
}

function filesOfProgram(context: Context<object>): Set<string> {
  const config = context.configFile
  const ofConfig = config === undefined ? [] : [config, ...new ProjectModules().importsOf(config).files]
  const ofData = context.once('scripts of data modules', (): string[] => [])
  return new Set([...ofConfig, ...ofData].map(projectPath))
}
