// Prints the chapters as one Markdown document: node example/book/book.js > book.md
import path from 'node:path'
import { Pedantry } from 'penstock'

const chapters = path.join(import.meta.dirname, 'chapters')

new Pedantry(chapters, { addNewLine: true, ignoreHidden: true }).pipe(process.stdout)
