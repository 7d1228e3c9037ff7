/** A template's text, and where it is saved. */
export interface TemplateSource {
  text: string
  file: string
  /** The line of the file on which the text starts. */
  line?: number | undefined
}
