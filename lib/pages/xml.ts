import { escapeHtml } from '../base/escape.js'

const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu

/** Makes any text safe in XML. Control characters and lone surrogates go, since XML has no way to write them. */
export function escapeXml(text: string): string {
  return escapeHtml(text.replace(FORBIDDEN, ''))
}
