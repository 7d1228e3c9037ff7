import type { MenusState } from '../../middlewares/navigation/menus.js'
import type { TaxonomiesState } from '../../middlewares/taxonomies.js'
import type { StringsState } from '../pages/translate.js'
import type { ThemeSettings } from './settings.js'

/** What the theme reads of the state. */
export interface ThemeState extends TaxonomiesState, MenusState, StringsState {
  data?: Record<string, unknown>
  themeFiles?: { stylesheet: string; script: string; icon: string }
  themeSettings?: ThemeSettings & { landingHtml: boolean }
  /** The date of the last commit of each page's file. */
  themeHistory?: Record<string, string>
}
