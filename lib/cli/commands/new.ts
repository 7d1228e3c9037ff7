import fs from 'node:fs'
import path from 'node:path'
import { PenstockError } from '../../contracts/error.js'
import { ownManifest, packageFile } from '../../base/package.js'
import { walk } from '../../read/walk.js'
import { CONFIG_NAMES } from '../../site/load.js'
import { isTaken, refuseClashes, writeStarter } from '../../site/starter.js'
import { readArguments } from '../arguments.js'
import { packOwnPackage } from '../own-package.js'

const TEMPLATES = ['blog', 'docs', 'api']

const help = `Usage: penstock new DIR [options]

Starts a project in DIR, which may already exist. No file is ever overwritten.

  -t, --template NAME  ${TEMPLATES.join(', ')} (default: blog)`

/** `penstock new`. */
export async function run(args: string[]): Promise<void> {
  const parsed = readArguments(args, { help, options: { template: { type: 'string', short: 't', default: 'blog' } } })
  if (parsed === undefined) return
  const [folder] = parsed.positionals
  const { template } = parsed.values
  if (!folder) throw new PenstockError('USAGE', 'Name the folder for the project, as in: penstock new my-site')
  if (!TEMPLATES.includes(template)) {
    throw new PenstockError('USAGE', `There is no template "${template}". Choose from ${TEMPLATES.join(', ')}.`)
  }

  const files = new Map<string, string | Buffer>()
  for (const { file, path: source } of walk(packageFile(`lib/cli/assets/${template}`))) {
    files.set(file, fs.readFileSync(source))
  }
  refuseClashes(folder, [...CONFIG_NAMES, ...files.keys()])
  // The name "penstock" on the registry is another project's, so the project gets a copy of this one.
  const tarball = `vendor/penstock-${ownManifest().version}.tgz`
  const hasManifest = isTaken(path.join(folder, 'package.json'))
  if (!isTaken(path.join(folder, tarball))) refuseClashes(folder, [tarball])
  const support = { ...supportFiles(folder, tarball), [tarball]: await packOwnPackage() }
  for (const [file, text] of Object.entries(support)) {
    if (isTaken(path.join(folder, file))) console.error(`Kept ${path.join(folder, file)}, which was already there.`)
    else files.set(file, text)
  }
  writeStarter(folder, files)

  const quoted = /^[\w./\\:-]+$/.test(folder) ? folder : `"${folder}"`
  const steps = hasManifest
    ? [`npm install --save-dev ./${tarball}`, 'node_modules/.bin/penstock serve']
    : ['npm install', 'npm start']
  if (path.resolve(folder) !== process.cwd()) steps.unshift(`cd ${quoted}`)
  console.log(`Made a project from the ${template} template in ${folder}. To see it:\n\n  ${steps.join('\n  ')}`)
}

/** The files that a folder may well have already, and that a project can do without. */
function supportFiles(folder: string, tarball: string): Record<string, string> {
  const name = path
    .basename(path.resolve(folder))
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-')
  const manifest = {
    name: name === undefined || name === 'penstock' ? 'site' : name,
    private: true,
    type: 'module',
    scripts: { start: 'penstock serve', build: 'penstock build --strict' },
    devDependencies: { penstock: `file:${tarball}` },
  }
  return {
    'package.json': `${JSON.stringify(manifest, undefined, 2)}\n`,
    '.gitignore': 'node_modules/\npublic/\n.penstock/\n',
  }
}
