import {
  type ConstantRule,
  cached,
  cartesian,
  countDerivations,
  type Derivation,
  definitionsUsedBy,
  derive,
  fillHoles,
  type Grammar,
  holeTerm,
  isRecursive,
  listDerivations,
  type Nonterminal,
  type Sort,
  subterms,
  type Term,
  type TermRule,
} from '../../language/index.js';

const MOST_INLINED = 5000;

/** A question that has no text in the language at hand. The message says why. */
export class Inexpressible extends Error {}

/**
 * A nonterminal of a grammar over Bool, Int and bit-vectors only. Whatever else the user's rules
 * say is inside features: terms without holes, such as `x` or `(len l)`, that an example gives
 * a value. It derives the same terms as the user's nonterminal.
 */
export interface ScalarNonterminal {
  readonly index: number;
  readonly sort: Sort;
  readonly productions: Production[];
  readonly constants: readonly ConstantRule[];
}

export interface Production {
  /** Made of `features`, holes, literals and scalar operations. */
  readonly body: Term;
  readonly features: readonly Term[];
  readonly holes: readonly ScalarNonterminal[];
  /** The derivation in the user's grammar, given one for each hole. */
  derive(children: readonly Derivation[]): Derivation;
}

export interface ScalarGrammar {
  /** The start comes first. */
  readonly nonterminals: readonly ScalarNonterminal[];
  readonly features: readonly Term[];
}

/** Throws `Inexpressible` if a hole that must be inlined derives too many terms. */
export function scalarGrammar({ start }: Grammar): ScalarGrammar {
  const lowered = new Map<Nonterminal, ScalarNonterminal>();
  const lower = (nonterminal: Nonterminal): ScalarNonterminal =>
    cached(lowered, nonterminal, () => {
      const constants = nonterminal.rules.filter((rule) => rule.kind === 'constant');
      return { index: lowered.size, sort: nonterminal.sort, productions: [], constants };
    });
  lower(start);
  let inlinedCount = 0;
  for (const [{ rules }, { productions }] of lowered) {
    for (const rule of rules.filter((r) => r.kind === 'term')) {
      const inlined = holesToInline(rule);
      if (inlined.length > 0) {
        inlinedCount += inlined.reduce((n, i) => n * countDerivations(rule.holes[i]), 1);
      }
      if (inlinedCount > MOST_INLINED) {
        throw new Inexpressible('the grammar has too many terms over datatypes or recursion');
      }
      for (const choice of cartesian(inlined.map((i) => listDerivations(rule.holes[i])))) {
        productions.push(instance(rule, new Map(inlined.map((i, n) => [i, choice[n]])), lower));
      }
    }
  }
  const nonterminals = [...lowered.values()];
  const features = nonterminals.flatMap((n) => n.productions.flatMap((p) => p.features));
  return { nonterminals, features: [...new Set(features)] };
}

/** The features that a nonterminal's value can depend on. */
export function featuresUnder(root: ScalarNonterminal): Term[] {
  const below = new Set([root]);
  for (const { productions } of below)
    for (const hole of productions.flatMap((p) => p.holes)) below.add(hole);
  return [...new Set([...below].flatMap((n) => n.productions.flatMap((p) => p.features)))];
}

function instance(
  rule: TermRule,
  inlined: ReadonlyMap<number, Derivation>,
  lower: (nonterminal: Nonterminal) => ScalarNonterminal,
): Production {
  const kept = [...rule.holes.keys()].filter((i) => !inlined.has(i));
  const fillings = rule.holes.map(
    ({ sort }, i) => inlined.get(i)?.term ?? holeTerm(kept.indexOf(i), sort),
  );
  const body = fillHoles(rule.body, fillings);
  return {
    body,
    features: [...new Set(opaqueParts(body))],
    holes: kept.map((i) => lower(rule.holes[i])),
    derive: (children) =>
      derive(
        rule,
        rule.holes.map((_, i) => inlined.get(i) ?? children[kept.indexOf(i)]),
      ),
  };
}

function holesToInline({ body, holes }: TermRule): number[] {
  const inside = [...subterms(...opaqueParts(body))];
  return [...holes.keys()].filter(
    (i) => holes[i].sort.kind === 'data' || inside.some((t) => t.kind === 'hole' && t.index === i),
  );
}

/** The outermost parts that are not scalar operations. No binder is above them, so they are closed. */
function opaqueParts(term: Term): Term[] {
  if (term.kind === 'literal' || term.kind === 'hole') return [];
  const isOperation =
    term.kind === 'operator' ||
    (term.kind === 'call' && ![...definitionsUsedBy(term)].some(isRecursive));
  const isScalar = isOperation && term.args.every((arg) => arg.sort.kind !== 'data');
  return isScalar ? term.args.flatMap(opaqueParts) : [term];
}
