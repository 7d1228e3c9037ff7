import { turns } from '../base/turns.js'
import { messageOf } from '../contracts/error.js'
import type { Batch } from '../contracts/render-pool.js'
import type { Answer, Channel, Question } from '../parallel/remote-renderer.js'
import { giveUpWaiting } from '../parallel/stalls.js'
import type { KitDefinition } from './definition.js'
import { type JoinedBuild, joinBuild, loadDefinition } from './join-build.js'

/** The far side of a `RemoteRenderer`. Gives the function to call with each question. */
export function answerQuestions(
  channel: Channel<Answer>,
  onPage?: (route: string) => void,
): (question: Question) => void {
  const inTurn = turns()
  let definition: KitDefinition
  let joined: JoinedBuild

  async function carryOut(question: Question): Promise<Batch | undefined> {
    if ('routes' in question) return joined.render(question.routes)
    if ('origin' in question) definition = await loadDefinition(question.origin)
    else joined = await joinBuild(definition, question.build, onPage)
    return undefined
  }

  async function answer(question: Question): Promise<void> {
    // Now only the work keeps this side running, so Node tells when that has nothing left to wait for.
    channel.unref()
    try {
      channel.send({ batch: await carryOut(question) })
    } catch (error) {
      channel.send({ fault: messageOf(error) })
    }
    channel.ref()
  }

  process.on('beforeExit', giveUpWaiting)
  return (question) => void inTurn(() => answer(question))
}
