import type { Failure } from '../protocol.js'

const token = new URLSearchParams(location.search).get('token')

/** A request that the server refused, or that did not reach it. */
export class RequestError extends Error {
  readonly failure: Failure

  constructor(failure: Failure) {
    super(failure.message)
    this.failure = failure
  }
}

/** What went wrong, whatever was thrown. */
export function failureOf(error: unknown): Failure {
  return error instanceof RequestError ? error.failure : { code: 'UNKNOWN', message: String(error) }
}

async function send<Answer>(path: string, method: string, body?: BodyInit): Promise<Answer> {
  const type = body instanceof File ? 'application/octet-stream' : 'application/json'
  const headers = { authorization: `Bearer ${token}`, 'content-type': type }
  const response = await fetch(`/api/${path}`, { method, headers, body }).catch(() => {
    const message =
      'The editor has stopped running. What you type now is only in this tab, so copy it before you close the tab.'
    throw new RequestError({ code: 'OFFLINE', message })
  })
  if (!response.ok) throw new RequestError((await response.json()) as Failure)
  return (await response.json()) as Answer
}

/** Asks the server for something. */
export function get<Answer>(path: string, query: Record<string, string> = {}): Promise<Answer> {
  return send(`${path}?${new URLSearchParams(query)}`, 'GET')
}

/** Has the server do something. */
export function post<Answer>(path: string, body: object = {}): Promise<Answer> {
  return send(path, 'POST', JSON.stringify(body))
}

/** The entry that an image is for. One that has no file yet has a stand-in, in the folder that it will be in. */
export type Owner = { collection: string; file: string }

/** Stores an image, and gives the address by which the entry can show it. */
export async function upload(owner: Owner, file: File): Promise<string> {
  const query = new URLSearchParams({ ...owner, name: file.name })
  return (await send<{ address: string }>(`upload?${query}`, 'POST', file)).address
}

/** Where the page can load the image that an entry names. There is none for an image on another site. */
export function imageUrl(address: unknown, collection: string, file = ''): string | undefined {
  if (typeof address !== 'string' || address === '' || /^([a-z][\w+.-]*:|\/\/)/i.test(address)) return undefined
  return `${document.body.dataset.images}?${new URLSearchParams({ address, collection, file })}`
}
