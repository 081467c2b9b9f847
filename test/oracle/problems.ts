import fc from 'fast-check';
import { read } from './terms.js';

/** The ways to join atoms: the rules of the start `B`, and of `D` if it has a second level. */
const SHAPES = [
  { B: 'true A (or A A)' },
  { B: 'true A (or A A) (or A A A)' },
  { B: 'A' },
  { B: '(or A A)' },
  { B: 'true A (or A (or A A))' },
  { B: 'D (or A D)', D: 'A (or A A)' },
  { B: 'true (=> A A)' },
  { B: 'A (=> D A)', D: 'true A (and A A)' },
  { B: 'D (or D D)', D: 'A (not A)' },
  { B: 'A (and A A)' },
  { B: 'false A (or A (and A A))' },
  { B: 'A (not (and A A))' },
  { B: '(= A A) (xor A A)' },
  { B: 'A (or A B)' },
  { B: 'false A (or B B)' },
  { B: 'A (=> A B)' },
];

const rarely = (arbitrary) =>
  fc.oneof(
    { weight: 3, arbitrary: fc.constant([]) },
    { weight: 1, arbitrary: fc.tuple(arbitrary) },
  );

function grammarsOf({ atoms, operands }) {
  const someAtoms = fc.subarray(atoms, { minLength: 1, maxLength: 3 });
  return fc
    .tuple(fc.constantFrom(...SHAPES), someAtoms, fc.record(operands))
    .map(([shape, rules, others]) => {
      const joins = Object.entries(shape).map(([name, text]) => [
        name,
        { sort: 'Bool', rules: read(`(${text})`) },
      ]);
      return { ...Object.fromEntries(joins), A: { sort: 'Bool', rules }, ...others };
    });
}

/** Mostly an equation, which runs forwards; sometimes a relation that has to be searched. */
function queriesOf({ outputs, conditions }) {
  const describe = ([name, value]) =>
    fc.oneof(
      { weight: 6, arbitrary: value.map((term) => ['=', name, term]) },
      { weight: 1, arbitrary: value.map((term) => ['distinct', term, name]) },
      fc.tuple(value, value).map((both) => ['or', ...both.map((term) => ['=', name, term])]),
    );
  return fc
    .tuple(rarely(conditions), fc.tuple(...Object.entries(outputs).map(describe)))
    .map((parts) => parts.flat());
}

/** The product lists the values of a range that it can read. Any other is left to the solver. */
const veiled = (variable) => ({
  ...variable,
  limits: variable.limits.map((limit) => ['or', limit, 'false']),
});

export function problemsOf(theory) {
  const { preamble = [], variables, conditions, outputs } = theory;
  const [[output, value]] = Object.entries(outputs);
  const guess = fc.oneof(
    conditions,
    value.map((term) => ['distinct', output, term]),
  );
  return fc
    .record({
      assumptions: rarely(conditions),
      queries: queriesOf(theory),
      guesses: rarely(guess),
      // A bare guess is nearly always unsound, and must then be refused.
      isBare: fc.constantFrom(false, false, false, true),
      grammar: grammarsOf(theory),
      isVeiled: fc.constantFrom(true, true, false),
    })
    .map(({ guesses, isBare, isVeiled, ...rest }) => {
      const known = guesses.map((term) => (isBare ? term : ['or', term, rest.queries.at(-1)]));
      return { preamble, variables: isVeiled ? variables.map(veiled) : variables, known, ...rest };
    });
}

const SWAPS = { and: 'or', or: 'and', true: 'false', false: 'true' };
const swapped = (term) => (Array.isArray(term) ? term.map(swapped) : (SWAPS[term] ?? term));

/** The same problems with another goal, mostly with cubes in place of clauses. */
export function implicantsOf(problems) {
  return fc.tuple(problems, fc.constantFrom(true, true, false)).map(([problem, hasCubes]) => {
    const joins = Object.entries(problem.grammar).map(([name, { sort, rules }]) => [
      name,
      { sort, rules: hasCubes && 'BD'.includes(name) ? rules.map(swapped) : rules },
    ]);
    const known = problem.known.map((term) =>
      term[0] === 'or' ? ['and', term[1], ...(problem.shown ?? problem.queries)] : term,
    );
    return { ...problem, goal: 'implicants', known, grammar: Object.fromEntries(joins) };
  });
}

/** The same problems, with a hidden twin in some of the places where the queries name an input. */
export function withHidden(problems, { variables, outputs }) {
  const inputs = variables.filter(({ name }) => !(name in outputs));
  const twins = fc.subarray(inputs, { minLength: 1, maxLength: Math.min(2, inputs.length) });
  const coins = fc.array(fc.constantFrom(true, true, false), { minLength: 8, maxLength: 8 });
  return fc.tuple(problems, twins, coins, fc.boolean()).map(([problem, some, flips, isVeiled]) => {
    let places = 0;
    const hide = (term, isChosen) => {
      if (Array.isArray(term)) return term.map((part) => hide(part, isChosen));
      return some.some(({ name }) => name === term) && isChosen() ? `${term}_` : term;
    };
    const hidden = some
      .map((one) => ({ ...one, name: `${one.name}_`, limits: hide(one.limits, () => true) }))
      .map((one) => (isVeiled ? veiled(one) : one));
    const queries = hide(problem.queries, () => flips[places++ % flips.length]);
    // What is known is made from the queries as they were shown, so now it may be unsound.
    return { ...problem, hidden, queries, shown: problem.queries };
  });
}
