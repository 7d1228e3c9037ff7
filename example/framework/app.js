import choo from 'choo'
import html from 'choo/html/index.js'

const app = choo()

function layout(state, main) {
  return html`<body>
    <nav>
      <a href="/">Home</a>
      ${Object.entries(state.parts).map(([slug, part]) => html`<a href="/${slug}/">${part.name}</a>`)}
    </nav>
    <main>${main}</main>
  </body>`
}

app.route('/', (state, emit) => {
  emit(state.events.DOMTITLECHANGE, 'A hydroelectric plant')
  return layout(state, [html`<h1>A hydroelectric plant</h1>`, html`<p>Follow the water through its three parts.</p>`])
})

app.route('/:part', (state, emit) => {
  const { name, text } = state.parts[state.params.part]
  emit(state.events.DOMTITLECHANGE, name)
  return layout(state, [html`<h1>${name}</h1>`, html`<p>${text}</p>`])
})

export default app
