import { site } from 'penstock'

export default site({
  title: 'My manual',
  description: 'How to install and use the product.',
  // The number that starts a name orders the page, and stays out of its URL.
  stripPrefixes: true,
  logo: '/logo.svg',
  accent: '#5b45e0',
  links: [
    { title: 'Guide', url: '/start/' },
    { title: 'Reference', url: '/reference/' },
  ],
  // With an address, every link gets its path and the site gets a sitemap and an llms.txt.
  // url: 'https://example.org/docs/',
  // Once the project is in git, each page can link to its source and say when it last changed.
  // repository: 'https://github.com/me/my-manual',
  // editUrl: 'https://github.com/me/my-manual/edit/main/',
  // lastUpdated: true,
})
