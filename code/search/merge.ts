import {
  applied,
  apply,
  type Expression,
  isAlike,
  isUseOf,
  negation,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { isNumeric } from '../vocabulary/types.js';

/** The same conjunction in fewer lines: two bounds as one, two halves as `⇔`, two cases as one. */
export function merged(properties: readonly Expression[]): Expression[] {
  for (const [i, a] of properties.entries()) {
    for (const [j, b] of properties.entries()) {
      const both = i === j ? undefined : joint(a, b);
      if (both) return merged(properties.with(Math.min(i, j), both).toSpliced(Math.max(i, j), 1));
    }
  }
  return [...properties];
}

function joint(a: Expression, b: Expression): Expression | undefined {
  if (isUseOf(a, W.implies) && isUseOf(b, W.implies)) {
    const [[p, x], [q, y]] = [a.args, b.args];
    const both = isAlike(p, q) && joint(x, y);
    if (both) return apply(W.implies, p, both);
    const isConverse =
      (isAlike(p, y) && isAlike(q, x)) || (isAlike(negation(p), q) && isAlike(negation(x), y));
    if (isConverse && x.cost <= p.cost + 1 && !isUseOf(x, W.not, W.unequal))
      return apply(W.iff, x, p);
    if (isAlike(x, y) && p.cost + q.cost <= 8) return apply(W.implies, apply(W.or, p, q), x);
  }
  if (isUseOf(a, W.every) && isUseOf(b, W.every) && a.bound === b.bound) {
    const both = joint(a.args[1], b.args[1]);
    return both && applied(W.every, [a.args[0], both], a.shape, a.bound);
  }
  if (!isUseOf(a, W.atLeast, W.above) || !isUseOf(b, W.atMost, W.below)) return undefined;
  const [[middle, low], [again, high]] = [a.args, b.args];
  if (!isAlike(middle, again) || !isNumeric(middle.shape)) return undefined;
  if (a.word === W.atLeast && b.word === W.atMost && isAlike(low, high)) return apply(W.equal, middle, low);
const chains = a.word === W.atLeast ? [W.within, W.fromAndBelow] : [W.aboveAndUpTo, W.between];
  return apply(chains[Number(b.word === W.below)], low, middle, high);
}
