import { site } from 'penstock'

export default site({
  title: 'My manual',
  description: 'How to install and use the product.',
  // With an address, every link gets its path and the site gets a sitemap.
  // url: 'https://example.org/docs/',
})
