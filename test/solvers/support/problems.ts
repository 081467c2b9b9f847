import { derive, deriveConstant, Judge, parseProblem, printTerm } from '../../../language/index.js';

export const MAX2 = `
  (declare-var x Int) (declare-var y Int) (declare-var o Int)
  (query (= o (ite (< x y) y x)))
  (grammar ((B Bool) (A Bool) (I Int))
    ((B Bool (A (or A A))) (A Bool ((= I I) (<= I I))) (I Int (x y o))))`;

export const NEVER = new AbortController().signal;

/** A problem, with ways to write its formulas as text. */
export function load(source) {
  const input = { source };
  const problem = parseProblem(input);
  const formula = (text) => ({ text, term: problem.parseProperty(text) });
  const property = (text) => {
    const derivation = derivationOf(problem.grammar.start, problem.parseProperty(text));
    if (!derivation) throw new Error(`the grammar does not derive ${text}`);
    return derivation;
  };
  return { input, problem, judge: new Judge(problem), formula, property };
}

function derivationOf(nonterminal, term) {
  for (const rule of nonterminal.rules) {
    if (rule.kind === 'constant') {
      if (term.kind === 'literal') return deriveConstant(rule, term.value);
      continue;
    }
    const children = [];
    const matches = (pattern, part) => {
      if (pattern.kind !== 'hole') {
        const { args } = pattern;
        return args.length === part.args.length && args.every((a, i) => matches(a, part.args[i]));
      }
      children[pattern.index] = derivationOf(rule.holes[pattern.index], part);
      return children[pattern.index] !== undefined;
    };
    const derivation = matches(rule.body, term) && derive(rule, children);
    if (derivation && printTerm(derivation.term) === printTerm(term)) return derivation;
  }
  return undefined;
}
