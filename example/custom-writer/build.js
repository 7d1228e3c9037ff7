// Run it in this folder with: node build.js
import { site } from 'penstock'
import { writeReleases } from './write-releases.js'

const { written, unchanged, removed } = await site().output(writeReleases('public'))
console.log(`${written} written, ${unchanged} unchanged, ${removed} removed`)
