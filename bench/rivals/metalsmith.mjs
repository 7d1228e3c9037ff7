import layouts from '@metalsmith/layouts'
import markdown from '@metalsmith/markdown'
import permalinks from '@metalsmith/permalinks'
import Metalsmith from 'metalsmith'

const addExtension = (files) => {
  for (const file of Object.values(files)) file.layout = `${file.layout ?? 'default'}.njk`
}

await Metalsmith(process.cwd())
  .source('content')
  .destination(process.argv[2])
  .concurrency(200)
  .use(markdown())
  .use(permalinks({ slug: (text) => text }))
  .use(addExtension)
  .use(layouts({ directory: 'rival-templates', transform: 'nunjucks' }))
  .build()
