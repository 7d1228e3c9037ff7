/** An entry for `context._files`. */
export interface FileStream<Stream> {
  source: string | null
  destination: string
  stream: Stream
}

/** Describes a file to push to `context._files`, as stakit's plugins do. New code can call `context.emit`. */
export function newFileStream<Stream>(source: string | null, destination: string, stream: Stream): FileStream<Stream> {
  return { source, destination, stream }
}

/** The same, for a default import. */
export default { newFileStream }
