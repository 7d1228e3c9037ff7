// Compiles the source. dist/ is the package, bundled so that a command starts by loading a few files and not a hundred.
// .build/ has one file for each module, for the tests that import `#internal/...`.
import { execFileSync } from 'node:child_process'
import { hash } from 'node:crypto'
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { build } from 'esbuild'

process.chdir(path.join(import.meta.dirname, '..'))
const { exports, bin } = JSON.parse(readFileSync('package.json', 'utf8'))
const files = ['lib', 'middlewares', 'transforms', 'writers']
  .filter(existsSync)
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)))
  .map((file) => file.replaceAll(path.sep, '/'))
const modules = files.filter((file) => /(?<!\.d)\.ts$/.test(file) && !/\/(assets|browser)\//.test(file))
const sourceOf = (built) => built.replace(/^(\.\/)?dist\//, '').replace(/\.js$/, '.ts')
const published = [bin.penstock, ...Object.values(exports).flatMap((entry) => entry.default ?? [])].map(sourceOf)
// Caches are keyed by the source, since two installs from git may differ and have one version number.
const source = modules.toSorted().map((file) => readFileSync(file, 'utf8'))
const define = { SOURCE_DIGEST: JSON.stringify(hash('sha256', source.join(''), 'base64url')) }
const common = { outbase: '.', platform: 'node', format: 'esm', target: 'node20.19', logLevel: 'warning', define }

for (const folder of ['dist', '.build']) rmSync(folder, { recursive: true, force: true })
await Promise.all([
  build({
    ...common,
    entryPoints: [...published.filter(existsSync), ...modules.filter((file) => file.endsWith('.entry.ts'))],
    outdir: 'dist',
    bundle: true,
    splitting: true,
    packages: 'external',
    chunkNames: 'chunks/[name]-[hash]',
  }),
  build({ ...common, entryPoints: ['index.ts', ...modules], outdir: '.build' }),
  build({
    entryPoints: files.filter((file) => file.endsWith('/browser/main.ts')),
    outbase: '.',
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'esm',
    logLevel: 'warning',
  }),
])
for (const folder of files.filter((file) => file.endsWith('/assets'))) {
  cpSync(folder, path.join('dist', folder), { recursive: true })
}
chmodSync(bin.penstock, 0o755)

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types']
  execFileSync(process.execPath, [tsc, ...flags], { stdio: 'inherit' })
}
