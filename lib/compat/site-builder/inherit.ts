import { PenstockError } from '../../contracts/error.js'
import { isObject, merge } from './merge.js'
import type { Template } from './types.js'

/** A template as it was written. */
export interface TemplateSource {
  template: Template
  file: string | undefined
}

/** Finds the template that `from` extends. */
export type FindBase = (
  id: string,
  from: TemplateSource,
) => Promise<TemplateSource | undefined> | TemplateSource | undefined

/** A template with all that it inherits, and the templates that it is made of, itself first. */
export async function inherit(
  source: TemplateSource,
  findBase: FindBase,
): Promise<{ template: Template; chain: TemplateSource[] }> {
  if (!isObject(source.template))
    throw new PenstockError('BAD_TEMPLATE', 'A template must be an object.', { file: source.file })
  const chain = [source]
  const ids: string[] = []
  for (let last = source; last.template.extends;) {
    const id = String(last.template.extends)
    const place = { file: last.file }
    const base = await findBase(id, last)
    if (!base)
      throw new PenstockError(
        'UNKNOWN_TEMPLATE',
        `There is no template "${id}" to extend. Correct the name, or add templates/${id}.json.`,
        place,
      )
    if (ids.includes(id) || chain.includes(base)) {
      const cycle = [...chain, base].map(({ file, template }) => file ?? template.id ?? id).join(' → ')
      throw new PenstockError(
        'CYCLE',
        `These templates extend each other in a cycle: ${cycle}. Remove one "extends".`,
        place,
      )
    }
    ids.push(id)
    chain.push((last = base))
  }
  const merged = chain.reduceRight<Template>((base, { template }) => merge(base, template, joinLists), {})
  const { id, type, excluded } = source.template
  return { template: { ...merged, id, type, excluded }, chain }
}

function joinLists(base: unknown[], child: unknown[]): unknown[] {
  const inherited = new Set(base)
  return [...base, ...child.filter((item) => typeof item !== 'string' || !inherited.has(item))]
}
