import { LIVE_PATH, type LiveMessage, type LiveState } from '../live-protocol.js'
import { showFaults } from './overlay.js'
import { swapStyles } from './styles.js'

const served = document.querySelector<HTMLElement>('script[data-penstock]')?.dataset.penstock ?? ''
let state: LiveState = JSON.parse(new TextDecoder().decode(Uint8Array.from(atob(served), (byte) => byte.charCodeAt(0))))
let events: EventSource | undefined

function update(message: LiveMessage): void {
  if (message.content !== state.content) {
    disconnect()
    return location.reload()
  }
  if (message.styles !== state.styles) swapStyles(state.links, message.links, message.styles)
  showFaults(message)
  state = message
}

function connect(): void {
  if (events !== undefined || document.hidden) return
  events = new EventSource(`${location.origin}${LIVE_PATH}events?path=${encodeURIComponent(state.path)}`)
  events.onmessage = ({ data }) => update(JSON.parse(data))
}

function disconnect(): void {
  events?.close()
  events = undefined
}

// A browser opens six connections to a server at most, so tabs that can't be seen give theirs up and catch up later.
document.addEventListener('visibilitychange', () => (document.hidden ? disconnect() : connect()))
addEventListener('pagehide', disconnect)
addEventListener('pageshow', connect)
connect()
