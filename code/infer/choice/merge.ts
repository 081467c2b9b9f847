import { BOOLEAN } from '../../frontend/signature/shape.js';
import {
  applied,
  apply,
  conjunction,
  conjunctsOf,
  constant,
  type Expression,
  isAlike,
  isUseOf,
  negation,
  priced,
  tryApply,
  type WordApplication,
} from '../vocabulary/expression.js';
import { W } from '../vocabulary/table.js';
import { isNumeric } from '../vocabulary/types.js';

/** The same conjunction in fewer lines: two bounds as one, two halves as `⇔`, two cases as one. */
export function merged(properties: readonly Expression[]): Expression[] {
  for (const [i, a] of properties.entries()) {
    const halves = withConverses(a, properties);
    if (halves) return merged(halves);
    for (const [j, b] of properties.entries()) {
      const both = i === j ? undefined : joint(a, b);
      if (both) return merged(properties.with(Math.min(i, j), both).toSpliced(Math.max(i, j), 1));
    }
  }
  return properties.map(normalized);
}

/** `p ∧ q ⇒ r` with `r ⇒ p` and `r ⇒ q` is `r ⇔ p ∧ q`, and so is `p ⇒ (r ⇔ q)` with `r ⇒ p`. */
function withConverses(one: Expression, all: readonly Expression[]): Expression[] | undefined {
  if (!isUseOf(one, W.implies)) return undefined;
  const [cases, body] = one.args;
  const [flag, ...more] = isUseOf(body, W.iff) ? body.args : [body];
  const converses = conjunctsOf(cases).map((part) =>
    all.find(
      (other) =>
        isUseOf(other, W.implies) && isAlike(other.args[0], flag) && isAlike(other.args[1], part),
    ),
  );
  if (flag.kind !== 'name' || converses.includes(undefined)) return undefined;
  const whole = apply(W.iff, flag, conjunction([cases, ...more].flatMap(conjunctsOf)));
  return all
    .filter((other) => !converses.includes(other))
    .map((other) => (other === one ? whole : other));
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
  if (isUseOf(a, W.permutation) && isAlike(b, apply(W.equal, ...a.args.map(lengthOf)))) return a;
  const exact = isUseOf(b, W.implies) ? b.args[1] : b;
  if (isUseOf(a, W.near) && isAlike(apply(W.equal, ...a.args), exact)) return exact === b ? b : a;
  if (isUseOf(a, W.sorted) && isUseOf(b, W.descending) && isAlike(a.args[0], b.args[0]))
    return tryApply(W.allEqual, a.args);
  return chained(a, b);
}

function lengthOf(list: Expression): Expression {
  return apply(W.length, list);
}

const MIRRORS = new Map([
  [W.below, W.above],
  [W.above, W.below],
  [W.atMost, W.atLeast],
  [W.atLeast, W.atMost],
  [W.equal, W.equal],
  [W.unequal, W.unequal],
]);

function mirrored(comparison: Expression): Expression {
  const word = comparison.kind === 'application' && MIRRORS.get(comparison.word);
  return word ? priced(apply(word, ...comparison.args.toReversed()), comparison.cost) : comparison;
}

function chained(a: Expression, given: Expression): Expression | undefined {
  const b = isUseOf(given, W.atLeast, W.above) ? mirrored(given) : given;
  if (!isUseOf(a, W.atLeast, W.above) || !isUseOf(b, W.atMost, W.below)) return undefined;
  const [[middle, low], [again, high]] = [a.args, b.args];
  if (!isAlike(middle, again) || !isNumeric(middle.shape) || middle.uses === 0) return undefined;
  if (a.word === W.atLeast && b.word === W.atMost && isAlike(low, high))
    return apply(W.equal, middle, low);
  const chains = a.word === W.atLeast ? [W.within, W.fromAndBelow] : [W.aboveAndUpTo, W.between];
  return apply(chains[Number(b.word === W.below)], low, middle, high);
}

/** That a filter leaves something, or nothing, as a quantifier. */
function asSearch({ word, args: [size, zero] }: WordApplication): Expression | undefined {
  if (!zero || !isAlike(zero, constant(0)) || !isUseOf(size, W.length)) return undefined;
  const [kept] = size.args;
  if (!isUseOf(kept, W.filter)) return undefined;
  const some = applied(W.some, kept.args, BOOLEAN, kept.bound);
  if (word === W.equal) return negation(some);
  return word === W.above || word === W.unequal ? some : undefined;
}

/** Constants go to the right, and neighbouring bounds of a conjunction become one. */
export function normalized(root: Expression): Expression {
  if (root.kind !== 'application') return root;
  if (root.word === W.and) {
    const parts: Expression[] = [];
    for (const part of conjunctsOf(root).map(normalized)) {
      const last = parts.at(-1);
      const both = last && (chained(last, part) ?? chained(part, last));
      if (both) parts.pop();
      parts.push(both ?? part);
    }
    return priced(conjunction(parts), root.cost);
  }
  const own = { ...root, args: root.args.map(normalized) };
  if (own.word === W.truthy && isUseOf(own.args[0], W.length))
    return priced(apply(W.above, own.args[0], constant(0)), root.cost);
  const isDeniable = (one: Expression) =>
    isUseOf(one, W.member, W.not) || (isUseOf(one, W.above) && isUseOf(one.args[0], W.length));
  if (own.word === W.not && isDeniable(own.args[0]))
    return priced(negation(own.args[0]), root.cost);
  const search = asSearch(own);
  if (search) return priced(search, root.cost);
  return own.args[0]?.uses === 0 && own.args[1]?.uses ? mirrored(own) : own;
}
