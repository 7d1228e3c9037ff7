import type { VNode } from 'preact'

/** A camera's settings. It has no state, so it needs no script. */
export default function Exposure({ aperture, seconds }: { aperture: number; seconds: number }): VNode {
  const time = seconds < 1 ? `1/${Math.round(1 / seconds)}` : seconds
  return (
    <span class="exposure">
      f/{aperture}, {time} s
    </span>
  )
}
