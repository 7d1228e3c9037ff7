import { PenstockError } from '../../contracts/error.js'
import { writeStarter } from '../../site/starter.js'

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
  'static/': '',
}

/** Starts a project in the folder `name`. If one of its files is there already, nothing is written. */
export async function create(name: string): Promise<void> {
  if (typeof name !== 'string' || name === '') {
    throw new PenstockError('BAD_OPTION', 'Give the name of the folder in which to create the site.')
  }
  writeStarter(name, new Map(Object.entries(FILES)))
}
