/** What an element can hold. Strings always become text, never markup. */
export type Child = Node | string | false | undefined | Child[]

type Listeners = { [Name in keyof HTMLElementEventMap as `on${Name}`]?: (event: HTMLElementEventMap[Name]) => unknown }
type Attributes = Listeners & { [name: string]: unknown }

function nodesOf(children: Child[]): (Node | string)[] {
  return children.flatMap((child) => (Array.isArray(child) ? nodesOf(child) : child ? [child] : []))
}

/** Makes an element. An attribute that is `false` or `undefined` is left out. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') made.addEventListener(name.slice(2), value as EventListener)
    else if (value !== undefined && value !== false) made.setAttribute(name, value === true ? '' : String(value))
  }
  made.append(...nodesOf(children))
  return made
}

/** A `div` with a class. */
export function box(name: string, ...children: Child[]): HTMLDivElement {
  return element('div', { class: name }, ...children)
}

/** A button that does not submit a form. */
export function button(label: Child, onclick: () => unknown, attributes: Attributes = {}): HTMLButtonElement {
  return element('button', { type: 'button', onclick, ...attributes }, label)
}

/** A drop-down list of `[value, label]` pairs. */
export function select(options: string[][], chosen: string, attributes: Attributes = {}): HTMLSelectElement {
  const items = options.map(([value, label]) => element('option', { value, selected: value === chosen }, label))
  return element('select', attributes, items)
}

/** Replaces an element's children. If that removes the focused control, the one with its `data-focus` name takes over. */
export function fill(parent: Element, ...children: Child[]): void {
  const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute('data-focus')
  parent.replaceChildren(...nodesOf(children))
  if (focused) parent.querySelector<HTMLElement>(`[data-focus="${CSS.escape(focused)}"]`)?.focus()
}

/** Gives a function that runs `action` once calls to it have paused. */
export function debounce(action: () => unknown, delay: number): () => void {
  let timer: number | undefined
  return () => {
    clearTimeout(timer)
    timer = setTimeout(action, delay)
  }
}
