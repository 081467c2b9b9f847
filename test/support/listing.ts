/** A grammar that derives `true` and these properties. */
export function listing(...properties: readonly string[]): string {
  return `(grammar ((B Bool)) ((B Bool (true ${properties.join(' ')}))))`;
}
