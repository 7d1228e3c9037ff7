import { acceptCompletion, autocompletion, type CompletionSource } from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { markdownKeymap, markdownLanguage } from '@codemirror/lang-markdown'
import { syntaxHighlighting, syntaxTree } from '@codemirror/language'
import { type Extension, Transaction } from '@codemirror/state'
import { Decoration, dropCursor, EditorView, keymap, placeholder } from '@codemirror/view'
import { tagHighlighter, tags } from '@lezer/highlight'

const highlighter = tagHighlighter([
  { tag: tags.heading, class: 'md-heading' },
  { tag: tags.strong, class: 'md-strong' },
  { tag: tags.emphasis, class: 'md-emphasis' },
  { tag: tags.strikethrough, class: 'md-struck' },
  { tag: tags.link, class: 'md-link' },
  { tag: tags.monospace, class: 'md-code' },
  { tag: tags.quote, class: 'md-quote' },
  {
    tag: [tags.url, tags.processingInstruction, tags.contentSeparator, tags.labelName, tags.comment],
    class: 'md-mark',
  },
])

const fixedWidth = Decoration.mark({ class: 'md-fixed' })

/** Tables line up only in letters of one width. */
const tables = EditorView.decorations.of(({ state }) => {
  const found = syntaxTree(state).topNode.getChildren('Table')
  return Decoration.set(found.map(({ from, to }) => fixedWidth.range(from, to)))
})

/** Highlighting, lists and quotes that continue, and completion. */
export function markdownSupport(complete: CompletionSource): Extension {
  return [
    markdownLanguage,
    syntaxHighlighting(highlighter),
    tables,
    autocompletion({ override: [complete], icons: false }),
    keymap.of([...markdownKeymap, { key: 'Tab', run: acceptCompletion }]),
    placeholder('Write here, in Markdown. Type [[ to link to a page.'),
  ]
}

/** A view for prose. `onChange` hears of what the writer does, and not of `showText`. */
export function createView(extensions: Extension, onChange: (text: string) => void): EditorView {
  const attributes = { id: 'body', 'aria-label': 'Body', spellcheck: 'true', autocapitalize: 'sentences' }
  return new EditorView({
    extensions: [
      extensions,
      history(),
      dropCursor(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.perLineTextDirection.of(true),
      EditorView.cspNonce.of(document.body.dataset.nonce ?? ''),
      EditorView.contentAttributes.of(attributes),
      // The toolbar stays at the top, where it would cover the cursor.
      EditorView.scrollMargins.of(() => ({ top: 48, bottom: 24 })),
      EditorView.updateListener.of(({ transactions, state }) => {
        const isTyped = transactions.some((one) => one.docChanged && !one.annotation(Transaction.remote))
        if (isTyped) onChange(state.doc.toString())
      }),
    ],
  })
}

/** Shows another text. It replaces only the stretch that differs, so that the cursor and the undo history stay. */
export function showText(view: EditorView, text: string): void {
  const old = view.state.doc.toString()
  const shortest = Math.min(old.length, text.length)
  let head = 0
  let tail = 0
  while (head < shortest && old[head] === text[head]) head++
  while (head + tail < shortest && old.at(-1 - tail) === text.at(-1 - tail)) tail++
  view.dispatch({
    changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
    annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)],
  })
}
