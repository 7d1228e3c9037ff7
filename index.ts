import { Kit } from './lib/kit/kit.js'

/** Makes a kit. It may be called with or without `new`. */
function penstock(): Kit {
  return new Kit()
}

export { penstock as default, penstock as 'module.exports' }
export { PenstockError } from './lib/contracts/error.js'
export { cacheable } from './lib/contracts/signature.js'
export * from './lib/exports/read.js'
export * from './lib/exports/render.js'
export * from './lib/exports/parts.js'
export * from './lib/exports/bundle.js'
export * from './lib/exports/links.js'
export * from './lib/exports/serve.js'
export * from './writers/index.js'
