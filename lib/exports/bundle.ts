export { assets, type AssetsOptions, type AssetsState } from '../../middlewares/assets.js'
export { bundle, type Bundle, type BundleOptions, type BundleStep } from '../../middlewares/bundle.js'
export {
  type ApiGroup,
  type ApiItem,
  type ApiParser,
  jsonApi,
  type JsonApiOptions,
} from '../../middlewares/json-api.js'
