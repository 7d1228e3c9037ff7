import fs from 'node:fs'
import path from 'node:path'

/** A path of this system, with forward slashes. */
export function forwardSlashes(file: string): string {
  return file.replaceAll(path.sep, '/')
}

/** The way from a folder to a file, with forward slashes. It is empty if they are the same. */
export function relativePath(from: string, to: string): string {
  return forwardSlashes(path.relative(from, to))
}

/** A path as messages, caches and other machines know it: from the project's folder, which is itself `.`. */
export function projectPath(file: string): string {
  return relativePath('.', file) || '.'
}

/** Whether there is a file at a path, or a link to one. */
export function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile()
}

/** Whether there is a folder at a path, or a link to one. */
export function isFolder(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isDirectory()
}

/** Whether a path is a folder itself, or lies somewhere below it. Links are not followed. */
export function isInside(folder: string, file: string): boolean {
  const outer = path.resolve(folder)
  const inner = path.resolve(file)
  return inner === outer || inner.startsWith(outer.endsWith(path.sep) ? outer : outer + path.sep)
}
