import { jsonApi, site } from 'penstock'

// Each file under planets/<kind>/ becomes /api/<kind>/<name>.json, and each folder gets an index.json.
export default site({ title: 'Planets API' }).use(jsonApi('planets', { levels: ['kind'], groupBy: ['kind'] }))
