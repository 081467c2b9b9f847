// What the right result is, by trying every property on every example.
import { derives, listMeanings, product } from './grammars.js';
import { evaluate, print, read } from './terms.js';

const TERM_BUDGET = 6000;

export function sourceOf(problem) {
  const { preamble, variables, hidden = [], goal, assumptions, queries, known, grammar } = problem;
  const commands = (name, terms) => terms.map((term) => `(${name} ${print(term)})`);
  const nonterminals = Object.entries(grammar);
  const rules = nonterminals.map(([name, { sort, rules }]) => print([name, sort, rules]));
  return [
    ...preamble,
    ...variables.map(({ name, sort }) => `(declare-var ${name} ${sort})`),
    ...hidden.map(({ name, sort }) => `(declare-hidden ${name} ${sort})`),
    ...(goal ? [`(set-option :goal ${goal})`] : []),
    ...commands(
      'assume',
      [...variables, ...hidden].flatMap(({ limits }) => limits),
    ),
    ...commands('assume', assumptions),
    ...commands('query', queries),
    ...commands('known', known),
    `(grammar ${print(nonterminals.map(([name, { sort }]) => [name, sort]))}`,
    `  (${rules.join('\n   ')}))`,
  ].join('\n');
}

/** A set of examples is a bigint, with one bit for each. */
const setOf = (values) => BigInt(`0b0${values.map((value) => +(value === true)).join('')}`);
const within = (a, b) => (a & b) === a;

const scopesOf = (variables) =>
  product(variables.map(({ name, values }) => values.map((v) => [name, v]))).map(
    Object.fromEntries,
  );

/**
 * `undefined` if the grammar is too large to list. For implicants each set is of the examples that
 * are left out, so that a smaller set is a better one under either goal.
 */
export function oracleFor({ variables, hidden = [], goal, assumptions, queries, known, grammar }) {
  const holds = (terms, scope) => terms.every((term) => evaluate(term, scope) === true);
  const examples = scopesOf(variables).filter((example) => holds(assumptions, example));
  const everything = setOf(examples.map(() => true));
  const setFor = (values) => (goal === 'implicants' ? everything ^ setOf(values) : setOf(values));
  const accepted = (terms) =>
    terms.reduce(
      (set, term) => set & setFor(examples.map((one) => evaluate(term, one))),
      everything,
    );
  const choices = scopesOf(hidden);
  const positive = setFor(
    examples.map((one) => choices.some((choice) => holds(queries, { ...one, ...choice }))),
  );
  const sound = listMeanings(grammar, examples, TERM_BUDGET)
    ?.map(({ term, values }) => ({ term, set: setFor(values) }))
    .filter(({ set }) => within(positive, set));
  if (!sound) return undefined;

  function faultsOf(property, others, isBest) {
    const set = accepted([property]);
    const stronger = sound.find((other) => other.set !== set && within(other.set, set));
    return [
      !derives(grammar, property) && 'is not in the grammar',
      !within(positive, set) && 'is unsound',
      isBest &&
        stronger &&
        `is ${goal === 'implicants' ? 'stronger' : 'weaker'} than ${stronger.term}`,
      within(accepted([...known, ...others]), set) && 'is redundant',
    ].flatMap((fault) => (fault ? `${print(property)} ${fault}` : []));
  }

  return {
    isKnownSound: within(positive, accepted(known)),
    /** Every way in which a result is wrong. */
    faultsIn({ status, reason, properties, exact }) {
      const found = properties.map(({ smtlib }) => read(smtlib));
      const conjunction = accepted([...known, ...found]);
      const missed = sound.find(({ set }) => !within(conjunction, set));
      return [
        status !== 'best' && `the result is partial: ${reason}`,
        !exact && properties.some(({ best }) => !best) && 'a property is not labelled best',
        ...found.flatMap((property, i) =>
          faultsOf(property, found.toSpliced(i, 1), properties[i].best),
        ),
        missed && `${missed.term} is sound, and not implied`,
        exact !== (conjunction === positive) && `exact is ${exact}`,
      ].filter(Boolean);
    },
  };
}
