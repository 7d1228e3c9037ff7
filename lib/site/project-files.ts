import { otherOutputTest } from '../../writers/disk/other-outputs.js'
import type { Context } from '../contracts/context.js'
import { GitIgnore } from '../read/git-ignore.js'
import type { WalkEntry } from '../read/walk.js'

/**
 * Makes a `skip` for a walk from the project's own folder. It leaves out what git ignores, `_drafts`, what builds wrote
 * to other outputs, and the config with its imports.
 */
export function projectFileTest(context: Context<object>): (entry: WalkEntry) => boolean {
  const git = new GitIgnore((file) => context.watch(file))
  const isOtherOutput = otherOutputTest(context.outputDirectory)
  return (entry) =>
    entry.name === '_drafts' ||
    entry.file === '_site' ||
    isOtherOutput(entry) ||
    git.ignores(entry.file, entry.isFolder && !entry.isLink)
}
