import fs from 'node:fs'
import path from 'node:path'
import { contentFolders } from '../conventions/folders.js'
import type { From } from '../conventions/names.js'
import { findTool, recognise } from '../conventions/recognise.js'
import { isPageFile, pathWithin } from '../read/names.js'
import { walk } from '../read/walk.js'
import { isConfigured } from '../site/load.js'
import type { Site } from './site.js'

/** The name of the file that describes an area's collections. */
export const SCHEMA_NAME = '.vaneellarc'

/** The tools that publish the files beside their pages at the same paths. */
const ROOTED_TOOLS: string[] = ['hugo', 'jekyll']
/** What other tools keep beside the pages when those are in the project's own folder. */
const TOOLS_OWN = ['_site', '_layouts', '_includes', '_sass', '_plugins', 'vendor', 'dist']

/** Where a project keeps what the editor works on. The paths are relative to it. */
export interface Folders {
  /** The folders that hold collections, the main one first. `.` is the project's own. */
  areas: string[]
  /** Folders inside those that are not content. */
  excluded: string[]
  /** The folder of files that are published as they are. */
  static: string
  /** Whether an entry names an image by the way to its file, and not by its address on the site. */
  hasRelativeImages: boolean
}

function ownAreas(): string[] {
  if (fs.existsSync('content')) return ['content', 'data'].filter((name) => fs.existsSync(name))
  const dataFiles =
    fs.existsSync('data') && !fs.existsSync(SCHEMA_NAME) ? [...walk('data', { followLinks: false })] : []
  return dataFiles.some(({ name }) => name === SCHEMA_NAME || isPageFile(name)) ? ['data'] : ['.']
}

async function toolFolders(tool: From): Promise<Folders | undefined> {
  const found = await contentFolders(tool)
  const pages = [...new Set(found?.pages)].filter((folder) => !path.isAbsolute(folder))
  if (pages[0] === undefined) return undefined
  const hasData = pathWithin('content', `${pages[0]}/`) !== undefined && fs.existsSync('data')
  const staticFolder = found?.static ?? 'static'
  return {
    areas: hasData ? [...pages, 'data'] : pages,
    excluded: [...TOOLS_OWN, staticFolder].filter((folder) => !pages.includes(folder)),
    static: staticFolder,
    hasRelativeImages: !ROOTED_TOOLS.includes(tool),
  }
}

/** A config may follow a tool's conventions. It is taken to do so if all of its pages are in that tool's folders. */
async function configuredFolders(site: Site): Promise<Folders | undefined> {
  const tool = findTool()
  const files = tool ? [...(await site.surveyRoutes()).routes.keys()] : []
  const folders = tool && files.length > 0 ? await toolFolders(tool.name) : undefined
  const isCovered = (file: string): boolean => Boolean(folders?.areas.some((area) => pathWithin(area, file)))
  return files.every(isCovered) ? folders : undefined
}

/** Finds the folders of the project in the current folder, which may be another tool's. */
export async function findFolders(site: Site, from: From | undefined): Promise<Folders> {
  const tool = recognise(from, isConfigured({}))
  const found = tool ? await toolFolders(tool.name) : from === undefined && (await configuredFolders(site))
  return found || { areas: ownAreas(), excluded: [], static: 'static', hasRelativeImages: false }
}
