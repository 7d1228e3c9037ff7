// The theme's script. Pages can be read and navigated without it; it adds only comforts.
import './styles/index.css'
import { addCopyButtons } from './copy.js'
import { followScroll, linkHeadings } from './headings.js'
import { closeMenusOnLeave, showCurrentPage } from './menus.js'
import { applyScheme, connectSwitch } from './scheme.js'
import { focusScrollers } from './scrollers.js'
import { makeTabs } from './tabs.js'

const { copy = '', copied = '' } = document.currentScript?.dataset ?? {}

document.documentElement.classList.add('js')
applyScheme()
document.addEventListener('DOMContentLoaded', () => {
  connectSwitch()
  showCurrentPage()
  closeMenusOnLeave()
  makeTabs()
  addCopyButtons(copy, copied)
  linkHeadings()
  followScroll()
  focusScrollers()
})
