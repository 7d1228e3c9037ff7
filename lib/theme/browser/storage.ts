// A browser may refuse storage. A choice then lasts until the reader leaves the page.
const refused = new Map<string, string>()

/** What the reader chose, or an empty text. */
export function recall(name: string): string {
  try {
    return refused.get(name) ?? localStorage.getItem(`penstock-${name}`) ?? ''
  } catch {
    return ''
  }
}

/** Keeps a choice for all pages of the site. */
export function remember(name: string, value: string): void {
  try {
    localStorage.setItem(`penstock-${name}`, value)
  } catch {
    refused.set(name, value)
  }
}
