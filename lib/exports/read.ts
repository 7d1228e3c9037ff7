export { Pedantry, type PedantryChunk, type PedantryOptions } from '../read/pedantry.js'
