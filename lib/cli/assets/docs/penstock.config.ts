import { site } from 'penstock'

export default site({
  title: 'My manual',
  description: 'How to install and use the product.',
  // The number that starts a name orders the page, and stays out of its URL.
  stripPrefixes: true,
  // With an address, every link gets its path and the site gets a sitemap.
  // url: 'https://example.org/docs/',
})
