import { site } from 'penstock'

export default site({
  title: 'My blog',
  description: 'Notes on what I make and learn.',
  // A date that starts a post's name, as in 2024-03-05-oslo.md, stays out of its URL.
  stripPrefixes: true,
  logo: '/logo.svg',
  accent: '#b4400e',
  // With an address, the site also gets a feed, a sitemap and tags for link previews.
  // url: 'https://example.org/',
})
