/** Where a function comes from: a module of the project, by its absolute path, and the name of the export. */
export interface Export {
  file: string
  name: string
}

const exporters = new WeakMap<object, Export>()

/** Notes the functions that a module exports. Modules finish after their imports, so the first to do so defined it. */
export function noteExports(file: string, exports: object): void {
  for (const name of Reflect.ownKeys(exports)) {
    try {
      const value: unknown = Reflect.get(exports, name)
      if (typeof value === 'function' && !exporters.has(value)) exporters.set(value, { file, name: String(name) })
    } catch {
      // In a cycle, a name that is passed on may have no value yet. Its own module notes it.
    }
  }
}

/** The ES module that exports a function, among those that `ProjectModules` has run. */
export function moduleExportOf(value: unknown): Export | undefined {
  return typeof value === 'function' ? exporters.get(value) : undefined
}
