import { site } from 'penstock'

export default site({
  title: 'Low Light',
  description: 'Pictures from the ends of the day.',
  url: 'https://example.org/low-light/',
  collections: { posts: 'posts' },
})
