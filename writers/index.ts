export { writeFiles, type WriteFilesOptions } from './write-files.js'
export { writeMemory, type MemoryFile, type MemoryWriter } from './write-memory.js'
export { writeStream, type WriteStreamOptions } from './write-stream.js'
export { writeS3, type WriteS3Options } from './write-s3.js'
