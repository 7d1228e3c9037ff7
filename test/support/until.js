import { setTimeout as sleep } from 'node:timers/promises'

/** Resolves with the first truthy result of `check`. The limit only turns a hang into a failure that names the check. */
export async function until(check) {
  for (const deadline = Date.now() + 25_000; Date.now() < deadline; await sleep(5)) {
    const result = await check()
    if (result) return result
  }
  throw new Error(`Never happened: ${check}`)
}
