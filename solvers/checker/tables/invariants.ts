import {
  apply,
  BOOL,
  Divergence,
  INT,
  listConstructors,
  not,
  type Problem,
  ProblemError,
  selectTerm,
  subterms,
  type Term,
  TRUE,
  testTerm,
  type Value,
  variable,
} from '../../../language/index.js';
import { spread } from '../../../search/lists.js';
import { KEY } from '../../../sygus-templates/tables/invariant-encoding.js';
import { isRecord } from '../../../sygus-templates/tables/layout.js';
import { atMost, equal, int, isInteger } from '../../proof/conjectures/terms.js';
import type { Pool } from '../pool/pool.js';

const SAMPLES = 100;

/**
 * What the sampled tables say of the entries that hold a key: that there is only one, that its other
 * fields follow from the key, and that the problem's functions on a table and a key find it.
 */
export function guessInvariants(pool: Pool): Term[] {
  const { problem } = pool.judge;
  const [{ variable: table }] = problem.generated;
  const passes = testerFor(pool);
  return listsIn(table).flatMap((list) => {
    const entry = variable('slot', listConstructors(list.sort)?.cons.fields[0].sort ?? INT);
    return constructorsOf(entry).flatMap(({ isTag, fields }) => {
      const byKey = fields.filter(isInteger).map((key) => {
        const holdsKey = apply('and', [isTag, equal(key, KEY)]);
        const others = fields.filter((field) => field !== key);
        const each = { kind: 'each', binders: [entry] } as const;
        const count: Term = { ...each, form: 'count', sort: INT, args: [list, holdsKey] };
        const isPresent: Term = { ...each, form: 'exists', sort: BOOL, args: [list, holdsKey] };
        const facts = factsAbout(others, problem).map((fact): Term => {
          // Outside the quantifier, a lookup is far easier for z3.
          if (!subterms(fact).has(entry)) return apply('=>', [isPresent, fact]);
          const body = apply('=>', [holdsKey, fact]);
          return { ...each, form: 'forall', sort: BOOL, args: [list, body] };
        });
        return [atMost(count, int(1)), ...facts].filter(passes);
      });
      // A stored hash can pass for a second key, whose invariants would add only to the cost.
      return byKey.reduce((most, own) => (own.length > most.length ? own : most), []);
    });
  });
}

/** What may be true of an entry that holds the key, and has these other fields. */
function factsAbout(fields: readonly Term[], { generated, callsOn }: Problem): Term[] {
  const lookups = callsOn?.([generated[0].variable, KEY]) ?? [];
  const results = [KEY, ...(callsOn?.([KEY]) ?? []), ...lookups];
  return [
    ...lookups.filter(({ sort }) => sort === BOOL).flatMap((test) => [test, not(test)]),
    ...fields.flatMap((field) =>
      results.filter(({ sort }) => sort === field.sort).map((result) => equal(field, result)),
    ),
  ];
}

function listsIn(value: Term): Term[] {
  if (isRecord(value.sort)) return constructorsOf(value)[0].fields.flatMap(listsIn);
  return listConstructors(value.sort) ? [value] : [];
}

/** For each constructor, its test and its fields. A scalar is its own one field. */
function constructorsOf(value: Term): { isTag: Term; fields: Term[] }[] {
  if (value.sort.kind !== 'data') return [{ isTag: TRUE, fields: [value] }];
  return value.sort.constructors.map((tag) => ({
    isTag: testTerm(tag, value),
    fields: tag.fields.map((_, i) => selectTerm(tag, i, value)),
  }));
}

/** Tries a guess on sampled tables, with each integer in a table as the key. */
function testerFor({ judge, entries }: Pool): (guess: Term) => boolean {
  const [{ variable: table }] = judge.problem.generated;
  const slot = judge.problem.variables.indexOf(table);
  const within = entries.filter(({ isWithinBounds }) => isWithinBounds);
  const trials = spread(within, SAMPLES).flatMap(({ example }) =>
    [...new Set(integersIn(example[slot]))].map((key) => [example[slot], key]),
  );
  return (guess) => {
    try {
      const run = judge.evaluator.compile(guess, [table, KEY]);
      return trials.every((values) => run(values) === true);
    } catch (error) {
      // The problem may never call this function, so its faults are not the problem's.
      if (error instanceof Divergence || error instanceof ProblemError) return false;
      throw error;
    }
  };
}

function integersIn(value: Value): Value[] {
  if (typeof value === 'object') return value.fields.flatMap(integersIn);
  return typeof value === 'boolean' ? [] : [value];
}
