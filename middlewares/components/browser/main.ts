// Hydrates a page's islands. It is handed Preact, so that it shares one copy with them.
import type { ComponentType, VNode } from 'preact'

type Preact = Pick<typeof import('preact'), 'h' | 'hydrate' | 'options'>
type Loaders = Record<string, () => Promise<{ default: ComponentType }>>
type Props = Record<string, unknown>

const URL_PROPS = ['href', 'src', 'action', 'poster']

/** Starts each island of the page when its time comes. `root` is the site's base path, with a slash at the end. */
export function start(preact: Preact, loaders: Loaders, root: string): void {
  if (root !== '/') addBasePath(preact, root)
  customElements.define(
    'penstock-island',
    class extends HTMLElement {
      private isStarted = false

      async connectedCallback(): Promise<void> {
        const load = loaders[this.dataset.island ?? '']
        if (this.isStarted || load === undefined) return
        this.isStarted = true
        await whenDue(this)
        const { default: component } = await load()
        preact.hydrate(preact.h(component, propsOf(this), slotOf(preact, this)), this)
      }
    },
  )
}

/** The build puts the base path before the root-relative URLs that it renders, so the browser must do the same. */
function addBasePath({ options }: Preact, root: string): void {
  const earlier = options.vnode
  options.vnode = (element) => {
    const props = element.props as Props
    for (const name of typeof element.type === 'string' ? URL_PROPS : []) {
      const url = props[name]
      if (typeof url === 'string' && /^\/(?![/\\])/.test(url)) props[name] = root + url.slice(1)
    }
    earlier?.(element)
  }
}

function whenDue(island: HTMLElement): Promise<unknown> {
  return new Promise((resolve) => {
    const { when } = island.dataset
    // An element with no box of its own never intersects.
    const boxes = [...island.querySelectorAll(':not(penstock-slot, penstock-island, template)')]
    if (when === 'visible' && boxes.length > 0) {
      const observer = new IntersectionObserver((entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return
        observer.disconnect()
        resolve(undefined)
      })
      for (const box of boxes) observer.observe(box)
    } else if (when === 'idle') {
      const later = window.requestIdleCallback ?? setTimeout
      later(resolve)
    } else {
      resolve(undefined)
    }
  })
}

function propsOf({ dataset }: HTMLElement): Props {
  const props: Props = JSON.parse(dataset.props ?? '{}')
  for (const path of JSON.parse(dataset.dates ?? '[]') as string[][]) {
    const key = path.pop() as string
    const holder = path.reduce((object, step) => object[step] as Props, props)
    holder[key] = new Date(holder[key] as string)
  }
  return props
}

/** The island's children are HTML that the build made. They are in a template if the component did not show them. */
function slotOf({ h }: Preact, island: HTMLElement): VNode | undefined {
  const candidates = [...island.querySelectorAll('penstock-slot, template[data-slot]')]
  const slot = candidates.find((element) => element.closest('penstock-island') === island)
  if (slot === undefined) return undefined
  if (slot instanceof HTMLTemplateElement) slot.remove()
  return h('penstock-slot', { style: 'display:contents', dangerouslySetInnerHTML: { __html: slot.innerHTML } }) as VNode
}
