import type { Labels } from '../labels.js'

/** What the box's script makes, and hands to the dialog's. */
export interface View {
  dialog: HTMLDialogElement
  input: HTMLInputElement
  status: HTMLElement
  /** The button's data: the labels, and the name of the manifest. */
  settings: Labels & { index: string }
}

/** What the dialog's script exports. `attach` gives a function to call each time that the dialog opens. */
export interface DialogScript {
  attach(view: View): () => void
}
