import type { VNode } from 'preact'
import { useState } from 'preact/hooks'

interface Photo {
  src: string
  caption: string
}

/** Shows one photo at a time. Until its script has run, the first is there as plain HTML. */
export default function Gallery({ photos }: { photos: Photo[] }): VNode {
  const [index, setIndex] = useState(0)
  const { src, caption } = photos[index]
  const step = (by: number) => setIndex((index + by + photos.length) % photos.length)
  return (
    <figure class="gallery">
      <img src={src} alt={caption} width={960} height={600} />
      <figcaption>
        <button onClick={() => step(-1)}>Previous</button>
        <span aria-live="polite">
          {caption} ({index + 1} of {photos.length})
        </span>
        <button onClick={() => step(1)}>Next</button>
      </figcaption>
    </figure>
  )
}
