const SVG = 'http://www.w3.org/2000/svg'

const PATHS = {
  all: 'M12 3 3 8l9 5 9-5zM3 12.5l9 5 9-5M3 16.5l9 5 9-5',
  bold: 'M7 5h6a3.5 3.5 0 0 1 0 7H7zM7 12h7a3.5 3.5 0 0 1 0 7H7z',
  branch: 'M6 3v12M18 9c0 5-4 9-9 9M3 18a3 3 0 1 0 6 0 3 3 0 0 0-6 0M15 6a3 3 0 1 0 6 0 3 3 0 0 0-6 0',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  close: 'M6 6l12 12M18 6 6 18',
  code: 'm8 7-5 5 5 5M16 7l5 5-5 5',
  down: 'M12 5v14m-6-6 6 6 6-6',
  file: 'M6 3h8l5 5v13H6zM14 3v5h5M9.5 13h6M9.5 17h6',
  folder: 'M3 5h6l2 3h10v11H3z',
  grid: 'M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z',
  heading: 'M6 5v14M18 5v14M6 12h12',
  history: 'M3 12a9 9 0 1 0 18 0 9 9 0 0 0-18 0M12 7v5l3.5 2',
  image: 'M3 5h18v14H3zM3 16l5-5 5 5 3-3 5 5M16 9h.01',
  italic: 'M10 5h8M6 19h8M14 5l-4 14',
  link: 'M9 7H7a5 5 0 0 0 0 10h2M15 7h2a5 5 0 0 1 0 10h-2M8 12h8',
  list: 'M9 6h11M9 12h11M9 18h11M4 6h.01M4 12h.01M4 18h.01',
  rename: 'M4 20h4L19 9l-4-4L4 16zM13 7l4 4',
  publish: 'M12 16V4m-5 5 5-5 5 5M4 15v5h16v-5',
  plus: 'M12 5v14M5 12h14',
  search: 'M4 11a7 7 0 1 0 14 0 7 7 0 0 0-14 0m17 10-5-5',
  table: 'M4 5h16v14H4zM4 10h16M4 14.5h16',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
  up: 'M12 19V5m-6 6 6-6 6 6',
  user: 'M8 8a4 4 0 1 0 8 0 4 4 0 0 0-8 0M4 21c0-8 16-8 16 0',
}

/** The name of an icon. */
export type IconName = keyof typeof PATHS

/** A line icon in the colour of the text, hidden from screen readers. */
export function icon(name: IconName): SVGElement {
  const image = document.createElementNS(SVG, 'svg')
  image.setAttribute('viewBox', '0 0 24 24')
  image.setAttribute('aria-hidden', 'true')
  image.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', PATHS[name])
  return image
}

/** The nearest of our icons to one that a schema names, such as `fa-user`. */
export function iconLike(name = ''): SVGElement {
  return icon(
    (['user', 'file', 'image', 'link', 'list', 'code'] as const).find((own) => name.includes(own)) ?? 'folder',
  )
}
