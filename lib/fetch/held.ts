/** An answer as it is kept. */
export interface Answer {
  status: number
  headers: [string, string][]
  body: Buffer
  /** When the server last gave or confirmed it, in milliseconds since the epoch. */
  time: number
}

let holders = 0
const answers = new Map<string, Answer>()

/** The answers of this process by request, while a watch or an editor runs. */
export function heldAnswers(): Map<string, Answer> | undefined {
  return holders > 0 ? answers : undefined
}

/** Has `cachedFetch` give each answer again until `signal` aborts, so that a save fetches nothing. */
export function holdAnswers(signal: AbortSignal): void {
  if (signal.aborted) return
  holders += 1
  signal.addEventListener('abort', () => {
    holders -= 1
    if (holders === 0) answers.clear()
  })
}
