import path from 'node:path'
import t from 'tap'
import { checkout, startNode } from '../support/project.js'

t.test('the book is printed in reading order', async (t) => {
  const { status, stdout } = await startNode([path.join(checkout, 'example/book/book.js')]).done
  t.equal(status, 0)
  const headings = [
    'From river to lamp',
    'The weir',
    'The penstock',
    'The wheel',
    'For a high fall',
    'For a low fall',
    'The lamp',
    'Afterwards',
  ]
  t.strictSame(stdout.match(/(?<=^#+ ).*/gm), headings)
})
