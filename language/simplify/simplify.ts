import { cached } from '../collections.js';
import { comparisonOf } from '../core/comparison.js';
import type { Problem } from '../core/problem.js';
import {
  type Application,
  literal,
  not,
  quantifierOf,
  type Term,
  type TermOf,
  testTerm,
} from '../core/term.js';
import { binaryForm, withArgs } from '../core/traverse.js';
import { Evaluator } from '../evaluate/evaluator.js';
import { simplifyComparison } from './comparisons.js';
import { Facts } from './facts.js';
import { withImplications } from './implications.js';
import { sumOf, sumTerm } from './linear.js';
import { junction, negation } from './logic.js';

const LINEAR = new Set(['+', '-', '*', 'bvadd', 'bvsub', 'bvneg', 'bvmul']);

/** A term that reads better and has the same outcome on every example, undefined ones included. */
export function simplify(root: Term, problem: Problem): Term {
  const facts = new Facts(root, problem);
  const done = new Map<Term, Term>();
  const visit = (term: Term): Term =>
    cached(done, term, () => simplifyTop(withArgs(term, term.args.map(visit)), facts));
  // An implicant is a condition, and reads badly with an implication inside.
  return problem.goal === 'implicants' ? visit(root) : withImplications(visit(root), facts);
}

/** The arguments are simplified already. */
function simplifyTop(term: Term, facts: Facts): Term {
  if (term.kind === 'operator') return simplifyApplication(term, facts);
  if (term.kind === 'test') return simplifyTest(term);
  const quantifier = quantifierOf(term);
  if (!quantifier) return term;
  const [collection, body] = term.args;
  const isVacuous = body.kind === 'literal' && body.value === (quantifier === 'forall');
  return isVacuous && facts.isTotal(collection) ? body : term;
}

function simplifyApplication(term: Application, facts: Facts): Term {
  const { args, sort } = term;
  const { name, arity } = term.operator;
  if (LINEAR.has(name)) {
    const sum = sumOf(facts, term);
    return sum ? sumTerm(sum, sort) : term;
  }
  if (args.every(({ kind }) => kind === 'literal')) {
    const value = new Evaluator().compile(term, [])([]);
    if (value !== undefined && typeof value !== 'object') return literal(value, sort);
  }
  if (name === 'not') return negation(args[0]);
  if (name === 'and' || name === 'or') return junction(name, args, facts);
  if (name === '=>') {
    return junction('or', [...args.slice(0, -1).map(negation), ...args.slice(-1)], facts);
  }
  if (name === 'ite') return simplifyChoice(term, facts);
  const comparison = comparisonOf(term);
  if (comparison) return simplifyComparison(comparison, facts);
  // A chain is undefined if any operand is, even where a conjunction of its links is false.
  if (arity !== 'chain' || !facts.isTotal(term)) return term;
  const links = binaryForm(term).args.map((link) => simplifyTop(link, facts));
  return junction('and', links, facts);
}

function simplifyChoice(term: Application, facts: Facts): Term {
  const [test, yes, no] = term.args;
  if (test.kind === 'literal') return test.value ? yes : no;
  if (facts.shapeOf(yes) === facts.shapeOf(no)) return facts.isTotal(test) ? yes : term;
  if (yes.kind !== 'literal' || no.kind !== 'literal' || term.sort !== test.sort) return term;
  return yes.value ? test : negation(test);
}

/** Of two constructors, tests name the one without fields: `l ≠ []`. */
function simplifyTest(term: TermOf<'test'>): Term {
  const { tag, args } = term;
  const others = tag.datatype.constructors.filter((other) => other !== tag);
  const isOpposite = tag.fields.length > 0 && others.length === 1 && others[0].fields.length === 0;
  return isOpposite ? not(testTerm(others[0], args[0])) : term;
}
