// The floor: each source is read, and written unchanged where its page would go.
import fs from 'node:fs'

for (const name of fs.readdirSync('content', { recursive: true })) {
  if (!name.endsWith('.md')) continue
  const folder = `${process.argv[2]}/${name.slice(0, -3)}`
  fs.mkdirSync(folder, { recursive: true })
  fs.writeFileSync(`${folder}/index.html`, fs.readFileSync(`content/${name}`))
}
