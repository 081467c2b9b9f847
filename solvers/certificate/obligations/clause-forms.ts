import {
  cached,
  countDerivations,
  type Derivation,
  disjunctsOf,
  type Grammar,
  holeIndices,
  inlineSource,
  listDerivations,
  type Nonterminal,
  not,
  type Signed,
  type Term,
  type TermRule,
} from '../../../language/index.js';

const MOST_ATOMS = 30_000;

/** The atoms that can stand at some places of a clause. */
export type AtomList = readonly Term[];

/** The clauses with at least one atom of each list, and at most so many. `Infinity` allows none too. */
export type ClauseForm = ReadonlyMap<AtomList, number>;

/**
 * Forms such that each property of the grammar is a conjunction of their clauses, unless the atoms
 * are too many to list. If the start is not recursive, the clauses are just the properties.
 */
export function clauseFormsOf({ start }: Grammar): ClauseForm[] | undefined {
  const sources = [new Map<object, AtomList>(), new Map<object, AtomList>()];
  const derivations = new Map<Nonterminal, Derivation[]>();
  const forms: ClauseForm[] = [];
  /** The lists that a recursion can add to a clause, again and again. */
  const repeated = new Set<AtomList>();
  let isBranching = false;
  let count = 0;
  for (const rule of start.rules) {
    if (rule.kind !== 'term') return undefined;
    for (const disjuncts of clausesOf(rule, start)) {
      const form = new Map<AtomList, number>();
      let recursions = 0;
      for (const { term, negated } of disjuncts) {
        const source = term.kind === 'hole' ? rule.holes[term.index] : inlineSource(term, rule);
        if (source === start && !negated) {
          recursions++;
          continue;
        }
        const known = sources[Number(negated)];
        if (!known.has(source)) count += countDerivations(source);
        if (count > MOST_ATOMS) return undefined;
        const atoms = cached(known, source, () =>
          listDerivations(source, derivations).map((one) => (negated ? not(one.term) : one.term)),
        );
        form.set(atoms, (form.get(atoms) ?? 0) + 1);
      }
      if (recursions === 0) forms.push(form);
      else for (const atoms of form.keys()) repeated.add(atoms);
      isBranching ||= recursions > 1;
    }
  }
  for (const form of isBranching ? forms : []) for (const atoms of form.keys()) repeated.add(atoms);
  const unlimited = [...repeated].map((atoms) => [atoms, Infinity] as const);
  return widestOf(forms.map((form) => new Map([...form, ...unlimited])));
}

/** A rule as a conjunction of disjunctions. Only a recursive rule is split into its conjuncts. */
function clausesOf({ body, holes }: TermRule, start: Nonterminal): Signed[][] {
  const whole = [{ term: body, negated: true }];
  const denials = holes.includes(start) ? disjunctsOf(body, true) : whole;
  return denials.map(({ term, negated }) => {
    const disjuncts = disjunctsOf(term, !negated);
    const used = disjuncts.flatMap((disjunct) => holeIndices(disjunct.term));
    // Disjuncts that share a hole cannot be chosen apart.
    return new Set(used).size < used.length ? [{ term, negated: !negated }] : disjuncts;
  });
}

/** A clause may repeat an atom, so a form with more places has the clauses of one with fewer. */
function widestOf(forms: readonly ClauseForm[]): ClauseForm[] {
  const isWithin = (a: ClauseForm, b: ClauseForm): boolean =>
    a.size === b.size && [...a].every(([atoms, places]) => places <= (b.get(atoms) ?? 0));
  return forms.filter(
    (form, i) =>
      !forms.some((other, j) => isWithin(form, other) && (j < i || !isWithin(other, form))),
  );
}
