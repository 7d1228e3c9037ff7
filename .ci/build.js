// Compiles the source. .build/ has one file for each module, for the tests that import `#internal/...`. dist/ is the
// package, made from those: all that a build loads is one file there, since Node takes 2 ms to load each.
import { execFileSync } from 'node:child_process'
import { hash } from 'node:crypto'
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { build } from 'esbuild'
import { rollup } from 'rollup'
import { vendor } from './vendor.js'

process.chdir(path.join(import.meta.dirname, '..'))
const { exports, bin } = JSON.parse(readFileSync('package.json', 'utf8'))
const files = ['lib', 'middlewares', 'transforms', 'writers']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)))
  .map((file) => file.replaceAll(path.sep, '/'))
const modules = files.filter((file) => /(?<!\.d)\.ts$/.test(file) && !/^lib\/.*\/(assets|browser)\//.test(file)).sort()
const nameOf = (file) => file.replace(/^(\.\/)?dist\//, '').replace(/\.[jt]s$/, '')
const compiled = (name) => path.resolve('.build', `${name}.js`)

/** The browser's scripts hold other people's packages, whose licences must go with them. */
function writeLicences({ metafile }) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  )
  const notices = [...new Set(folders)].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(path.join(folder, licence), 'utf8')}`
  })
  writeFileSync('dist/LICENSES.txt', notices.join('\n\n'))
}

async function compile() {
  // Caches are keyed by the source, since two installs from git may differ and have one version number.
  const source = modules.map((file) => readFileSync(file, 'utf8')).join('')
  const define = { SOURCE_DIGEST: JSON.stringify(hash('sha256', source, 'base64url')) }
  const common = { outbase: '.', format: 'esm', logLevel: 'warning' }
  const pages = files.filter((file) => file.endsWith('/browser/main.ts'))
  const threads = modules.filter((file) => file.endsWith('.thread.ts'))
  const commonJs = { format: 'cjs', outExtension: { '.js': '.cjs' } }
  await Promise.all([
    build({
      ...common,
      entryPoints: ['index.ts', ...modules],
      outdir: '.build',
      target: 'node20.19',
      define,
      sourcemap: true,
    }),
    // A thread starts soonest from one file of CommonJS.
    build({ ...common, entryPoints: threads, outdir: 'dist', bundle: true, platform: 'node', ...commonJs }),
    build({ ...common, entryPoints: pages, outdir: 'dist', bundle: true, minify: true, metafile: true }).then(
      writeLicences,
    ),
  ])
}

/** Hands rollup the maps of .build/, so that those of dist/ lead to the TypeScript. */
const withSourceMaps = {
  name: 'with-source-maps',
  load: (file) => ({ code: readFileSync(file, 'utf8'), map: readFileSync(`${file}.map`, 'utf8') }),
}

async function bundle() {
  const published = [bin.penstock, ...Object.values(exports).flatMap((entry) => entry.default ?? [])]
  const entries = [...published, ...modules.filter((file) => /\.entry\.ts$|^lib\/cli\/commands\//.test(file))]
  const core = ['index', 'lib/cli/commands/build', 'lib/kit/join-build'].map(compiled)
  const graph = await rollup({
    input: Object.fromEntries(
      entries
        .map(nameOf)

        .map((name) => [name, compiled(name)]),
    ),
    external: (id) => !id.startsWith('.') && !path.isAbsolute(id),
    plugins: [withSourceMaps],
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message)
    },
  })
  await graph.write({
    dir: 'dist',
    sourcemap: true,
    // The sources' text would add 2.6 MB to the install. Stacks need only their names and lines.
    sourcemapExcludeSources: true,
    chunkFileNames: 'chunks/[name].js',
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    manualChunks: { core },
  })
}

for (const folder of ['dist', '.build']) rmSync(folder, { recursive: true, force: true })
await Promise.all([compile(), vendor()])
await bundle()
for (const folder of files.filter((file) => /^lib\/.*\/assets$/.test(file))) {
  cpSync(folder, path.join('dist', folder), { recursive: true })
}
chmodSync(bin.penstock, 0o755)

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types']
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })
}
