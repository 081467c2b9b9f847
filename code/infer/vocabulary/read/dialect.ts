import { tokensOf } from './tokens.js';

/**
 * `script` has a spelling that is never printed, such as `===` or `Math`. `printed` has none, and
 * a sign that JavaScript lacks. Any other text, such as `result > 0`, is `common` to both.
 */
export type Dialect = 'script' | 'printed' | 'common';

export const PRINTED_SIGN = /^([=≠≈≤≥∈∉⊆¬∧∨⇒⇔∀∃·×−π]|\.\.|\+\+|is|divides)$/;
const SCRIPT_SIGN = /^([=!]==?|[<>]=|&&|\|\||[!*]|\?\.|Math)$/;

export function dialectOf(text: string): Dialect {
  const signs = tokensOf(text)
    .filter(({ written }, i, all) => written !== 'is' || all[i - 1]?.written !== '.')
    .map(({ written }) => written);
  if (signs.some((sign) => SCRIPT_SIGN.test(sign))) return 'script';
  return signs.some((sign) => PRINTED_SIGN.test(sign)) ? 'printed' : 'common';
}
