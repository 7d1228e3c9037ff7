import { copy } from '../../middlewares/copy.js'
import { state } from '../../middlewares/state.js'
import * as transforms from '../../transforms/index.js'
import { writeFiles } from '../../writers/write-files.js'
import { Kit } from '../kit/kit.js'
import { addPage } from '../pages/add-page.js'
import { GENERATED_READER, generatedReader } from '../pages/list-html.js'
import { createReader } from '../pages/reader.js'

/** The package's main function. Its members are those that stakit's programs use. */
export interface Penstock {
  (): Kit
  new (): Kit
  state: typeof state
  copy: typeof copy
  writeFiles: typeof writeFiles
  transforms: typeof transforms
}

/** Makes a kit that by default is built to the folder which `outputFolder` then gives. */
export function createKit(outputFolder: () => string): Kit {
  return new Kit({
    writer: () => writeFiles(outputFolder()),
    readers: { [GENERATED_READER]: generatedReader },
    markdownReader: () => createReader({}),
    addPage,
  })
}

/** Makes a kit. It may be called with or without `new`. */
export const penstock = Object.assign(
  function penstock(): Kit {
    return createKit(() => 'public')
  },
  { state, copy, writeFiles, transforms },
) as Penstock
