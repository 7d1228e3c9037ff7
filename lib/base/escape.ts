const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const SIGN = /[&<>"]/

/** Makes text safe inside an HTML or XML element, or an attribute in double quotes. */
export function escapeHtml(text: string): string {
  // Most texts have nothing to escape, and looking costs a fraction of replacing nothing.
  if (!SIGN.test(text)) return text
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character] as string)
}
