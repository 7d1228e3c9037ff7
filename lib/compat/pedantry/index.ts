export { Pedantry, Pedantry as default, Pedantry as 'module.exports' } from '../../read/pedantry.js'
export type { PedantryChunk, PedantryOptions } from '../../read/pedantry.js'
