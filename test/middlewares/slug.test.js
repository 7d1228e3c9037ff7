import { numberedRoute, paginate } from '#internal/lib/pages/paginate'
import { slugOf } from '#internal/lib/pages/slug'
import fc from 'fast-check'
import t from 'tap'

t.test('slugs keep every script, and the signs that tell names apart', async (t) => {
  const names = ['C', 'C#', 'C++', '.NET', 'Node.js 20.1', 'Привет, мир', 'हिन्दी', '日本語', 'e\u0301', '../..']
  t.same(names.map(slugOf), [
    'c',
    'c-sharp',
    'c-plus-plus',
    'dot-net',
    'node-js-20.1',
    'привет-мир',
    'हिन्दी',
    '日本語',
    'é',
    '',
  ])
})

t.test('a slug is one short part of a path', async (t) => {
  const isPart = (slug) => !/[/\\?#%\s]|^\./.test(slug) && slug.isWellFormed() && Buffer.byteLength(slug) <= 200
  const property = fc.property(fc.string({ unit: 'binary', maxLength: 300, size: 'max' }), (text) =>
    isPart(slugOf(text)),
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 1 }))
})

t.test('pages of a list hold each item once, in order', async (t) => {
  const property = fc.property(fc.array(fc.nat()), fc.integer({ min: 1, max: 5 }), (items, size) => {
    const pages = paginate(items, { size, routeOf: (number) => numberedRoute('/a/', number) })
    const isLinked = pages.every(({ pagination }, index) => pagination.next === pages[index + 1]?.route)
    return isLinked && String(pages.flatMap(({ pagination }) => pagination.items)) === String(items)
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 1 }))
})
