// What a proof within bounds needs before it may be reported.
import type { ModelSource } from '../../../code/analysis/proposal.js';
import {
  definitionsUsedBy,
  isRecursive,
  isStructural,
  type Problem,
} from '../../../language/index.js';
import type { Bounds } from '../../../language/result.js';
import { termsOf } from '../../../sygus-templates/examples/bounds.js';
import { within } from '../conclusion.js';
import { inSession, type ProofContext, type Statuses } from './obligations.js';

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
export function spelledOut(bounds: Bounds, problem: Problem, { hasCallback }: ModelSource): Bounds {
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
 * Takes the mark from each bounded candidate that says nothing within the bounds: no call there returns
 * and meets its guard. Says whether all have kept theirs.
 */
export async function dropVacuous(
  statuses: Statuses,
  bounds: Bounds | null,
  { job, operation, model }: ProofContext,
): Promise<boolean> {
  const bounded = [...statuses.keys()].filter(
    (candidate) => statuses.get(candidate)?.kind === 'bounded',
  );
  if (bounded.length === 0) return true;
  const options = Object.entries({ size: bounds?.maxSize, depth: bounds?.maxDepth }).flatMap(
    ([name, limit]) => (limit === undefined ? [] : `(set-option :max-${name} ${limit})\n`),
  );
  const missing = await job.ask('missingInstances', operation, bounded, bounds ?? {});
  const open = new Map(missing.flatMap((text, i) => (text ? [[bounded[i], text] as const] : [])));
  if (open.size === 0) return true;
  const source = `${model.declarations}${options.join('')}(query true)\n`;
  await inSession(source, job, EFFORT * open.size, async (session) => {
    for (const [candidate, text] of open) {
      const accepted = [{ term: session.problem.parseProperty(text), text }];
      const { kind } = await session.findExample({ polarity: 'positive', accepted });
      if (kind === 'found') open.delete(candidate);
    }
  });
  for (const candidate of open.keys())
    statuses.set(candidate, { kind: 'unproved', cause: 'bounds' });
  return open.size === 0;
}
