import { PassThrough, Writable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { writeStream } from 'penstock'
import t from 'tap'
import { project, startNode } from '../support/project.js'
import { failRender, outputFile, publish } from '../support/writers.js'

t.test('pages keep their order, copies are left out, and the stream is ended', async (t) => {
  const stream = new PassThrough()
  const writer = writeStream(stream)
  const slow = {
    ...outputFile('a.html', 'a'),
    contents: undefined,
    bytes: () => new Promise((done) => setImmediate(done, Buffer.from('a'))),
  }
  const files = [slow, outputFile('x.png', 'x', { source: 'x.png' }), outputFile('feed.xml', 'b')]
  await publish(writer, [], { beforeCommit: () => Promise.all(files.map(writer.write)) })
  t.equal(await text(stream), 'ab')
})

t.test('end: false lets one stream take many builds', async (t) => {
  const stream = new PassThrough()
  const writer = writeStream(stream, { end: false })
  for (const page of ['a', 'b']) await publish(writer, { 'index.html': page })
  t.equal(await text(stream.end('c')), 'abc')
})

t.test('standard output stays open', async (t) => {
  project(t)
  const script = `import penstock, { writeStream } from 'penstock'
    await penstock().routes(() => ['/a.txt']).render(() => 'page').output(writeStream(process.stdout))
    console.log(' after')`
  t.match(await startNode(['--input-type=module', '-e', script]).done, { status: 0, stdout: /^page after\n$/ })
})

t.test('a stream that fails or closes fails the build, and a failed build fails the stream', async (t) => {
  const streams = {
    'in a write': new Writable({ write: (_chunk, _encoding, done) => done(new Error('in a write')) }),
    'at the end': new Writable({
      write: (_chunk, _encoding, done) => done(),
      final: (done) => done(new Error('at the end')),
    }),
    closed: new Writable({ write: () => streams.closed.destroy() }),
  }
  for (const [message, stream] of Object.entries(streams)) {
    await t.rejects(publish(writeStream(stream), { a: 'a' }), { code: 'WRITE_FAILED', message: new RegExp(message) })
  }
  const stream = new PassThrough()
  await t.rejects(publish(writeStream(stream), { a: 'a' }, { beforeCommit: failRender }), /render failed/)
  await t.rejects(text(stream), { code: 'ERR_STREAM_PREMATURE_CLOSE' })
})
