import { site } from 'penstock'
import { backlinks } from './backlinks.js'
import { gemtext } from './gemtext.js'
import { readingTime } from './reading-time.js'

export default site({ title: 'Field notes' }).use(gemtext()).use(backlinks()).use(readingTime())
