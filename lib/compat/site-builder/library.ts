import { type Diagnostic, PenstockError, type Place } from '../../contracts/error.js'
import { isObject, listOf, own } from './merge.js'
import type { Component, Fetch, ObjectLiteral, Template, Widget } from './types.js'

/** The parts that pages are made of. */
export interface Library {
  prod: boolean
  /** It ends in a slash. */
  assetsOrigin: string
  components: Record<string, Component>
  locales: Record<string, ObjectLiteral>
  fetchWidget: Fetch<Widget>
  /** The file of a component or a widget, where they come from files. */
  fileOf(kind: 'component' | 'widget', id: string): string | undefined
  warn(warning: Diagnostic): void
}

/** A template, a component or a widget that pages use. */
export interface Part {
  definition: Pick<Template, 'content' | 'scripts' | 'stylesheets'>
  file: string | undefined
  /** False for a component that only a widget's `$comp` could reach, which cannot be known before it renders. */
  certain: boolean
}

/** An origin that a path can follow at once. */
export function originOf(assetsOrigin: string = '/'): string {
  return assetsOrigin.endsWith('/') ? assetsOrigin : `${assetsOrigin}/`
}

/** The error for a component or a widget that does not exist. */
export function unknownPart(kind: 'component' | 'widget', id: unknown, place: Place): PenstockError {
  const code = `UNKNOWN_${kind.toUpperCase()}`
  if (typeof id !== 'string') return new PenstockError(code, `A ${kind} node has no id. Add "id".`, place)
  const file = kind === 'widget' ? `widgets/${id}.js` : `components/${id}.json`
  return new PenstockError(code, `There is no ${kind} "${id}". Correct the id, or add ${file}.`, place)
}

/** Follows content to every component and widget that it uses, and loads the widgets, so that rendering need not wait. */
export async function survey(
  roots: readonly Part[],
  library: Library,
): Promise<{ parts: Part[]; widgets: Map<string, Widget> }> {
  const parts = [...roots]
  const widgets = new Map<string, Widget>()
  const components = new Set<string>()
  let next = 0

  const addComponent = (id: string, definition: Component, certain: boolean): void => {
    if (!components.has(id)) parts.push({ definition, file: library.fileOf('component', id), certain })
    components.add(id)
  }
  const follow = async (): Promise<void> => {
    for (; next < parts.length; next++) {
      const { definition, file, certain } = parts[next] as Part
      for (const { name: kind, id } of references(definition.content)) {
        if (kind === 'widget' && widgets.has(id)) continue
        const found =
          typeof id !== 'string'
            ? undefined
            : kind === 'widget'
              ? await library.fetchWidget(id)
              : own(library.components, id)
        if (!found) {
          if (certain) throw unknownPart(kind, id, { file })
        } else if (kind === 'component') addComponent(id, found as Component, certain)
        else {
          widgets.set(id, found)
          parts.push({ definition: found, file: library.fileOf(kind, id), certain })
        }
      }
    }
  }

  await follow()
  if ([...widgets.values()].some((widget) => widget.render)) {
    for (const [id, component] of Object.entries(library.components)) addComponent(id, component, false)
    await follow()
  }
  return { parts, widgets }
}

function* references(content: unknown): Generator<{ name: 'component' | 'widget'; id: string }> {
  for (const node of listOf(content)) {
    if (Array.isArray(node)) yield* references(node)
    if (!isObject(node)) continue
    if (node.name === 'component' || node.name === 'widget') yield { name: node.name, id: node.id as string }
    yield* references(node.children)
  }
}
