import {
  type ContentState,
  type Context,
  editionsOf,
  ensurePage,
  type Middleware,
  signed,
  translate,
} from '../lib/plugin.js'

/** Gives each language a `/404.html`: the page from `404.md` if there is one, or else a generated one. */
export function notFound(): Middleware<ContentState> {
  const run = (context: Context<ContentState>): void => {
    const { state } = context
    state.content ??= {}
    for (const edition of editionsOf(state.site)) {
      const route = `${edition.prefix}/404.html`
      const written = state.content[`${edition.prefix}/404/`]
      if (written && !written.data.permalink && !state.content[route]) {
        delete state.content[written.route]
        state.content[route] = Object.assign(written, { route })
      }
      ensurePage(context, { kind: '404', edition, route, title: translate(state, edition.code, 'theme.notFound') })
    }
  }
  return signed(run, 'notFound')
}
