import { startEditor } from '#internal/lib/editor/editor'
import { clientOf } from '../support/editor.js'
import { project } from '../support/project.js'

/** Serves the editor for the current folder until the test ends. */
export async function serve(t, from) {
  const editor = await startEditor(0, from)
  t.teardown(editor.close)
  return clientOf(editor.url)
}

/** Makes a project and serves the editor for it. */
export async function start(t, files) {
  const root = project(t, files)
  return { root, ...(await serve(t)) }
}
