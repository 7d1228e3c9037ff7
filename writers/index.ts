export { writeFiles, type WriteFilesOptions } from './write-files.js'
export { writeMemory, type MemoryFile, type MemoryWriter } from './write-memory.js'
export { writeStream, type WriteStreamOptions } from './write-stream.js'
