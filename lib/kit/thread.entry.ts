import { type MessagePort, parentPort } from 'node:worker_threads'
import type { Question } from '../parallel/remote-renderer.js'
import { answerQuestions } from './answer-questions.js'

const { error } = console

/** Standard output may be where the pages go, so that is never logged to. */
function logTo(print: typeof error): void {
  Object.assign(console, { log: print, info: print, debug: print, warn: print, error: print })
}

// The main thread has printed what the config and the setups have to say.
logTo(() => undefined)

const port = parentPort as MessagePort
const onQuestion = answerQuestions({
  send: (answer) => port.postMessage(answer),
  ref: () => port.ref(),
  unref: () => port.unref(),
})
port.on('message', (question: Question) => {
  if ('routes' in question) logTo(error)
  onQuestion(question)
})
