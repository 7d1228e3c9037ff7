/** The kinds of a widget's input. */
export const InputDefinitionType = {
  Text: 'text',
  Html: 'html',
  Markdown: 'markdown',
  Number: 'number',
  Code: 'code',
  Image: 'image',
  Video: 'video',
  Audio: 'audio',
  File: 'file',
  Font: 'font',
  Pdf: 'pdf',
  Icon: 'icon',
  Embed: 'embed',
  Favicon: 'favicon',
  Email: 'email',
  Password: 'password',
  Url: 'url',
  Tel: 'tel',
  Color: 'color',
  Date: 'date',
  DateTimeLocal: 'datetime-local',
  Month: 'month',
  Time: 'time',
  Week: 'week',
  Textarea: 'textarea',
  Boolean: 'boolean',
  Options: 'options',
  Group: 'group',
  List: 'list',
} as const

/** One of the kinds of input. */
export type InputDefinitionType = (typeof InputDefinitionType)[keyof typeof InputDefinitionType]

/** One input of a widget, with its default value. */
export interface InputDefinition<Value = unknown> {
  type: InputDefinitionType
  readonly?: boolean
  name?: string
  value?: Value
  label?: string
  dir?: string
  description?: string
  /** The members of a group, the items of a list, or the choices of `options`. */
  definitions?: InputDefinition[]
}
