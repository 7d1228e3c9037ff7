import { type MessagePort, parentPort } from 'node:worker_threads'
import { answerQuestions } from './answer-questions.js'

// Standard output may be where the pages go.
console.log = console.info = console.debug = console.error

const port = parentPort as MessagePort
const onQuestion = answerQuestions({
  send: (answer) => port.postMessage(answer),
  ref: () => port.ref(),
  unref: () => port.unref(),
})
port.on('message', onQuestion)
