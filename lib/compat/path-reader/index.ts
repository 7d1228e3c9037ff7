import { files, paths, promiseFiles, subdirs } from './list.js'
import { readFiles, readFilesStream } from './read.js'

export type { Listing, ListType } from './list.js'
export type { FileCallback, Next, ShortFileCallback } from './read.js'
export type { NameFilter, Options } from './select.js'
export { files, paths, promiseFiles, readFiles, readFilesStream, subdirs }

/** All the functions, for `import dir from 'penstock/path-reader'`. */
export default { files, paths, promiseFiles, readFiles, readFilesStream, subdirs }
