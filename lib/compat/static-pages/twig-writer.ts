export { cli } from './twig-cli.js'
export { type Options, twigWriter, twigWriter as default } from './write-twig.js'
