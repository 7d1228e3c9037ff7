import fs from 'node:fs'
import Module from 'node:module'
import exifr from 'exifr'
import { site, writeFiles } from 'penstock'
import t from 'tap'
import { photo } from '../support/photos.js'
import { project } from '../support/project.js'

const large = await photo({ width: 2400, height: 1800, gps: true })
const small = await photo()
const build = (options) => site(options).output(writeFiles('public'))

/** Makes packages seem not to be installed, until the function that it gives is called. */
function hide(t, names) {
  const resolve = Module._resolveFilename
  Module._resolveFilename = function (name, ...rest) {
    return resolve.call(this, names.includes(name) ? `./no-${name}` : name, ...rest)
  }
  const restore = () => void (Module._resolveFilename = resolve)
  t.teardown(restore)
  return restore
}

t.test('photos lose their position, and one notice names every missing package', async (t) => {
  project(t, { 'a.md': '![](a.jpg)', 'b.md': '![](a.jpg)\n\n```mermaid\ngraph TD\n```', 'a.jpg': large })
  const install = hide(t, ['sharp', 'mermaid'])
  for (const { notices, warnings } of [await build(), await build()]) {
    t.same([notices.length, warnings], [1, []])
    t.match(notices[0].message, /full size.*shown as code.* Install them with: npm install "sharp@\S+" "mermaid@\S+"$/)
  }
  t.equal(await exifr.gps(fs.readFileSync('public/a.jpg')), undefined)
  t.equal(fs.statSync('public/a.jpg').size, large.length)
  t.notMatch(fs.readFileSync('public/a/index.html', 'utf8'), 'srcset')
  install()
  await build()
  t.match(fs.readFileSync('public/a/index.html', 'utf8'), 'srcset', 'pages are rendered again once sharp is there')
})

t.test('there is no notice for a small image, for one that no page shows, or with images: false', async (t) => {
  project(t, { 'index.md': '![](small.jpg)', 'small.jpg': small, 'large.jpg': large })
  hide(t, ['sharp'])
  t.same((await build()).notices, [])
  fs.writeFileSync('index.md', '![](large.jpg)')
  t.match((await build()).notices, [{ code: 'MISSING_PEER', file: 'large.jpg' }])
  t.same((await build({ images: false })).notices, [])
})
