import { BOOL } from '../core/sort.js';
import { apply, isApplicationOf, type Term, type Variable, variable } from '../core/term.js';
import { subterms, withArgs } from '../core/traverse.js';
import {
  expectForm,
  expectNamed,
  expectSymbol,
  fail,
  type SExpression,
} from '../reader/expression.js';
import { type Context, withVariables } from './context.js';
import { readSort } from './sorts.js';
import { readTermOfSort } from './terms.js';

export interface Binding {
  readonly variable: Variable;
  readonly nameAt: SExpression;
  readonly sortAt: SExpression;
}

/**
 * Reads a query, with each `exists` replaced by its body. Its variables are then the caller's to
 * hide. That keeps the meaning only where a true body can do nothing but make the query true.
 */
export function readQuery(
  expression: SExpression,
  outer: Context,
): { query: Term; bindings: Binding[] } {
  const quantifiers = new Map<Term, { at: SExpression; bindings: Binding[] }>();
  const readExists = (at: SExpression, context: Context): Term => {
    const [, list, bodyAt] = expectForm(at, 3, '(exists ((NAME SORT) …) BODY)');
    const pairs = expectNamed(list, 'a list of variables', '(NAME SORT)');
    const bindings = pairs.map(([nameAt, sortAt]) => ({
      variable: variable(expectSymbol(nameAt), readSort(sortAt, context.scope)),
      nameAt,
      sortAt,
    }));
    const inner = withVariables(
      context,
      bindings.map((binding) => binding.variable),
    );
    const marked = apply('and', [readTermOfSort(bodyAt, inner, BOOL, 'the body of `exists`')]);
    quantifiers.set(marked, { at, bindings });
    return marked;
  };

  const bindings: Binding[] = [];
  const open = (term: Term): Term => {
    const quantifier = quantifiers.get(term);
    if (!quantifier)
      return withArgs(
        term,
        term.args.map((arg, i) => (isAffirmed(term, i) ? open(arg) : arg)),
      );
    bindings.push(...quantifier.bindings);
    return open(term.args[0]);
  };
  const query = open(readTermOfSort(expression, { ...outer, readExists }, BOOL, 'a query'));
  for (const term of quantifiers.size > 0 ? subterms(query) : []) {
    const misplaced = quantifiers.get(term)?.at;
    const places = 'under `and` and `or`, after `=>`, and in a branch or the body of a `let`';
    if (misplaced)
      fail(misplaced, 'unsupported', `in a query, \`exists\` may stand only ${places}`);
  }
  return { query, bindings };
}

function isAffirmed(term: Term, position: number): boolean {
  if (isApplicationOf(term, 'and') || isApplicationOf(term, 'or')) return true;
  if (isApplicationOf(term, 'ite') || term.kind === 'match') return position > 0;
  return (isApplicationOf(term, '=>') || term.kind === 'let') && position === term.args.length - 1;
}
