// What a proof within bounds needs before it may be reported.
import type { Entry, Inputs } from '../../code/analysis/draft.js';
import {
  definitionsUsedBy,
  isRecursive,
  isStructural,
  type Problem,
} from '../../language/index.js';
import { termsOf } from '../../sygus-templates/examples/bounds.js';
import type { Bounds } from '../result.js';
import { within } from '../solve/ruling.js';
import { inSession, type ProofContext } from './sessions.js';
import type { Standing } from './standing.js';

const EFFORT = 0.15;

/** The libraries' functions that count, by what a reader of the code or the property calls them. */
const COUNTED: Readonly<Record<string, readonly string[]>> = {
  'the length of a new array': ['replicate', 'after-holes', 'counting-up'],
  'the count of `repeat`': ['repeated-text', 'repeated'],
  'the length of padding': ['cycled-to'],
  'an exponent': ['to-the-power', 'to-the', 'is-power'],
  'the digits of a number': ['digit-units', 'digits-of', 'floor-log'],
  'the digits of a square root': ['floor-sqrt'],
  'the bits of a number': ['common-bits', 'ones-in'],
  'the steps of a gcd': ['greatest-divisor'],
  'the k of `choose`': ['ways-to-choose'],
  'the divisors that are tried': ['has-divisor-from', 'factors-from'],
  'the length of a range': ['from-to'],
};

/** The bounds, with all that they limit in this model. */
export function spelledOut(bounds: Bounds, problem: Problem, { hasCallback }: Inputs): Bounds {
  const isSized = hasCallback && bounds.maxSize !== undefined;
  return within(bounds, {
    sized: isSized ? ['the arguments that a callback tells apart'] : [],
    counted: bounds.maxDepth === undefined ? [] : countedIn(problem),
  }) as Bounds;
}

function countedIn(problem: Problem): string[] {
  const names = [...definitionsUsedBy(...termsOf(problem))]
    .filter((one) => !one.place && isRecursive(one) && !isStructural(one))
    .map(
      ({ name }) =>
        Object.keys(COUNTED).find((text) => COUNTED[text].includes(name)) ??
        `the steps of \`${name}\``,
    );
  return [...new Set(names)];
}

/**
 * Takes the mark from each bounded entry that says nothing within the bounds: no call there returns
 * and meets its guard. Says whether all have kept theirs.
 */
export async function dropVacuous(
  standings: Map<Entry, Standing>,
  bounds: Bounds | null,
  { job, assignment, inputs }: Pick<ProofContext, 'job' | 'assignment' | 'inputs'>,
): Promise<boolean> {
  const bounded = [...standings.keys()].filter((entry) => standings.get(entry)?.kind === 'bounded');
  if (bounded.length === 0) return true;
  const options = Object.entries({ size: bounds?.maxSize, depth: bounds?.maxDepth }).flatMap(
    ([name, limit]) => (limit === undefined ? [] : `(set-option :max-${name} ${limit})\n`),
  );
  const missing = await job.ask('missingInstances', assignment, bounded, bounds ?? {});
  const open = new Map(missing.flatMap((text, i) => (text ? [[bounded[i], text] as const] : [])));
  if (open.size === 0) return true;
  const source = `${inputs.source}${options.join('')}(query true)\n`;
  await inSession(source, job, EFFORT * open.size, async ({ problem, consultation }) => {
    for (const [entry, text] of open) {
      const accepted = [{ term: problem.parseProperty(text), text }];
      const { kind } = await consultation.findExample({ polarity: 'positive', accepted });
      if (kind === 'found') open.delete(entry);
    }
  });
  for (const entry of open.keys()) standings.set(entry, { kind: 'beyond', cause: 'bounds' });
  return open.size === 0;
}
