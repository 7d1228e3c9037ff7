import { type MessagePort, parentPort } from 'node:worker_threads'
import type { Answer, Question } from '../parallel/remote-renderer.js'
import { answerQuestions } from './answer-questions.js'

const { error } = console

/** Standard output may be where the pages go, so that is never logged to. */
function logTo(print: typeof error): void {
  Object.assign(console, { log: print, info: print, debug: print, warn: print, error: print })
}

// The main thread has printed what the config and the setups have to say.
logTo(() => undefined)

/** The one buffer that holds a batch's pages. */
function movable(answer: Answer): ArrayBuffer[] {
  const page = 'batch' in answer ? answer.batch?.pages.find((one) => 'hash' in one) : undefined
  return page?.contents instanceof Uint8Array ? [page.contents.buffer as ArrayBuffer] : []
}

const port = parentPort as MessagePort
const onQuestion = answerQuestions({
  send: (answer) => port.postMessage(answer, movable(answer)),
  ref: () => port.ref(),
  unref: () => port.unref(),
})
port.on('message', (question: Question) => {
  if ('routes' in question) logTo(error)
  onQuestion(question)
})
