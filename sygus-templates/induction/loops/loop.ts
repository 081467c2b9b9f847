import {
  apply,
  BOOL,
  type Definition,
  FALSE,
  freeVariables,
  isApplicationOf,
  memoized,
  recursionGroup,
  subterms,
  type Term,
  TRUE,
} from '../../../language/index.js';

/** A function that calls itself only as its last step, and carries some state from turn to turn. */
export interface TailLoop {
  readonly definition: Definition;
  /** For each parameter, whether some turn passes on another value. */
  readonly changes: readonly boolean[];
  /** What it can return, where that is a term over its parameters. */
  readonly exits: readonly Term[];
  /** Over its parameters: whether another turn follows. */
  readonly goesOn: Term;
}

export const loopOf = memoized((definition: Definition): TailLoop | undefined => {
  if (recursionGroup(definition).size !== 1) return undefined;
  const { body, parameters } = definition;
  const isTurn = (term: Term): boolean => term.kind === 'call' && term.definition === definition;
  const turns: Term[] = [];
  const leaves: Term[] = [];
  const others: Term[] = [];
  const goesOn = (written: Term): Term => {
    const term = [...subterms(written)].some(isTurn) ? asChoice(written) : written;
    const first = firstBranchOf(term);
    if (first === undefined) {
      (isTurn(term) ? turns : leaves).push(term);
      others.push(...(isTurn(term) ? term.args : [term]));
      return isTurn(term) ? TRUE : FALSE;
    }
    others.push(...term.args.slice(0, first));
    return {
      ...term,
      sort: BOOL,
      args: term.args.map((arg, i) => (i < first ? arg : goesOn(arg))),
    };
  };
  const loop = { definition, goesOn: goesOn(body) };
  if ([...subterms(...others)].some(isTurn)) return undefined;
  return {
    ...loop,
    changes: parameters.map((parameter, i) => turns.some(({ args }) => args[i] !== parameter)),
    exits: leaves.filter((leaf) => [...freeVariables(leaf)].every((v) => parameters.includes(v))),
  };
});

/** From which argument on the term only passes on the value of one of them. */
function firstBranchOf(term: Term): number | undefined {
  if (term.kind === 'let') return term.binders.length;
  return term.kind === 'match' || isApplicationOf(term, 'ite') ? 1 : undefined;
}

/** A connective that is left undecided passes on the value of its last operand, if it has a value. */
function asChoice(term: Term): Term {
  const name = ['and', 'or'].find((own) => isApplicationOf(term, own));
  if (!name || term.args.length < 2) return term;
  const [test, last] = [apply(name, term.args.slice(0, -1)), term.args[term.args.length - 1]];
  return apply('ite', name === 'and' ? [test, last, FALSE] : [test, TRUE, last]);
}
