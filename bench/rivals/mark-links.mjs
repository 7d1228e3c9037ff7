import { Transform } from 'node:stream'

/** A user's own stream transform. */
export const markLinks = () => () =>
  new Transform({
    transform: (chunk, _, done) =>
      done(null, String(chunk).replaceAll('<a href="http', '<a rel="external" href="http')),
  })
