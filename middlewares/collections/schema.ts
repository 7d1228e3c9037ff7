import { isRecord, joinErrors, type Page, parseDate, PenstockError, placeInPage } from '../../lib/plugin.js'

interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
}

interface Result {
  readonly value?: unknown
  readonly issues?: readonly Issue[] | undefined
}

/** A validator that follows Standard Schema, as those of Zod, Valibot and ArkType do. */
export interface Schema {
  readonly '~standard': { readonly validate: (value: unknown) => Result | Promise<Result> }
}

function keysOf({ path = [] }: Issue): PropertyKey[] {
  return Array.from(path, (part) => (typeof part === 'object' ? part.key : part))
}

/** Front matter keeps dates as text, so a schema that refuses the text is offered the page's `Date`. */
async function resultOf({ '~standard': standard }: Schema, { data, date }: Page): Promise<Result> {
  const result = await standard.validate(data)
  const isAboutDate = (issue: Issue): boolean => keysOf(issue)[0] === 'date'
  if (date === undefined || !result.issues?.some(isAboutDate)) return result
  const second = await standard.validate({ ...data, date })
  return second.issues?.some(isAboutDate) ? result : second
}

function faultOf(issue: Issue, page: Page, position: number, collection: string): PenstockError {
  const keys = keysOf(issue)
  const what = keys.length > 0 ? `The field "${keys.map(String).join('.')}"` : 'The data'
  const whose = page.file === undefined ? ` of item ${position + 1}${page.title && ` ("${page.title}")`}` : ''
  const reason = `${what}${whose} does not fit the schema of the collection "${collection}": ${issue.message}`
  return new PenstockError('BAD_FIELD', reason, placeInPage(page, keys))
}

/** Checks each page's data, and lays what the schema gives back, such as defaults, over it. Reports every fault. */
export async function validate(
  pages: readonly Page[],
  schema: Schema,
  collection: string,
  timeZone: string | undefined,
): Promise<void> {
  if (typeof schema['~standard']?.validate !== 'function') {
    const reason = `The schema of the collection "${collection}" is not a Standard Schema. Give one such as z.object({ … }).`
    throw new PenstockError('BAD_OPTION', reason)
  }
  const faults: PenstockError[] = []
  for (const [position, page] of pages.entries()) {
    const { value, issues } = await resultOf(schema, page)
    if (issues) faults.push(...issues.map((issue) => faultOf(issue, page, position, collection)))
    else if (isRecord(value)) {
      if (typeof value.title === 'string') page.title = value.title
      if (value.date != null) page.date ??= parseDate(value.date, () => placeInPage(page, 'date'), timeZone)
      page.data = { ...page.data, ...value }
    }
  }
  const distinct = new Map(faults.map((fault) => [fault.message, fault]))
  if (distinct.size > 0) throw joinErrors([...distinct.values()])
}
