import { cached } from '../collections.js';
import { Names } from '../core/names.js';
import type { Term, Variable } from '../core/term.js';
import { bindersOf, freeVariables, subterms } from '../core/traverse.js';

/**
 * The name to print for each variable of a term. Filling a hole can put a variable under a binder
 * of the same name; such a binder gets a number, so that the text means what the term does.
 */
export function binderNames(root: Term): (variable: Variable) => string {
  const all = [...subterms(root)];
  const variables = all.flatMap((t) => (t.kind === 'variable' ? [t] : bindersOf(t)));
  const names = new Names(
    variables.map((v) => v.name),
    '',
  );
  const renamed = new Map<Variable, string>();
  for (const term of all) {
    for (const binder of bindersOf(term)) {
      const bodies = term.kind === 'let' ? term.args.slice(-1) : term.args.slice(1);
      const hides = bodies
        .flatMap((body) => [...freeVariables(body)])
        .some((used) => used.name === binder.name && !bindersOf(term).includes(used));
      if (hides) cached(renamed, binder, () => names.fresh(binder.name));
    }
  }
  return (variable) => renamed.get(variable) ?? variable.name;
}
