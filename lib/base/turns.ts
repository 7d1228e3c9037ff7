/**
 * Gives a function that runs each piece of work once those before it have ended, in success or failure. Each caller
 * gets a promise of its own, so a failure that it ignores is still an unhandled rejection.
 */
export function turns(): <Result>(work: () => Result | Promise<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve()
  return (work) => {
    const done = last.then(work)
    last = Promise.allSettled([done])
    return done.then()
  }
}
