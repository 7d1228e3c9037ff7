import { site } from 'penstock'

export default site({
  title: 'My blog',
  description: 'Notes on what I make and learn.',
  logo: '/logo.svg',
  accent: '#b4400e',
  // With an address, the site also gets a feed, a sitemap and tags for link previews.
  // url: 'https://example.org/',
})
