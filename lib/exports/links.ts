export { baseUrl } from '../../middlewares/base-url.js'
export { checkLinks, type CheckLinksOptions } from '../../middlewares/check-links.js'
export { socialTags } from '../../middlewares/social-tags.js'
