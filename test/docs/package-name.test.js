import fs from 'node:fs'
import path from 'node:path'
import t from 'tap'
import { checkout } from '../support/project.js'

const COMMAND = String.raw`\b(?:npx|pnpx|bunx|(?:npm|pnpm|yarn|bun|deno)(?: global)? (?:i|install|add|exec|x|dlx|create|init|update))`
const FETCHES = new RegExp(
  String.raw`${COMMAND}(?: +[\w@/.:="-]+)*? +(?:npm:)?penstock(?![\w./-])|"penstock": *"[\d^~*l]`,
)

t.test('the pattern knows a command that fetches the name', async (t) => {
  const fetching = ['npx penstock build', 'npm i -D marked penstock', 'pnpm dlx penstock@1', '"penstock": "^1.0.0"']
  for (const line of fetching) t.match(line, FETCHES)
  for (const line of ['npm install ./penstock-1.1.0.tgz', 'penstock build']) t.notMatch(line, FETCHES)
})

t.test('no doc, recipe, starter or message fetches the name, which is not ours on the registry', async (t) => {
  const places = ['docs', 'example', 'lib', 'middlewares', 'transforms', 'writers']
  const files = places
    .flatMap((folder) =>
      fs.readdirSync(path.join(checkout, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((file) => /\.(md|[jt]sx?|json|ya?ml|njk|html)$/.test(file) && !/node_modules|public/.test(file))
    .filter((file) => fs.statSync(path.join(checkout, file)).isFile())
  const found = ['README.md', ...files].flatMap((file) => {
    const lines = fs.readFileSync(path.join(checkout, file), 'utf8').split('\n')
    return lines.filter((line) => FETCHES.test(line)).map((line) => `${file}: ${line}`)
  })
  t.same(found, [])
})
