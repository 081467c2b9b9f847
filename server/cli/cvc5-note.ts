import { HOW_TO_ADD_CVC5 } from '../options.js';

/** Says how to add cvc5, unless the user has turned it off. */
export function noteMissingCvc5(): void {
  if (process.env.TIGHTSPEC_CVC5 === 'off') return;
  console.error(
    `tightspec: running without cvc5, which is optional; to add it, ${HOW_TO_ADD_CVC5}`,
  );
}
