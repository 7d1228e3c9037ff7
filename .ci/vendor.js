// Libraries that publish several builds of themselves, of which a site needs one. Each goes into dist/vendor as one file,
// with its licence, to keep the install small. `vendored` in lib/base/package.ts loads them.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'

const LIBRARIES = {
  'csv-parse': "module.exports = require('csv-parse/sync')",
  katex: "module.exports = require('katex'); require('katex/contrib/mhchem')",
  liquidjs: "module.exports = require('liquidjs')",
  marked: "module.exports = require('marked')",
}

/** Every browser in use reads WOFF2, so the other two formats of each font stay behind. */
function copyKatexStyles() {
  const from = 'node_modules/katex/dist'
  const css = readFileSync(`${from}/katex.min.css`, 'utf8').replace(/,url\([^)]*\) format\("(?:woff|truetype)"\)/g, '')
  for (const font of css.match(/fonts\/[\w-]+\.woff2/g)) cpSync(`${from}/${font}`, `dist/vendor/katex/${font}`)
  writeFileSync('dist/vendor/katex/katex.css', css)
}

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry))
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`
}

export async function vendor() {
  const options = { bundle: true, minify: true, keepNames: true, platform: 'node', logLevel: 'warning' }
  for (const [name, contents] of Object.entries(LIBRARIES)) {
    await build({ ...options, stdin: { contents, resolveDir: '.' }, outfile: `dist/vendor/${name}.cjs` })
  }
  copyKatexStyles()
  writeFileSync('dist/vendor/LICENSES.txt', Object.keys(LIBRARIES).map(licenceOf).join('\n\n'))
}
