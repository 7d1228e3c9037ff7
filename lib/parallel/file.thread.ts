import { workerData } from 'node:worker_threads'
import { codeOf, messageOf } from '../contracts/error.js'
import { fileJobs } from './file-jobs.js'
import type { Answer, FileThreadData } from './file-thread.js'

const { port, counter } = workerData as FileThreadData

function count(): void {
  Atomics.add(counter, 0, 1)
  Atomics.notify(counter, 0)
}

port.on('message', ([name, input]: [keyof typeof fileJobs, never]) => {
  try {
    const result = fileJobs[name](input)
    port.postMessage({ result } satisfies Answer, 'buffers' in result ? (result.buffers as ArrayBuffer[]) : [])
  } catch (error) {
    port.postMessage({ fault: { message: messageOf(error), code: codeOf(error) } } satisfies Answer)
  }
  count()
})
count()
