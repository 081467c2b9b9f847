import {
  apply,
  type Derivation,
  derive,
  fillHoles,
  holesOf,
  holeTerm,
  INT,
  isApplicationOf,
  literal,
  type Nonterminal,
  type Rule,
  reachableFrom,
  type Term,
  type TermRule,
} from '../../language/index.js';

/** A derivation with more steps would be too deep to read or to send. */
const MOST_STEPS = 300;

const COUNT: Nonterminal = {
  name: 'count',
  sort: INT,
  rules: [{ kind: 'constant', sort: INT, low: 0 }],
};

/** A nonterminal whose only recursion adds constants, as in `K → 0 | K + 5`. */
export interface Progression {
  /** The same values without recursion, as `0 + 5·n` for any `n ≥ 0`. */
  readonly closedForm: Nonterminal;
  /** The nonterminal's own derivation for one of the closed form, unless it is too deep. */
  expand(derivation: Derivation): Derivation | undefined;
}

export function progressionOf(nonterminal: Nonterminal): Progression | undefined {
  const isRecursive = (rule: Rule): boolean =>
    holesOf(rule).some((hole) => reachableFrom(hole).has(nonterminal));
  const steps = nonterminal.rules.filter(isRecursive) as TermRule[];
  if (steps.length === 0 || !steps.every((rule) => isStep(rule, nonterminal))) return undefined;

  const start = { ...nonterminal, rules: nonterminal.rules.filter((rule) => !isRecursive(rule)) };
  const multiples = steps.map(({ body }, i) =>
    apply('*', [fillHoles(body, [literal(0, INT)]), holeTerm(i + 1, INT)]),
  );
  const body = apply('+', [holeTerm(0, INT), ...multiples]);
  const holes = [start, ...steps.map(() => COUNT)];
  return {
    closedForm: { ...nonterminal, rules: [{ kind: 'term', body, holes }] },
    expand({ children: [first, ...counts] }) {
      const times = counts.map(({ term }) => (term.kind === 'literal' ? Number(term.value) : 0));
      if (times.reduce((sum, n) => sum + n) > MOST_STEPS) return undefined;
      return steps
        .flatMap((rule, i) => Array<TermRule>(times[i]).fill(rule))
        .reduce((inner, rule) => derive(rule, [inner]), first);
    },
  };
}

function isStep({ body, holes }: TermRule, nonterminal: Nonterminal): boolean {
  const position = body.args.findIndex(({ kind }) => kind === 'hole');
  const isAdded = isApplicationOf(body, '+')
    ? position >= 0
    : isApplicationOf(body, '-') && position === 0 && body.args.length > 1;
  const isOwn = holes.length === 1 && holes[0] === nonterminal;
  return isOwn && isAdded && body.args.toSpliced(position, 1).every(isNumber);
}

function isNumber(term: Term): boolean {
  return term.kind === 'literal' || (isApplicationOf(term, '-') && term.args.every(isNumber));
}
