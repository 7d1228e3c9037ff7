import path from 'node:path'
import { site, writeMemory } from 'penstock'
import { project, startNode, writeTree } from './project.js'
import { seededRandom } from './writers.js'

const SCRIPT = path.join(import.meta.dirname, 'faulty-build.js')
const SOURCES = [
  'content/a.md',
  'content/a/b.md',
  'content/c d+é.md',
  'content/news/1.md',
  'static/x.css',
  'static/i/y.png',
]

/** Starts a build of the working folder in a process of its own, with a fault that faulty-build.js knows. */
export function startBuild(output, kind, at, env) {
  return startNode([SCRIPT, output, kind, String(at)], { env })
}

function randomSources(random) {
  return {
    'content/index.md': `# Home ${random(2)}`,
    ...Object.fromEntries(SOURCES.map((name) => [name, random(3) ? `# ${name} ${random(2)}` : null])),
  }
}

async function cleanBuild() {
  const writer = writeMemory()
  await site().output(writer, { cache: false })
  return Object.fromEntries([...writer.files].map(([path, { contents }]) => [path, contents.toString()]))
}

/**
 * Edits a site at random and builds it with a random fault, again and again, so that faults pile up between the builds
 * that have none. `faults` maps each kind to a function of `random` that builds, and `read` gives what is published.
 * PENSTOCK_SEED and PENSTOCK_ROUNDS choose another series.
 */
export async function faultSeries(t, { output, env, faults, read, rounds, checkTidy }) {
  const random = seededRandom(process.env.PENSTOCK_SEED ?? 'penstock')
  const kinds = Object.keys(faults)
  const struck = new Set()
  const root = project(t)
  for (let round = 0; round < Number(process.env.PENSTOCK_ROUNDS ?? rounds); round++) {
    const kind = kinds[round % kinds.length]
    const label = `round ${round}, ${kind}`
    writeTree(root, randomSources(random))
    const [before, wanted] = [await read(), await cleanBuild()]
    const { status, signal, stderr } = await faults[kind](random)
    const after = await read()
    if (status !== 0) struck.add(kind)
    if (status === 0) t.strictSame(after, wanted, `${label}: success means the whole site`)
    else if (signal === null) {
      t.match(stderr, /^PenstockError [A-Z_]+$/m, `${label}: a failure is explained`)
      t.strictSame(after, before, `${label}: a failure changes nothing`)
    } else {
      const torn = Object.keys(after).filter((path) => after[path] !== before[path] && after[path] !== wanted[path])
      const lost = Object.keys(wanted).filter((path) => path in before && !(path in after))
      t.strictSame({ torn, lost }, { torn: [], lost: [] }, `${label}: after a kill each file is old or new`)
    }
    if (random(2) === 0) continue
    if (random(2) === 0) writeTree(root, randomSources(random))
    t.equal((await startBuild(output, 'none', 0, env).done).status, 0, `${label}: the next build succeeds`)
    const repaired = await cleanBuild()
    t.strictSame(await read(), repaired, `${label}: the next build puts all right`)
    await checkTidy(repaired)
  }
  t.strictSame([...struck].sort(), kinds.sort(), 'each kind of fault struck')
}
