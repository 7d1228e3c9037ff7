import { isAsyncFunction } from 'node:util/types'
import {
  type BaseContext,
  isPenstockError,
  messageOf,
  moduleExportOf,
  PenstockError,
  placeOfError,
  projectPath,
  toPenstockError,
} from '../../lib/plugin.js'
import { directiveOf, Island } from './island.js'
import { type Children, type Element, preact } from './preact.js'

type Component = (...values: unknown[]) => unknown

const ASYNC = 'is asynchronous, and pages are rendered at once. Fetch what it needs in data/, and pass that as a prop.'
const guarded = new WeakSet<object>()
/** Where each island's element was made, as an error whose stack tells. */
const origins = new WeakMap<object, Error>()
/** The context of the page whose components are running. Rendering is synchronous, so there is at most one. */
let current: BaseContext | undefined
const hooked = new WeakSet<object>()

/** Makes elements and renders them. A failure names the line of the project that caused it, or else `file`. */
export function renderElements(make: () => Children, file: string, context: BaseContext): string {
  const { Fragment, h, renderToString } = preact()
  if (!hooked.has(preact().options)) addHooks()
  const outer = current
  current = context
  try {
    return renderToString(h(Fragment, null, make()))
  } catch (error) {
    if (isPenstockError(error)) throw toPenstockError(error, 'COMPONENT_ERROR', placeOfError(error) ?? { file })
    const cure = error instanceof ReferenceError ? cureForUndefined(error.message) : ''
    const place = placeOfError(error) ?? { file }
    throw new PenstockError('COMPONENT_ERROR', messageOf(error) + cure, { ...place, cause: error })
  } finally {
    current = outer
  }
}

function cureForUndefined(message: string): string {
  if (/^(window|document|localStorage) /.test(message)) return '. There is no browser in a build: use it in useEffect.'
  return /^[A-Z]/.test(message) ? '. Import it, or correct the name.' : '. For a brace in MDX that is text, write \\{.'
}

/** Preact's hooks are global, so ours do nothing while other code of the user's renders with it. */
function addHooks(): void {
  const { options } = preact()
  const { vnode: onMade, __b: onRender } = options
  options.vnode = (element) => {
    if (current) check(element)
    onMade?.(element)
  }
  options.__b = (element) => {
    if (current) prepare(element, current)
    onRender?.(element)
  }
  hooked.add(options)
}

/** Preact would render these as nothing. Throwing where the element is made gives the line. */
function check(element: Element): void {
  const { type, props } = element
  if (type === undefined) throw new Error('This component is undefined. Check its name and its import.')
  if (isAsyncFunction(type) || isAsyncFunction((type as Component | null)?.prototype?.render)) {
    throw new Error(`The component ${(type as Component).name} ${ASYNC}`)
  }
  if ([props?.children].flat(Infinity).some((child) => child instanceof Promise))
    throw new Error(`A child here ${ASYNC}`)
  if (directiveOf(props) !== undefined) origins.set(element, new Error())
}

function prepare(element: Element, context: BaseContext): void {
  const { type, props } = element
  if (directiveOf(props) !== undefined) {
    element.type = Island
    element.props = { type, given: props, context, place: placeOfError(origins.get(element)), children: undefined }
  } else if (type === 'style' && typeof props.children === 'string') {
    // Entities mean nothing in a style sheet.
    const __html = props.children.replace(/<\//g, '<\\/')
    element.props = { ...props, children: undefined, dangerouslySetInnerHTML: { __html } }
  } else if (typeof type === 'function' && type !== preact().Fragment && !guarded.has(type)) {
    element.type = refusingPromises(type as Component)
  }
}

function refusingPromises(component: Component): Component {
  const proxy = new Proxy(component, {
    apply(target, self, values): unknown {
      const result: unknown = Reflect.apply(target, self, values)
      if (![result].flat(Infinity).some((child) => child instanceof Promise)) return result
      Promise.all([result].flat(Infinity)).catch(
        () => 'The build fails with the error below, whatever the promise does.',
      )
      const file = moduleExportOf(component)?.file
      throw new PenstockError('COMPONENT_ERROR', `The component ${component.name} ${ASYNC}`, {
        file: file && projectPath(file),
      })
    },
  })
  guarded.add(proxy)
  return proxy
}
