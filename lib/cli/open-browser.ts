import { spawn } from 'node:child_process'

/** None of these goes through a shell, so nothing in an address can be taken for a command. */
function opener(): [string, ...string[]] {
  if (process.env.BROWSER) return [process.env.BROWSER]
  if (process.platform === 'darwin') return ['open']
  return process.platform === 'win32' ? ['rundll32', 'url.dll,FileProtocolHandler'] : ['xdg-open']
}

/** Opens an address in the user's browser. If that fails, it says so and the command goes on. */
export function openBrowser(url: string): void {
  const [program, ...args] = opener()
  if (program === 'none') return
  const failed = (): void =>
    console.error(`notice: ${program} could not open a browser. Open ${url} yourself, or name a program in BROWSER.`)
  const child = spawn(program, [...args, url], { stdio: 'ignore', detached: true })
  child.on('error', failed)
  child.on('exit', (status) => status && failed())
  child.unref()
}
