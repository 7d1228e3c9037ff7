import path from 'node:path'

const EDITOR_FILE = /^(\..*\.sw[a-px]|\.#.*|#.*#|.*~|4913|.*___jb_\w+___|\.DS_Store|\.goutputstream-.*)$/

/** Whether a file is named as those are that editors make for a moment, while they save another. */
export function isEditorFile(file: string): boolean {
  return EDITOR_FILE.test(path.basename(file))
}
