import { cached, cartesian } from '../collections.js';
import { add, type Integer, subtract } from './integer.js';
import type { Sort } from './sort.js';
import { literal, type Term } from './term.js';
import { rewrite } from './traverse.js';

export interface Nonterminal {
  readonly name: string;
  readonly sort: Sort;
  readonly rules: Rule[];
}

export interface TermRule {
  readonly kind: 'term';
  /** Its `hole` terms index `holes`. A spyro[SMT] rule may use a hole twice, or not at all. */
  readonly body: Term;
  readonly holes: readonly Nonterminal[];
}

/** Any Int or bit-vector literal between the ends, both included. An absent end is infinite. */
export interface ConstantRule {
  readonly kind: 'constant';
  readonly sort: Sort;
  readonly low?: Integer;
  readonly high?: Integer;
}

export type Rule = TermRule | ConstantRule;

/** Every nonterminal is reachable from the start, and every rule derives some term. */
export interface Grammar {
  readonly start: Nonterminal;
  readonly nonterminals: readonly Nonterminal[];
}

/** A term together with the evidence that the grammar derives it. */
export interface Derivation {
  readonly rule: Rule;
  readonly children: readonly Derivation[];
  readonly term: Term;
}

export function holesOf(rule: Rule): readonly Nonterminal[] {
  return rule.kind === 'term' ? rule.holes : [];
}

export function fillHoles(body: Term, terms: readonly Term[]): Term {
  return rewrite(body, (subterm) => (subterm.kind === 'hole' ? terms[subterm.index] : undefined));
}

export function derive(rule: TermRule, children: readonly Derivation[]): Derivation {
  const terms = children.map((child) => child.term);
  return { rule, children, term: fillHoles(rule.body, terms) };
}

export function deriveConstant(rule: ConstantRule, value: Integer): Derivation {
  return { rule, children: [], term: literal(value, rule.sort) };
}

export function admitsConstant({ low, high }: ConstantRule, value: Integer): boolean {
  return (low === undefined || low <= value) && (high === undefined || value <= high);
}

/** The nonterminals that derivations from `root` can pass through, `root` first. */
export function reachableFrom(root: Nonterminal): Set<Nonterminal> {
  const found = new Set([root]);
  for (const { rules } of found) for (const hole of rules.flatMap(holesOf)) found.add(hole);
  return found;
}

export function ruleBodies(nonterminals: Iterable<Nonterminal>): Term[] {
  const rules = [...nonterminals].flatMap((nonterminal) => nonterminal.rules);
  return rules.flatMap((rule) => (rule.kind === 'term' ? [rule.body] : []));
}

/** A derivation of the least height for each nonterminal that has one. */
export function shortestDerivations(
  nonterminals: readonly Nonterminal[],
): Map<Nonterminal, Derivation> {
  const found = new Map<Nonterminal, Derivation>();
  for (let before = -1; found.size > before; ) {
    before = found.size;
    const lower = new Map(found);
    for (const nonterminal of nonterminals.filter((n) => !lower.has(n))) {
      const rule = nonterminal.rules.find((r) => holesOf(r).every((hole) => lower.has(hole)));
      if (rule?.kind === 'constant') {
        const value = admitsConstant(rule, 0) ? 0 : (rule.low ?? rule.high ?? 0);
        found.set(nonterminal, deriveConstant(rule, value));
      } else if (rule) {
        const children = rule.holes.map((hole) => lower.get(hole) as Derivation);
        found.set(nonterminal, derive(rule, children));
      }
    }
  }
  return found;
}

export function countConstants({ low, high }: ConstantRule): number {
  return low === undefined || high === undefined ? Infinity : Number(subtract(high, low)) + 1;
}

/** How many derivations a nonterminal has, as a float: `Infinity` if it is recursive. */
export function countDerivations(root: Nonterminal, mostConstants = Infinity): number {
  const counts = new Map<Nonterminal, number>();
  const ofRule = (rule: Rule): number =>
    rule.kind === 'term'
      ? rule.holes.reduce((product, hole) => product * of(hole), 1)
      : Math.min(mostConstants, countConstants(rule));
  const of = (nonterminal: Nonterminal): number =>
    cached(counts, nonterminal, () => {
      counts.set(nonterminal, Infinity);
      return nonterminal.rules.reduce((sum, rule) => sum + ofRule(rule), 0);
    });
  return of(root);
}

/** `rule` admits few constants. */
export function constantsOf(rule: ConstantRule): Integer[] {
  return Array.from({ length: countConstants(rule) }, (_, i) => add(rule.low ?? 0, i));
}

/** Every derivation of a finite nonterminal with the given constants. `known` shares the lists among calls. */
export function listDerivations(
  nonterminal: Nonterminal,
  known = new Map<Nonterminal, Derivation[]>(),
  constants = constantsOf,
): Derivation[] {
  return cached(known, nonterminal, () =>
    nonterminal.rules.flatMap((rule) => {
      if (rule.kind === 'constant')
        return constants(rule).map((value) => deriveConstant(rule, value));
      const options = rule.holes.map((hole) => listDerivations(hole, known, constants));
      return cartesian(options).map((children) => derive(rule, children));
    }),
  );
}

/** The rule with these holes filled. The others do not matter, and get their nonterminal's filler. */
export function deriveFilled(
  rule: TermRule,
  filled: ReadonlyMap<number, Derivation>,
  fillers: ReadonlyMap<Nonterminal, Derivation>,
): Derivation {
  const children = rule.holes.map((hole, i) => (filled.get(i) ?? fillers.get(hole)) as Derivation);
  return derive(rule, children);
}
