import { atomicDenial, denial, fails } from './denial.js';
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

/** The rule of the user's grammar that each denied one comes from. */
const origins = new WeakMap<Rule, TermRule>();

/**
 * The problem as the search takes it, which always seeks strongest consequences. A property implies
 * the query just if its denial follows from the query's, so for implicants everything is denied:
 * the query, the grammar, what is known, and each property that is read.
 */
export function posed<P extends Problem & { parseProperty(text: string): Term }>(problem: P): P {
  if (problem.goal !== 'implicants') return problem;
  return {
    ...problem,
    goal: 'consequences',
    primal: problem,
    queries: [fails(conjunction(problem.queries))],
    known: problem.known.map((known) => ({ ...known, term: denial(known.term) })),
    grammar: deniedGrammar(problem.grammar),
    parseProperty: (text) => denial(problem.parseProperty(text)),
  };
}

/** The derivation in the user's grammar that one in the posed problem's stands for. */
export function original(derivation: Derivation): Derivation {
  const rule = origins.get(derivation.rule);
  return rule ? derive(rule, derivation.children.map(original)) : derivation;
}

/** It has a rule for each of the original's, with the same holes in the same order. */
function deniedGrammar(grammar: Grammar): Grammar {
  const denied = [new Map<Nonterminal, Nonterminal>(), new Map<Nonterminal, Nonterminal>()];
  const nonterminalFor = (source: Nonterminal, truth: boolean): Nonterminal => {
    const known = denied[Number(truth)].get(source);
    if (known) return known;
    const made: Nonterminal = { name: `${source.name} ≠ ${truth}`, sort: source.sort, rules: [] };
    denied[Number(truth)].set(source, made);
    for (const rule of source.rules as TermRule[]) {
      const counterpart = ruleFor(rule, truth);
      origins.set(counterpart, rule);
      made.rules.push(counterpart);
    }
    return made;
  };
  const ruleFor = (rule: TermRule, truth: boolean): TermRule => {
    // A hole that stands twice might have to be denied in one place only.
    const uses = holeUses(rule.body);
    if (new Set(uses).size < uses.length)
      return { ...rule, body: atomicDenial(rule.body, truth, rule.holes) };
    const holes = [...rule.holes];
    const deny = (index: number, inner: boolean): void => {
      holes[index] = nonterminalFor(rule.holes[index], inner);
    };
    return { ...rule, body: denial(rule.body, truth, { nonterminals: rule.holes, deny }), holes };
  };
  const start = nonterminalFor(grammar.start, true);
  return { start, nonterminals: [...reachableFrom(start)] };
}

function holeUses(term: Term): number[] {
  return term.kind === 'hole' ? [term.index] : term.args.flatMap(holeUses);
}
