/** Orders strings by their UTF-16 code units, which no locale changes. */
export function compareCodeUnits(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0
}
