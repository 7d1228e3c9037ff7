import { createHash, hash } from 'node:crypto'

/** The characters in a digest. */
export const DIGEST_LENGTH = 22

/** The digest that caches and manifests hold: 132 bits of SHA-256, in base64url. Stored formats depend on it. */
export function digestOf(contents: string | Uint8Array): string {
  return hash('sha256', contents, 'base64url').slice(0, DIGEST_LENGTH)
}

/** Makes the same digest a chunk at a time. */
export function createDigest(): { update(chunk: Uint8Array): void; finish(): string } {
  const state = createHash('sha256')
  return {
    update: (chunk) => void state.update(chunk),
    finish: () => state.digest('base64url').slice(0, DIGEST_LENGTH),
  }
}
