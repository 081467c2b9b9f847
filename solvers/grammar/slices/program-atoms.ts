// The atoms that compare the program's own bit-vector terms. Arithmetic that wraps around has no
// linear forms, so a term's derivation is sought by observational equivalence.

import {
  admitsConstant,
  apply,
  bySimplicity,
  type ConstantRule,
  cached,
  countDerivations,
  type Derivation,
  derive,
  type Example,
  freeVariables,
  type Integer,
  Integers,
  isApplicationOf,
  listDerivations,
  literal,
  type Nonterminal,
  type Problem,
  type Sort,
  subterms,
  type Term,
  visibleVariables,
} from '../../../language/index.js';
import { product, spread } from '../../../search/lists.js';
import type { Pool } from '../../checker/pool/pool.js';

const TESTS = 24;
const MOST_OF_A_KIND = 20;
/** The most derivations that are tried for one term, or made of one rule. */
const MOST_TRIED = 4_000;

export class ProgramAtoms {
  private readonly matches = new Map<Term, Map<Nonterminal, Derivation[]>>();
  private readonly tests: readonly Example[];

  constructor(private readonly pool: Pool) {
    this.tests = spread(pool.entries, TESTS).map(({ example }) => example);
  }

  /** Each rule of a nonterminal of atoms, applied to the operands that the grammar can write. */
  of(
    source: Nonterminal,
    operands: readonly Term[],
    callers: readonly Nonterminal[] = [],
  ): Derivation[] {
    if (callers.includes(source)) return [];
    return this.applications(source, (hole) =>
      hole.sort.kind === 'bool'
        ? this.of(hole, operands, [...callers, source])
        : [...new Set(operands.flatMap((operand) => this.derivationOf(operand, hole)))],
    );
  }

  /** The simplest derivation that agrees with the term on the tests, if one is found. */
  private derivationOf(term: Term, source: Nonterminal): Derivation[] {
    const known = cached(this.matches, term, () => new Map<Nonterminal, Derivation[]>());
    return cached(known, source, () => {
      // A nonterminal may lead back to itself.
      known.set(source, []);
      const { judge } = this.pool;
      const values = this.tests.map((example) => judge.evaluate(term, example));
      const agrees = ({ term: other }: Derivation): boolean =>
        other.sort === term.sort &&
        this.tests.every((example, i) => judge.evaluate(other, example) === values[i]);
      const candidates = this.candidates(term, source).filter(agrees);
      return candidates.sort((a, b) => bySimplicity(a.term, b.term)).slice(0, 1);
    });
  }

  /** All the derivations with the term's own constants if they are few, and else those that follow its shape. */
  private candidates(term: Term, source: Nonterminal): Derivation[] {
    const parts = [...subterms(term)];
    const negates = parts.some((p) => isApplicationOf(p, 'bvsub') || isApplicationOf(p, 'bvneg'));
    const numbers = [0n, 1n, ...numbersIn(parts)].flatMap((n) => (negates ? [n, -n] : [n]));
    const constants = (rule: ConstantRule) =>
      valuesOf(numbers, rule.sort).filter((value) => admitsConstant(rule, value));
    const isSmall = (one: Nonterminal) =>
      countDerivations(one, new Set(numbers).size) <= MOST_TRIED;
    const listed = (one: Nonterminal) => listDerivations(one, new Map(), constants);
    if (isSmall(source)) return listed(source);
    const leaves = { ...source, rules: source.rules.filter(({ kind }) => kind === 'constant') };
    return [
      ...listed(leaves),
      ...this.applications(source, (hole) =>
        isSmall(hole)
          ? listed(hole)
          : [term, ...term.args].flatMap((part) => this.derivationOf(part, hole)),
      ),
    ];
  }

  private applications(source: Nonterminal, fillers: (hole: Nonterminal) => Derivation[]) {
    return source.rules.flatMap((rule) => {
      if (rule.kind !== 'term') return [];
      const options = rule.holes.map(fillers);
      if (options.reduce((count, { length }) => count * length, 1) > MOST_TRIED) return [];
      return [...product(options)].map((children) => derive(rule, children));
    });
  }
}

/**
 * What to compare: first the variables, the terms of the query and constants near its own, and
 * then also the terms that turn `<`, `=` and `≠` into `≤`.
 */
export function operandLists(problem: Problem): Term[][] {
  const { queries, assumptions } = problem.primal ?? problem;
  const variables: Term[] = [...visibleVariables(problem)];
  const isOperand = (term: Term): boolean =>
    term.sort.kind === 'bitvec' && [...freeVariables(term)].every((v) => variables.includes(v));
  const parts = [...new Set([...variables, ...subterms(...queries, ...assumptions)])];
  const written = parts.filter(isOperand);
  const terms = written.filter(({ kind }) => kind !== 'literal');
  const constants = [...new Set(written.map(({ sort }) => sort))].flatMap((sort) => {
    const own = numbersIn(written.filter((term) => term.sort === sort));
    const near = [...own, 0n, 1n, ...own.flatMap((n) => [n + 1n, n - 1n]), -2n];
    return valuesOf(near, sort).map((value) => literal(value, sort));
  });
  const differences = parts
    .filter((term) => isApplicationOf(term, '=') || isApplicationOf(term, 'distinct'))
    .flatMap(({ args: [a, b] }) => (isOperand(a) && isOperand(b) ? apply('bvsub', [a, b]) : []));
  const successors = terms.map((term) => apply('bvadd', [term, literal(1, term.sort)]));
  const plain = [...terms.slice(0, MOST_OF_A_KIND), ...constants.slice(0, MOST_OF_A_KIND)];
  return [plain, [...plain, ...[...differences, ...successors].slice(0, MOST_OF_A_KIND)]];
}

function numbersIn(terms: readonly Term[]): bigint[] {
  return terms.flatMap((term) => (term.kind === 'literal' ? BigInt(term.value) : []));
}

/** Each once, and wrapped around if the sort does that. */
function valuesOf(numbers: readonly bigint[], sort: Sort): Integer[] {
  const wrapped = numbers.map((n) => (sort.kind === 'bitvec' ? BigInt.asUintN(sort.width, n) : n));
  return [...new Set(wrapped)].map((n) => Integers.integer(n));
}
