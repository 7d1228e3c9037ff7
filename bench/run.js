// The benchmark. docs/performance.md has the method and the figures.
import { spawnSync } from 'node:child_process'
import os from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { remove } from './measure.js'
import { adapters } from './suites/adapters.js'
import { cat, disk, huge, large, manual, small, streams, whole } from './suites/builds.js'
import { deploy } from './suites/deploy.js'
import { images } from './suites/images.js'
import { queue } from './suites/queue.js'
import { search, searchLarge } from './suites/search.js'
import { serve } from './suites/serve.js'
import { corpus, outputs, prepareHome, shortPages } from './workspace.js'

const suites = {
  small,
  whole,
  manual,
  large,
  streams,
  cat,
  serve,
  disk,
  huge,
  queue,
  deploy,
  adapters,
  search,
  searchLarge,
  images,
}
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    corpus: { type: 'string' },
    mkdocs: { type: 'string' },
    rounds: { type: 'string', default: '7' },
    quick: { type: 'boolean' },
    help: { type: 'boolean' },
  },
})
const names = positionals.length > 0 ? positionals : Object.keys(suites)
if (values.help || !names.every((name) => Object.hasOwn(suites, name)) || !(values.rounds >= 1)) {
  console.log(`Usage: npm run bench -- [${Object.keys(suites).join('|')}]... [--corpus DIR] [--mkdocs DIR] [--rounds N] [--quick]

With no suite named, all run. --quick leaves out the rivals other than Hugo.`)
  process.exit(values.help ? 0 : 2)
}

const tools = ['hugo', '/usr/bin/time', ...(names.includes('queue') ? ['redis-server'] : [])]
if (names.includes('deploy') && process.env.AWS_ENDPOINT_URL) tools.push('rclone')
if (values.mkdocs) tools.push('mkdocs')
const missing = tools.filter((tool) => spawnSync(tool, ['--help']).error).map((tool) => path.basename(tool))
if (missing.length > 0) {
  console.error(`The benchmark needs more tools. Install them with: apt-get install ${missing.join(' ')}`)
  process.exit(1)
}

prepareHome()
// It adds 40 ms to each start of Node, and no build here needs it.
delete process.env.NODE_EXTRA_CA_CERTS
const given = values.corpus && corpus(path.resolve(process.env.INIT_CWD ?? '.', values.corpus))
const options = {
  sites: [shortPages(4000), ...(given ? [given] : [])],
  rounds: Number(values.rounds),
  quick: values.quick,
  mkdocs: values.mkdocs && path.resolve(process.env.INIT_CWD ?? '.', values.mkdocs),
}
const hugo = String(spawnSync('hugo', ['version']).stdout).match(/v[\d.]+/)
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}, Hugo ${hugo}`)
try {
  for (const name of names) await suites[name](options)
} finally {
  remove(...Object.values(outputs))
}
