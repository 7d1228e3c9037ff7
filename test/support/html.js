import fc from 'fast-check'
import { createAssembler } from '#internal/lib/html/assembler'

/** Gives a function that assembles one page, as a build with these `[transform, options]` pairs would. */
export function assembler(transforms = [], { template, selector = 'body' } = {}) {
  const _transforms = transforms.map(([fn, opts]) => ({ fn, opts }))
  const context = { state: {}, settings: {}, watch() {}, _transforms, _html: template, _selector: selector }
  const { assemble } = createAssembler(context)
  return (markup, state = {}) => assemble(markup, { ...context, route: '/page/', state })
}

/** The start of the head that stakit writes. */
export const METAS =
  '\n    <meta charset="utf-8">\n    <meta http-equiv="x-ua-compatible" content="ie=edge">' +
  '\n    <meta name="viewport" content="width=device-width, initial-scale=1">\n  '

/** The default template around a head and a body. */
export function page(head, body) {
  return `<!DOCTYPE html><html><head>${METAS}${head}</head>${body}</html>`
}

/** Every node under one of parse5's, in order. */
export function* nodesOf(node) {
  for (const child of (node.content ?? node).childNodes ?? []) {
    yield child
    yield* nodesOf(child)
  }
}

const PIECES = [
  ['text', ' ', '\n  ', '\r\n', 'é😀', '&amp;', '&nbsp;', '\u00a0', 'a < b', '$&', '>', '"', "'"],
  ['<br>', '<hr/>', '<p>one<p>two</p>', '<ul><li>a<li>b</ul>', '<em>x</em>', '<input disabled>', '</span>'],
  ['<a href="/a">a</a>', '<A HREF=\'/b?x=1&amp;y=2\' title="a > b">b</A>', '<img\n  src=/c.png  alt = "">'],
  ['<i title="<a href=\'/no\'>">i</i>', '<span class="a><a href=/no>">s</span>', '<b data-x=\'{"a":"</body>"}\'>b</b>'],
  ['<!-- <a href="/no"> </body> -->', '<!-->', '<!--->', '<!-- a --!>', '<?x <a href="/no" ?>', '</ <a href="/no">'],
  '<script>if (a<b) write("<a href=\'/no\'>  </head></body>")</script>',
  '<script><!-- <script> </script> <a href="/no"> --></script>',
  '<style>a::after { content: "</body>  <a href=/no>" }</style>',
  '<textarea>\n <a href="/no">  </body></textarea >',
  '<pre>\n\n a  <b> b </b>\n</pre>',
  '<svg viewBox="0 0 1 1"><title>t</title><style/><a href="/svg"/><![CDATA[ > <a href="/no"> ]]></svg>',
  '<svg><foreignObject><textarea><a href="/no"></textarea></foreignObject></svg>',
].flat()

/** Random content for a body: valid or harmless HTML with every trap for a tokeniser. */
export const content = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''))

/** Random documents, with and without each tag that HTML lets one leave out. */
export const documents = fc
  .tuple(
    fc.constantFrom('', '\n', '<!-- <html> -->\n', '<?xml version="1.0"?>'),
    fc.constantFrom('<!DOCTYPE html>', '<!doctype html>\n'),
    fc.constantFrom('<html>', '<HTML\nLANG=fr class=a>', "<html data-x='\"' amp>", ''),
    fc.constantFrom('<head>', '<HEAD id="h">\n', ''),
    fc.constantFrom(
      '',
      '<title></head> <body></title>',
      '<meta charset=utf-8><script>"</head>"</script><!-- </head> -->',
    ),
    fc.constantFrom('</head>', '</HEAD >\n', ''),
    fc.constantFrom('<body>', '<BODY onload="a > b">', '<p>first</p>'),
    content,
    fc.constantFrom('</body></html>', '</body>\n</html>\n', '</BODY ></html><!-- </body> -->', '</html>', ''),
  )
  .map((parts) => parts.join(''))
