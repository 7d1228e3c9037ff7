/** For each link that we put in, its `href` as the page has it, and the links that it replaces once it has loaded. */
const swapped = new WeakMap<Element, { href: string | null; replaces: Element[] }>()
const retired = new WeakSet<Element>()

function parse(tags: string[]): HTMLLinkElement[] {
  const template = document.createElement('template')
  template.innerHTML = tags.join('')
  return [...template.content.querySelectorAll('link')]
}

/** Loads the page's own stylesheets again. Each old one stays until the new one is there, so nothing flashes. */
export function swapStyles(tagsBefore: string[], tagsNow: string[], version: number): void {
  const before = parse(tagsBefore).map((link) => link.getAttribute('href'))
  const now = parse(tagsNow)
  for (const link of document.querySelectorAll<HTMLLinkElement>('link[rel~=stylesheet i][href]')) {
    if (retired.has(link) || new URL(link.href).origin !== location.origin) continue
    const known = swapped.get(link) ?? { href: link.getAttribute('href'), replaces: [] }
    const model = now[before.indexOf(known.href)]
    const next = document.importNode(model ?? link)
    const href = model === undefined ? known.href : model.getAttribute('href')
    const url = new URL(href ?? '', document.baseURI)
    const replaces = [...known.replaces.filter((old) => old.isConnected), link]
    url.searchParams.set('penstock', String(version))
    next.href = url.href
    next.onload = next.onerror = () => replaces.forEach((old) => old.remove())
    swapped.set(next, { href, replaces })
    retired.add(link)
    link.after(next)
  }
}
