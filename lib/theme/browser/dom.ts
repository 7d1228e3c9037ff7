/** The elements that a selector finds. */
export function all<Found extends Element = HTMLElement>(selector: string, within: ParentNode = document): Found[] {
  return [...within.querySelectorAll<Found>(selector)]
}

/** A new element. */
export function create(tag: string, attributes: Record<string, string>): HTMLElement {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value)
  return element
}

/** The element that a fragment such as `#install` names. */
export function targetOf(hash: string): HTMLElement | null {
  try {
    return document.getElementById(decodeURIComponent(hash.slice(1)))
  } catch {
    return null
  }
}

/** Scrolls a box, and not the page, so that an element in it is in sight. */
export function reveal(element: HTMLElement, box: HTMLElement): void {
  const inner = element.getBoundingClientRect()
  const outer = box.getBoundingClientRect()
  const isInSight = inner.top >= outer.top && inner.bottom <= Math.min(outer.bottom, innerHeight) - inner.height
  if (!isInSight) box.scrollTop += inner.top - outer.top - outer.height / 2
}
