export { type Post, postArray, type ReadPost } from './posts.js'
export { html, html as css, markdown, markdown as md } from './tags.js'
export { write, writePage, writePosts } from './write.js'

/** `JSON.stringify` as a promise. */
export async function stringify(value: unknown): Promise<string> {
  return JSON.stringify(value)
}

/** `JSON.parse` as a promise. */
export async function json(text: string): Promise<unknown> {
  return JSON.parse(text) as unknown
}
