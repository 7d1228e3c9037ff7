import { type BaseContext, digestOf, moduleExportOf, PenstockError, type Place, projectPath } from '../../lib/plugin.js'
import { type Children, type Element, markup, preact } from './preact.js'

/** A component that runs in the browser: the module that exports it, by its absolute path, and the export's name. */
export interface IslandSource {
  file: string
  name: string
}

interface IslandProps {
  type: unknown
  given: Record<string, unknown>
  context: BaseContext
  place: Place | undefined
}

const DIRECTIVES = ['client:load', 'client:idle', 'client:visible']
const NO_BOX = 'display:contents'
let isInIsland = false

/** The name of the prop that makes an element an island, if it has one. */
export function directiveOf(props: object | null | undefined): string | undefined {
  if (typeof props !== 'object') return undefined
  for (const name in props) if (name.startsWith('client:')) return name
  return undefined
}

/**
 * The islands that this thread has rendered in this build, by id. A page holds only the id, so that HTML in its text
 * cannot ask for a file of the project to be bundled.
 */
export function islandsOf(context: BaseContext): Map<string, IslandSource> {
  return context.once(islandsOf, () => new Map())
}

/** Renders a component inside the element from which the browser hydrates it. */
export function Island({ type, given, context, place }: IslandProps): Element {
  const { h, renderToString, toChildArray } = preact()
  const fail = (reason: string): never => {
    throw new PenstockError('BAD_ISLAND', reason, place)
  }
  const directive = directiveOf(given) as string
  if (!DIRECTIVES.includes(directive)) fail(`There is no ${directive}. Use one of: ${DIRECTIVES.join(', ')}.`)
  const { [directive]: isOn, children, ...props } = given as { children?: Children; [name: string]: unknown }
  // What an island renders runs in the browser anyway.
  if (isInIsland || isOn === false) return h(type, props, children)
  const source =
    moduleExportOf(type) ?? fail(`Only a component that a module of the project exports can take ${directive}.`)
  const dates: string[][] = []
  checkData(props, [], dates, fail)

  const hasChildren = toChildArray(children).length > 0
  const __html = hasChildren ? renderToString(markup(['', ''], children)) : ''
  const slot = hasChildren ? h('penstock-slot', { style: NO_BOX, dangerouslySetInnerHTML: { __html } }) : undefined
  const html = renderAlone(h(type, props, slot))
  const isSlotHidden = hasChildren && !html.includes('<penstock-slot')
  const id = digestOf(`${projectPath(source.file)} ${source.name}`).slice(0, 12)
  islandsOf(context).set(id, source)
  return h('penstock-island', {
    'data-island': id,
    'data-when': directive.slice('client:'.length),
    'data-props': JSON.stringify(props),
    'data-dates': dates.length > 0 ? JSON.stringify(dates) : undefined,
    style: NO_BOX,
    dangerouslySetInnerHTML: { __html: isSlotHidden ? `${html}<template data-slot>${__html}</template>` : html },
  })
}

/** In the browser an island is a root of its own, with no context from the page round it. */
function renderAlone(element: Element): string {
  isInIsland = true
  try {
    return preact().renderToString(element)
  } finally {
    isInIsland = false
  }
}

/** Refuses what JSON would change or lose, and lists the paths of dates. */
function checkData(value: unknown, path: string[], dates: string[][], fail: (reason: string) => never): void {
  if (value === undefined || value === null || typeof value === 'string' || typeof value === 'boolean') return
  if (Number.isFinite(value)) return
  if (value instanceof Date) return void dates.push(path)
  const isPlain = typeof value === 'object' && [Object.prototype, null].includes(Object.getPrototypeOf(value))
  if (!(isPlain || Array.isArray(value)) || preact().isValidElement(value) || path.length > 100) {
    const cure = 'Give it text, numbers, booleans, dates, lists or plain objects, and pass markup as children.'
    fail(`The prop "${path.slice(0, 8).join('.')}" of this island is not data, so it cannot go to the browser. ${cure}`)
  }
  for (const [key, member] of Object.entries(value)) checkData(member, [...path, key], dates, fail)
}
