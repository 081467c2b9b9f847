import { atomicComplement, complement, fails } from './complement.js';
import {
  type Derivation,
  derive,
  type Grammar,
  type Nonterminal,
  type Rule,
  reachableFrom,
  type TermRule,
} from './grammar.js';
import type { Problem } from './problem.js';
import { conjunction, type Term } from './term.js';

/** The rule of the user's grammar that each complemented one comes from. */
const origins = new WeakMap<Rule, TermRule>();

/**
 * The problem as the search takes it, which always seeks strongest consequences. By contraposition,
 * a property implies the query just if its complement follows from the query's. So for implicants
 * all is complemented: the query, the grammar, what is known, and each property that is read. Each
 * derivation is mapped back by `original`, rule for rule.
 */
export function posed<P extends Problem & { parseProperty(text: string): Term }>(problem: P): P {
  if (problem.goal !== 'implicants') return problem;
  return {
    ...problem,
    goal: 'consequences',
    primal: problem,
    queries: [fails(conjunction(problem.queries))],
    known: problem.known.map((known) => ({ ...known, term: complement(known.term) })),
    grammar: complementedGrammar(problem.grammar),
    parseProperty: (text) => complement(problem.parseProperty(text)),
  };
}

/** The derivation in the user's grammar that one in the posed problem's stands for. */
export function original(derivation: Derivation): Derivation {
  const rule = origins.get(derivation.rule);
  return rule ? derive(rule, derivation.children.map(original)) : derivation;
}

/** It has a rule for each of the original's, with the same holes in the same order. */
function complementedGrammar(grammar: Grammar): Grammar {
  const complemented = [new Map<Nonterminal, Nonterminal>(), new Map<Nonterminal, Nonterminal>()];
  const nonterminalFor = (source: Nonterminal, truth: boolean): Nonterminal => {
    const known = complemented[Number(truth)].get(source);
    if (known) return known;
    const made: Nonterminal = { name: `${source.name} ≠ ${truth}`, sort: source.sort, rules: [] };
    complemented[Number(truth)].set(source, made);
    for (const rule of source.rules as TermRule[]) {
      const counterpart = ruleFor(rule, truth);
      origins.set(counterpart, rule);
      made.rules.push(counterpart);
    }
    return made;
  };
  const ruleFor = (rule: TermRule, truth: boolean): TermRule => {
    // A hole that stands twice might have to be complemented in one place only.
    const uses = holeUses(rule.body);
    if (new Set(uses).size < uses.length)
      return { ...rule, body: atomicComplement(rule.body, truth, rule.holes) };
    const holes = [...rule.holes];
    const onHole = (index: number, inner: boolean): void => {
      holes[index] = nonterminalFor(rule.holes[index], inner);
    };
    return {
      ...rule,
      body: complement(rule.body, truth, { nonterminals: rule.holes, onHole }),
      holes,
    };
  };
  const start = nonterminalFor(grammar.start, true);
  return { start, nonterminals: [...reachableFrom(start)] };
}

function holeUses(term: Term): number[] {
  return term.kind === 'hole' ? [term.index] : term.args.flatMap(holeUses);
}
