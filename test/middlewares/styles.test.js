import t from 'tap'
import { site } from 'penstock'
import { project, writeTree } from '../support/project.js'
import { built, filesOf, rejection } from '../support/site.js'

const SITE = {
  'content/index.md': '# A',
  'templates/default.njk': '<link rel="stylesheet" href="{{ asset("site.css") }}">',
}

async function linkedCss(options) {
  const files = await filesOf(site(options))
  t.notMatch(Object.keys(files).join(), /\.s[ac]ss/)
  return files[/href="\/([^"]+\.css)"/.exec(files['index.html'])[1]].trim()
}

t.test('Sass is compiled, with its parts and packages, and again when a part changes', async (t) => {
  project(t, {
    ...SITE,
    'assets/site.scss': '\uFEFF@use "../shared/sea";\r\n@use "kit/reset";\r\nmain { p { color: sea.$deep } }',
    'shared/_sea.sass': '$deep: red',
    'node_modules/kit/_reset.scss': 'a { top: 0 }',
  })
  t.equal(await linkedCss(), 'a{top:0}main p{color:red}')
  writeTree('.', { 'shared/_sea.sass': '$deep: tan' })
  t.equal(await linkedCss(), 'a{top:0}main p{color:tan}')
  writeTree('.', { 'shared/_sea.sass': '\n$deep: $nope' })
  t.match(await rejection(linkedCss()), { file: 'shared/_sea.sass', line: 2, message: /Undefined variable/ })
})

t.test('Sass that has its CSS beside it is left alone, and scripts may import Sass', async (t) => {
  project(t, { ...SITE, 'assets/site.scss': 'broken {', 'assets/site.css': 'b { top: 0 }' })
  t.equal(await linkedCss(), 'b{top:0}')
  writeTree('.', { assets: null, 'assets/site.ts': 'import "./_a.scss"', 'assets/_a.scss': 'i { b { top: 0 } }' })
  t.equal(await linkedCss(), 'i b{top:0}')
})

t.test("the project's PostCSS config runs after Sass", async (t) => {
  project(t, {
    ...SITE,
    'assets/site.scss': '$c: sea; a { color: $c }',
    '.postcssrc.yml': 'plugins:\n  ./paint.cjs: { to: red }\n  absent: false',
    'paint.cjs':
      'module.exports = ({ to }) => ({ postcssPlugin: "paint", Once: (root) => root.replaceValues("sea", to) })',
  })
  t.equal(await linkedCss(), 'a{color:red}')
  t.equal(await linkedCss({ assets: { postcss: false } }), 'a{color:sea}')
  writeTree('.', {
    'postcss.config.ts': 'import paint from "./paint.cjs"\nexport default { plugins: [paint({ to: "tan" })] }',
  })
  t.equal(await linkedCss(), 'a{color:tan}')
  writeTree('.', { 'postcss.config.ts': 'export default { plugins: { "postcss-absent": {} } }' })
  t.match(await rejection(built(site())), { file: 'postcss.config.ts', message: /npm install postcss-absent/ })
})
