export type { Watching, WatchOptions } from '../kit/watch.js'
export { serve, type ServeOptions, type Serving } from '../serve/serve.js'
