import { HEARTBEAT_TIME, type Report } from '../parallel/queue/render-process.js'
import { answerQuestions } from './answer-questions.js'

const send = (report: Report): void => void process.send?.(report, () => undefined)
const onQuestion = answerQuestions(
  { send, ref: () => process.channel?.ref(), unref: () => process.channel?.unref() },
  (route) => send({ began: route }),
)

// Ctrl-C reaches this process too. The worker ends it, once the batch in hand is done.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined)
process.on('disconnect', () => process.exit())
process.on('message', onQuestion)
setInterval(() => send({ began: undefined }), HEARTBEAT_TIME).unref()
