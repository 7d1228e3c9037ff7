import { createRequire } from 'node:module'
import path from 'node:path'
import { build, type BuildFailure, type BuildOptions, type Plugin } from 'esbuild'
import { type BaseContext, type EmittedFile, PenstockError, projectPath, readText } from '../../lib/plugin.js'
import type { IslandSource } from './island.js'
import { preactFile } from './preact.js'

/** The scripts for one set of islands. */
export interface IslandBundle {
  /** The script that the page loads. */
  url: string
  files: EmittedFile[]
  /** The files that were read, also if bundling failed. */
  inputs: Set<string>
  fault?: PenstockError
}

const FOLDER = '_islands'
const SHARED = ['preact', 'preact/hooks', 'preact/jsx-runtime']
const REACT: Record<string, string> = {
  react: 'preact/compat',
  'react-dom': 'preact/compat',
  'react/jsx-runtime': 'preact/compat/jsx-runtime',
}
const OUR_JSX = '/* @jsxRuntime automatic @jsxImportSource preact */'
const packageRoot = path.dirname(createRequire(import.meta.url).resolve('penstock/package.json'))

/** Bundles islands, each in a chunk that is fetched when it is needed. Preact is one file for the whole site. */
export async function bundleIslands(islands: Map<string, IslandSource>, context: BaseContext): Promise<IslandBundle> {
  const shared = await context.once(bundleShared, bundleShared)
  const sharedPath = `./${path.posix.basename(shared.destination)}`
  const sharedImport = JSON.stringify(sharedPath)
  const loaders = [...islands.keys()].map((id) => `"${id}": () => import("virtual:${id}/island")`)
  const virtual = new Map([
    ['page', `import { startIslands } from ${sharedImport}\nstartIslands({ ${loaders} })`],
    ['shared', `export * from ${sharedImport}`],
  ])
  for (const [id, { file, name }] of islands) {
    virtual.set(`${id}/island`, `export { ${JSON.stringify(name)} as default } from ${JSON.stringify(file)}`)
  }
  const inputs = new Set<string>()
  try {
    const plugins = [virtualModules(virtual, sharedPath), projectModules(inputs)]
    const files = await bundle({ entryPoints: [{ in: 'virtual:page', out: 'page' }], splitting: true, plugins })
    const entry = files.find(({ destination }) => destination.startsWith(`/${FOLDER}/page-`)) as EmittedFile
    return { url: entry.destination, files: [shared, ...files], inputs }
  } catch (error) {
    return { url: '', files: [], inputs, fault: faultOf(error) }
  }
}

async function bundleShared(): Promise<EmittedFile> {
  const contents = `export * from 'preact'
    export * from 'preact/hooks'
    export { jsx, jsxs, jsxDEV } from 'preact/jsx-runtime'
    import { h, hydrate, options } from 'preact'
    import { start } from ${JSON.stringify(path.join(packageRoot, 'dist/middlewares/components/browser/main.js'))}
    export const startIslands = (loaders) => start({ h, hydrate, options }, loaders, new URL('..', import.meta.url).pathname)`
  const folder = path.dirname(preactFile('preact'))
  const stdin = { contents, resolveDir: folder }
  const [file] = await bundle({ stdin, absWorkingDir: folder, tsconfigRaw: {}, entryNames: 'preact-[hash]' })
  return file as EmittedFile
}

async function bundle(options: BuildOptions): Promise<EmittedFile[]> {
  const { outputFiles = [] } = await build({
    absWorkingDir: process.cwd(),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    entryNames: '[name]-[hash]',
    chunkNames: '[name]-[hash]',
    outdir: FOLDER,
    write: false,
    logLevel: 'silent',
    ...options,
  })
  return outputFiles.map((file) => ({
    destination: `/${FOLDER}/${path.basename(file.path)}`,
    contents: file.text,
    origin: 'the script of an island',
    immutable: true,
  }))
}

function virtualModules(sources: Map<string, string>, sharedPath: string): Plugin {
  const namespace = 'virtual'
  return {
    name: 'penstock-virtual',
    setup(bundler): void {
      bundler.onResolve({ filter: /^virtual:/ }, (request) => ({
        path: request.path.replace('virtual:', ''),
        namespace,
      }))
      bundler.onResolve({ filter: /^\.\/preact-/, namespace }, () => ({ external: true }))
      bundler.onResolve({ filter: /^(preact|react|react-dom)(\/|$)/ }, (request) => {
        const specifier = REACT[request.path] ?? request.path
        if (SHARED.includes(specifier)) {
          // A browser cannot `require` a file, so CommonJS gets a module that imports it.
          return request.kind === 'require-call' ? { path: 'shared', namespace } : { path: sharedPath, external: true }
        }
        return specifier.startsWith('preact') ? { path: preactFile(specifier) } : undefined
      })
      bundler.onLoad({ filter: /./, namespace }, (request) => ({
        contents: sources.get(request.path),
        resolveDir: process.cwd(),
      }))
    },
  }
}

/** Reads the project's modules as the build does, whatever their encoding and whatever tsconfig.json says of JSX. */
function projectModules(inputs: Set<string>): Plugin {
  return {
    name: 'penstock-project',
    setup(bundler): void {
      bundler.onLoad({ filter: /./, namespace: 'file' }, ({ path: file }) => {
        inputs.add(file)
        if (!/\.([cm]?[jt]s|[jt]sx|json)$/.test(file)) {
          return { errors: [{ text: `${projectPath(file)} is not a script, so an island cannot import it` }] }
        }
        if (file.split(path.sep).includes('node_modules')) return undefined
        return { contents: (file.endsWith('x') ? OUR_JSX : '') + readText(file), loader: 'default' }
      })
    },
  }
}

function faultOf(cause: unknown): PenstockError {
  const first = (cause as Partial<BuildFailure>).errors?.[0]
  if (first === undefined) throw cause
  const reason = `${first.text}. An island runs in the browser, and so does all that it imports.`
  return new PenstockError('BAD_ISLAND', reason, { file: first.location?.file, line: first.location?.line, cause })
}
