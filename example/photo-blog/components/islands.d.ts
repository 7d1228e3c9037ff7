import 'preact'

declare module 'preact' {
  interface Attributes {
    'client:load'?: boolean
    'client:idle'?: boolean
    'client:visible'?: boolean
  }
}
