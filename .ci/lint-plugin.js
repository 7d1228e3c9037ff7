// A rule for oxlint: a middleware imports only what a user's plugin can, and its own folder.
import path from 'node:path'

const ROOT = path.join(import.meta.dirname, '..')
const PUBLIC_ENTRIES = ['lib/plugin.js', 'transforms/index.js']

/** The middleware that a path belongs to: `middlewares/feed.ts` and `middlewares/feed/formats.ts` are both `feed`. */
function middlewareOf(file) {
  return /^middlewares\/([^/.]+)/.exec(file)?.[1]
}

function fromRoot(file) {
  return path.relative(ROOT, file).replaceAll(path.sep, '/')
}

function create(context) {
  function check({ source }) {
    if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return
    const target = fromRoot(path.resolve(path.dirname(context.filename), source.value))
    if (PUBLIC_ENTRIES.includes(target) || middlewareOf(target) === middlewareOf(fromRoot(context.filename))) return
    const message = `A user's plugin could not import ${target}. Export what you need from lib/plugin.ts.`
    context.report({ node: source, message })
  }
  return {
    ImportDeclaration: check,
    ImportExpression: check,
    ExportNamedDeclaration: check,
    ExportAllDeclaration: check,
  }
}

export default { meta: { name: 'penstock' }, rules: { 'public-imports': { create } } }
