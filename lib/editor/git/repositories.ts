import fs from 'node:fs'
import path from 'node:path'
import { realPathOf } from '../../../writers/disk/real-path.js'
import { isInside, relativePath } from '../../base/paths.js'
import { Refusal } from '../refusal.js'
import type { Workspace } from '../workspace.js'
import { ask, git, partsOf } from './run.js'

/** The project's repository, or a submodule of it. */
export interface Repository {
  /** The absolute path of its top folder. */
  top: string
  /** For a submodule: the repository that it is in, and its name and path there. */
  parent?: { repository: Repository; name: string; path: string }
}

async function withSubmodules(repository: Repository, folders: string[]): Promise<Repository[]> {
  const { top } = repository
  if (!fs.existsSync(path.join(top, '.gitmodules'))) return [repository]
  const listed = await ask(top, ['config', '-z', '--file', '.gitmodules', '--get-regexp', '^submodule\\..*\\.path$'])
  const found: Repository[] = []
  for (const setting of partsOf(listed)) {
    const [, name = '', place = ''] = /^submodule\.(.*)\.path\n(.*)$/s.exec(setting) ?? []
    const inner = path.join(top, place)
    const holdsContent = folders.some((folder) => isInside(folder, inner) || isInside(inner, folder))
    const isPresent = inner !== top && isInside(top, inner) && fs.existsSync(path.join(inner, '.git'))
    if (!holdsContent || !isPresent) continue
    found.push(...(await withSubmodules({ top: inner, parent: { repository, name, path: place } }, folders)))
  }
  return [...found, repository]
}

/** The repositories that hold content. Each comes after its submodules, so the project's own is the last. */
export async function repositoriesOf({ root, areas }: Workspace): Promise<Repository[]> {
  const top = (await git(root, ['rev-parse', '--show-toplevel'])).replace(/\n$/, '')
  const folders = areas.map((area) => path.join(root, area))
  return withSubmodules({ top: realPathOf(top) }, folders)
}

/** The repository that a file of the project belongs to, and its path there. */
export function placeOf(repositories: Repository[], { root }: Workspace, file: string): { top: string; path: string } {
  const full = path.join(root, file)
  const top = repositories.find((repository) => isInside(repository.top, full))?.top
  if (top === undefined) throw new Refusal(409, 'NO_REPOSITORY', `${file} is not in the repository of this project.`)
  return { top, path: relativePath(top, full) }
}
