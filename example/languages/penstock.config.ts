import { site } from 'penstock'

export default site({
  url: 'https://example.org/',
  languages: ['en', 'de', 'ar'],
  defaultLanguage: 'en',
})
