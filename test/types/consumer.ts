// Type-checked by test/docs/samples.test.js, against the declarations that are published.
import type { Readable } from 'node:stream'
import penstock, {
  cacheable,
  content,
  type Middleware,
  type Page,
  type Report,
  site,
  state,
  templates,
  writeMemory,
  type Writer,
} from 'penstock'
import { lang } from 'penstock/transforms'

type Same<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false
declare function exactly<Expected>(): <Actual>(
  value: Actual,
  ...same: Same<Actual, Expected> extends true ? [] : [never]
) => void

const counter: Middleware<{ count: number }> = (context) => void (context.state.count = 1)

const kit = penstock()
  .use(content('content'))
  .use(state({ greeting: 'Hello' }))
  .use(counter)
  .use((context) => exactly<number>()(context.state.count))
  .routes((current) => {
    exactly<string>()(current.greeting)
    // @ts-expect-error Nothing added this.
    void current.absent
    return Object.keys(current.content)
  })
  .render(
    cacheable((route, current) => {
      exactly<Page>()(current.content[route])
      return { html: String(current.count) }
    }),
  )
  .transform(lang, 'en')

// @ts-expect-error The language is text.
kit.transform(lang, 1)
// @ts-expect-error Routes are text.
kit.routes(() => [1])
// @ts-expect-error A renderer gives HTML.
kit.render(() => 1)
// @ts-expect-error A writer has `write`.
void kit.output({})
// @ts-expect-error Internal members are not published.
void kit.definition

const writer: Writer = { write: (file) => exactly<Readable>()(file.stream) }
exactly<Report>()(await kit.output(writer))
await new penstock().use(penstock.state({})).render(templates()).output(writeMemory())
site().routes((current) => Object.keys(current.content))
