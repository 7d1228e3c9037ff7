import { site } from 'penstock'

export default site({ title: 'Mill handbook', description: 'How to run and look after a small water turbine.' })
