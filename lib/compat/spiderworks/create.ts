import fs from 'node:fs'
import path from 'node:path'
import { messageOf, PenstockError } from '../../contracts/error.js'

const FILES = {
  'config.yml': `# Every setting is optional.
#
# directories:
#   pages: pages
#   templates: templates
#   static: static
#   output: dist
#
# marked:
#   breaks: false
#
# nunjucks:
#   trimBlocks: false
`,
  'site.js': `// Runs before each HTML page. Add filters to env, or call marked.setOptions().
function nunjucks(nunjucks, env, marked) {}

module.exports = { nunjucks }
`,
  'pages/home.md': `---
title: Home
filename: index.html
---

# {{ title }}

This page is \`pages/home.md\`. Each Markdown file beside it becomes a page too.
`,
  'templates/base.html': `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>{{ title | escape }}</title>
  </head>
  <body>
    {% block body %}{% endblock %}
  </body>
</html>
`,
  'templates/default.html': `{% extends "base.html" %}
{% block body %}<main>{{ content }}</main>{% endblock %}
`,
}

/** Starts a project in the folder `name`. If one of its files is there already, nothing is written. */
export async function create(name: string): Promise<void> {
  if (typeof name !== 'string' || name === '') {
    throw new PenstockError('BAD_OPTION', 'Give the name of the folder in which to create the site.')
  }
  const files = Object.entries(FILES).map(([file, text]) => ({ file: path.join(name, file), text }))
  const taken = files.find(({ file }) => fs.existsSync(file))
  if (taken) {
    const reason = 'This file exists already, so nothing was written. Choose another folder.'
    throw new PenstockError('FILE_EXISTS', reason, { file: taken.file })
  }
  try {
    for (const folder of ['pages', 'templates', 'static']) fs.mkdirSync(path.join(name, folder), { recursive: true })
    for (const { file, text } of files) fs.writeFileSync(file, text, { flag: 'wx' })
  } catch (cause) {
    const reason = `The site cannot be created (${messageOf(cause)}). Choose another folder.`
    throw new PenstockError('WRITE_FAILED', reason, { file: name, cause })
  }
}
