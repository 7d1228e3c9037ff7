import { type Diagnostic, formatDiagnostic, type PenstockError } from '../contracts/error.js'
import type { Report } from '../contracts/report.js'

/** Milliseconds before progress first shows, so that a short build has none, and between updates. */
const PROGRESS_DELAY = 400
const PROGRESS_INTERVAL = 100
const BAR_WIDTH = 20
const MOST_OF_A_KIND = 20

/** `3 pages`, or `1 page`. */
export function count(number: number, noun: string): string {
  return `${String(number).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${number === 1 ? '' : 's'}`
}

/** Tells the user, on standard error, how builds go. */
export class Reporter {
  #quiet: boolean
  #nextProgressAt = performance.now() + PROGRESS_DELAY
  #showsProgress = false
  /** The warnings and notices of the last build, or `undefined` if there was none or it failed. */
  #warned: Set<string> | undefined

  /** When `quiet`, only warnings and errors are printed. */
  constructor(quiet: boolean = false) {
    this.#quiet = quiet
  }

  /** For the `onProgress` option. There is none unless someone can see it. */
  get onProgress(): ((done: number, total: number | undefined) => void) | undefined {
    if (this.#quiet || !process.stderr.isTTY || process.env.TERM === 'dumb') return undefined
    return (done, total) => {
      const now = performance.now()
      if (done <= 1 && this.#warned !== undefined) this.#nextProgressAt = now + PROGRESS_DELAY
      if (now < this.#nextProgressAt) return
      this.#nextProgressAt = now + PROGRESS_INTERVAL
      this.#showsProgress = true
      const bar = total ? `[${'='.repeat(Math.min(1, done / total) * BAR_WIDTH).padEnd(BAR_WIDTH)}] ` : ''
      const text = `${bar}${total ? `${done} of ${count(total, 'page')}` : count(done, 'page')}`
      process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`)
    }
  }

  /** Prints a line in place of the progress. */
  print(line: string): void {
    this.clearProgress()
    console.error(line)
  }

  /** Prints a line unless quiet. */
  inform(line: string): void {
    if (!this.#quiet) this.print(line)
  }

  /** Takes the progress off the terminal. */
  clearProgress(): void {
    if (this.#showsProgress) process.stderr.write('\r\x1b[K')
    this.#showsProgress = false
  }

  /** Prints new warnings and notices, and the summary. In a watch, a build that changed nothing passes in silence. */
  built(report: Report, { target, dryRun }: { target?: string; dryRun?: boolean | undefined } = {}): void {
    const before = this.#warned
    this.#warned = new Set([...report.warnings, ...report.notices].map(formatDiagnostic))
    const news = report.warnings.filter((warning) => !before?.has(formatDiagnostic(warning)))
    this.#warn(news)
    for (const line of report.notices.map(formatDiagnostic)) if (!before?.has(line)) this.inform(`notice: ${line}`)
    if (before !== undefined && report.written + report.removed + news.length === 0) return this.clearProgress()
    const time = report.time < 1000 ? `${Math.round(report.time)} ms` : `${(report.time / 1000).toFixed(2)} s`
    const parts = [
      `${report.rendered} rendered`,
      `${report.written} ${dryRun ? 'to write' : 'written'}`,
      `${report.unchanged} unchanged`,
      `${report.removed} ${dryRun ? 'to remove' : 'removed'}`,
      ...(report.copied > 0 ? [count(report.copied, 'copied file')] : []),
      ...(report.warnings.length > 0 ? [count(report.warnings.length, 'warning')] : []),
    ]
    const what = `${dryRun ? 'Dry run of' : 'Built'} ${count(report.pages, 'page')}${target ? ` to ${target}` : ''}`
    this.inform(`${what} in ${time} (${parts.join(', ')})`)
  }

  /** On a terminal, a flood of one kind must not push the others off the screen. A log gets them all. */
  #warn(warnings: Diagnostic[]): void {
    const counts = new Map<string, number>()
    const shown = warnings.filter(({ code }) => {
      counts.set(code, (counts.get(code) ?? 0) + 1)
      return !process.stderr.isTTY || (counts.get(code) as number) <= MOST_OF_A_KIND
    })
    const lines = shown.map((warning) => `warning: ${formatDiagnostic(warning)}`)
    const more = warnings.length - shown.length
    if (more > 0) lines.push(`…and ${count(more, 'more warning')} like these. For all of them, add: 2> warnings.log`)
    if (lines.length > 0) this.print(lines.join('\n'))
  }

  /** Prints a failure of a watch, which goes on. */
  failed(error: PenstockError): void {
    this.#warned = undefined
    this.print(error.message)
    this.inform('The build failed. The last good site stays; waiting for a change.')
  }
}
