// Builds the site in the working folder with one fault: node faulty-build.js OUTPUT KIND STEP
import fs from 'node:fs'
import { site, writeArchive, writeAzure, writeFiles, writeS3, writeStore } from 'penstock'
import { systemError, watchDiskChanges } from './disk-faults.js'
import { folderStore } from './stores.js'

const [output, kind, at] = process.argv.slice(2)

function writerFor(output) {
  const options = { allowMassDelete: true }
  if (output.startsWith('s3://')) return writeS3(output, options)
  if (output.startsWith('azblob://')) return writeAzure(output, options)
  if (output.endsWith('.store')) return writeStore(folderStore(output), options)
  return /\.(tar|gz|zip)$/.test(output) ? writeArchive(output) : writeFiles(output)
}

const writer = writerFor(output)

/** Makes a function throw from its call number `at` on, counting only the calls that `counts` chooses. */
function spoil(object, name, error, counts = () => true) {
  const original = object[name]
  let calls = 0
  object[name] = (...values) => {
    if (counts(...values) && calls++ >= Number(at)) throw error
    return original(...values)
  }
}

const faults = {
  none() {},
  kill: () => watchDiskChanges((step) => step === Number(at) && process.kill(process.pid, 'SIGKILL')),
  full: () => spoil(fs, 'writeFileSync', systemError('ENOSPC')),
  // Permissions don't bind root, as which tests often run.
  unreadable: () => spoil(fs, 'openSync', systemError('EACCES'), (file) => /(content|static)[/\\]/.test(file)),
  reject: () => spoil(writer, 'write', new Error('rejected')),
}
faults[kind]()

try {
  await site().output(writer)
} catch (error) {
  console.error(`${error.name} ${error.code}`)
  process.exitCode = 1
}
