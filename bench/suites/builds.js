import fs from 'node:fs'
import path from 'node:path'
import { command, writeTree } from '../../test/support/project.js'
import { cold, commands, edited } from '../contenders.js'
import { race, remove, time } from '../measure.js'
import { asDefaultSite, home, shortPages } from '../workspace.js'

const { hugo, penstock, eleventy, metalsmith, stakit, copy } = commands

/** The rivals other than Hugo. They are slow, so they run fewer rounds. */
function rivals(site, { quick }, most) {
  if (quick) return []
  return [
    cold('Plain copy', site, copy),
    cold('Eleventy', site, eleventy, { most }),
    cold('Metalsmith', site, metalsmith, { most }),
    ...(site.count > 10_000 ? [] : [cold('stakit', site, stakit, { most })]),
  ]
}

/** Cold builds of 4,000 short pages and of the corpus. */
export async function small(options) {
  for (const site of options.sites) {
    const contenders = [
      cold('Hugo', site, hugo),
      cold('Penstock', site, penstock),
      cold('Penstock, `--jobs 1`', site, penstock, { flags: ['--jobs', '1'] }),
      cold('Penstock, `--jobs 2`', site, penstock, { flags: ['--jobs', '2'] }),
      cold('Penstock, five built-in transforms', site, penstock, { flags: ['--config', 'built-in.config.mjs'] }),
    ]
    await race(`Cold, ${site.name}`, [...contenders, ...rivals(site, options, 3)], options.rounds)
  }
}

/** 40,000 short pages, cold and with one edited. */
export async function large(options) {
  const site = shortPages(40_000)
  const contenders = [
    cold('Hugo', site, hugo),
    cold('Penstock', site, penstock),
    edited('Penstock, one page edited', site),
    cold('Penstock, `--jobs 1`', site, penstock, { flags: ['--jobs', '1'] }),
  ]
  await race(`Cold, ${site.name}`, [...contenders, ...rivals(site, options, 1)], Math.min(options.rounds, 5))
}

/** 400,000 short pages beside 40,000. */
export async function huge({ rounds }) {
  const contenders = [40_000, 400_000].map(shortPages).map((site) => cold(site.name, site, penstock))
  await race('Cold, ten times the pages', contenders, Math.min(rounds, 3))
}

/** Output to the disk. */
export async function disk({ sites, rounds }) {
  for (const site of [...sites, shortPages(40_000)]) {
    const contenders = Object.entries({ Hugo: hugo, Penstock: penstock, 'Plain copy': copy })
    const onDisk = contenders.map(([name, commandFor]) => cold(name, site, commandFor, { storage: 'disk' }))
    await race(`Cold to disk, ${site.name}`, onDisk, Math.min(rounds, 3))
  }
}

/** A user's stream transform, beside stakit with the same one. */
export async function streams({ sites, rounds }) {
  for (const site of sites) {
    const contenders = [
      cold('stakit', site, stakit, { flags: ['stream'] }),
      cold('Penstock', site, penstock, { flags: ['--config', 'stream.config.mjs'] }),
    ]
    await race(`A user's stream transform, ${site.name}`, contenders, Math.min(rounds, 5))
  }
}

/** `penstock cat` beside `cat`, each into a pipe. */
export async function cat({ sites, rounds }) {
  for (const site of sites) {
    const shell = (name, line) => ({
      name,
      run: () => time(['bash', '-o', 'pipefail', '-c', `${line} | wc -c`], site.root),
    })
    const contenders = [
      shell('find, sort and cat', 'find content -type f -print0 | sort -zV | xargs -0 cat'),
      shell('Pedantry', `"${process.execPath}" "${command}" cat content`),
    ]
    await race(`One stream of ${site.name}`, contenders, rounds)
  }
}

/** The corpus as a whole site: highlighting, paginated lists, a page for each category, a feed and a sitemap. */
export async function whole({ sites, rounds }) {
  if (sites.length < 2) return console.log('\nThe suite "whole" needs --corpus.')
  const site = asDefaultSite(sites[1])
  const contenders = [
    cold('Hugo', site, hugo),
    cold('Penstock, `search: false`', site, penstock, { flags: ['--config', 'no-search.config.mjs'] }),
    cold('Penstock', site, penstock),
    cold('Penstock, `--jobs 1`', site, penstock, { flags: ['--jobs', '1'] }),
  ]
  await race(`Cold, ${site.name}`, contenders, rounds)
}

/** An MkDocs project with no config of ours, beside Material for MkDocs. */
export async function manual({ mkdocs, rounds }) {
  if (!mkdocs) return console.log('\nThe suite "manual" needs --mkdocs.')
  const site = { root: path.join(home, 'manual'), count: 1 }
  remove(site.root)
  fs.cpSync(mkdocs, site.root, { recursive: true })
  // MkDocs is spared the project's own templates and analytics, and all plugins but search.
  writeTree(site.root, {
    'plain.yml': 'INHERIT: mkdocs.yml\nplugins: [search]\ntheme: { custom_dir: .none }\nextra: { analytics: null }\n',
    '.none/.keep': '',
  })
  const material = (out) => ['mkdocs', 'build', '--quiet', '--config-file', 'plain.yml', '--site-dir', out]
  await race('Cold, a manual', [cold('Material for MkDocs', site, material), cold('Penstock', site, penstock)], rounds)
}
