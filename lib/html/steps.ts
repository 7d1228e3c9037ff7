import type { PageContext, TransformEntry } from '../contracts/context.js'
import { descriptionOf, type Stage, STAGES, type Step } from './built-in.js'
import { type Edit, fuseEdits } from './edits.js'
import { runStreams } from './stream-chain.js'

/** Sorts transforms into their stages, keeping their order within each. */
export function byStage(
  listed: readonly TransformEntry[],
  added: readonly TransformEntry[],
): Record<Stage, TransformEntry[]> {
  const stages = Object.fromEntries(STAGES.map((stage) => [stage, [] as TransformEntry[]]))
  const lastOfMain = added.findLastIndex((entry) => stageOf(entry, 'main') === 'main')
  for (const entry of listed) stages[stageOf(entry, 'start')]?.push(entry)
  for (const [index, entry] of added.entries()) {
    const stage = stageOf(entry, 'main')
    stages[stage === 'finish' && index < lastOfMain ? 'main' : stage]?.push(entry)
  }
  return stages as Record<Stage, TransformEntry[]>
}

function stageOf({ fn, opts }: TransformEntry, usual: Stage): Stage {
  const order = (opts as { order?: unknown } | null | undefined)?.order
  if (order === 'start' || order === 'main' || order === 'end') return order
  return descriptionOf(fn)?.stage ?? usual
}

/** Turns transforms into as few steps as can be: one for each run of built-in edits, and one for each run of streams. */
export function stepsOf(entries: readonly TransformEntry[]): Step[] {
  const steps: Step[] = []
  const edits: Edit[] = []
  const streams: TransformEntry[] = []
  const endEdits = (): void => {
    if (edits.length > 0) steps.push(fuseEdits(edits.splice(0)))
  }
  const endStreams = (): void => {
    const run = streams.splice(0)
    if (run.length > 0) steps.push((html, context) => runStreams(html, run, context))
  }
  for (const entry of entries) {
    const work = descriptionOf(entry.fn)?.prepare(entry.opts)
    if (work !== undefined) endStreams()
    if (typeof work !== 'object') endEdits()
    if (work === undefined) streams.push(entry)
    else if (typeof work === 'function') steps.push(work)
    else edits.push(work)
  }
  endEdits()
  endStreams()
  return steps
}

/** Runs steps in order. It makes no promise unless one of them does. */
export function runSteps(
  steps: readonly Step[],
  html: string,
  context: PageContext,
  from = 0,
): string | Promise<string> {
  let text = html
  for (let index = from; index < steps.length; index++) {
    const result = (steps[index] as Step)(text, context)
    if (typeof result !== 'string') return result.then((next) => runSteps(steps, next, context, index + 1))
    text = result
  }
  return text
}
