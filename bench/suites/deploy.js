import path from 'node:path'
import { CreateBucketCommand, S3Client } from '@aws-sdk/client-s3'
import { commands, forget } from '../contenders.js'
import { race, time } from '../measure.js'
import { outputs } from '../workspace.js'

/** A first and an unchanged deploy, each from a machine with no cache, beside Hugo and `rclone sync`. */
export async function deploy({ sites, rounds }) {
  const endpoint = process.env.AWS_ENDPOINT_URL
  if (!endpoint?.startsWith('http://127.0.0.1:')) {
    return console.log('\nThe suite "deploy" needs a local server: test/support/with-s3 npm run bench -- deploy')
  }
  const site = sites.at(-1)
  const out = path.join(outputs.memory, 'site')
  const bucket = `bench-${Date.now()}`
  await new S3Client({ forcePathStyle: true }).send(new CreateBucketCommand({ Bucket: bucket }))
  const remote = ['--s3-provider=Ceph', '--s3-env-auth', `--s3-endpoint=${endpoint}`, '--s3-no-check-bucket']
  const rclone = (prefix, flags) => ['rclone', 'sync', out, `:s3:${bucket}/${prefix}`, ...flags, ...remote]
  const withRclone = (flags) => async (prefix) => {
    const [built, sent] = [await time(commands.hugo(out), site.root), await time(rclone(prefix, flags), site.root)]
    return { seconds: built.seconds + sent.seconds, megabytes: Math.max(built.megabytes, sent.megabytes) }
  }
  const deploys = Object.entries({
    'Hugo and `rclone sync --checksum --fast-list --transfers 16`': withRclone([
      '--checksum',
      '--fast-list',
      '--transfers=16',
    ]),
    'Hugo and `rclone sync`': withRclone([]),
    Penstock: (prefix) => time(commands.penstock(`s3://${bucket}/${prefix}`), site.root),
  })
  for (const isFirst of [true, false]) {
    const contenders = deploys.map(([name, run], index) => {
      let round = 0
      return { name, run: () => (forget(site, out), run(`${index}-${isFirst ? round++ : 0}`)) }
    })
    await race(`${isFirst ? 'A first' : 'An unchanged'} deploy, ${site.name}`, contenders, Math.min(rounds, 3))
  }
}
