// Crossover for sequences of calls. A project's tests show what the methods take, and a difference
// mostly needs the steps or the texts of two tests together.
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import type { Step } from '../../frontend/signature/sequences.js';
import type { Args } from '../../runtime/calls/call.js';

const MOST_STEPS = 10;
const REPEATS = [18, 36];

/** With steps, or pieces of texts, from the other sequence or from elsewhere in itself. */
export function crossed(own: Args, other: Args, random: Random): Args {
  const stepsOf = ([, steps, last]: Args) => [
    ...(steps as Step[]),
    ...(last ? [last as Step] : []),
  ];
  let steps = stepsOf(own);
  if (steps.length === 0) return own;
  const [mine, given] = [own[1], other[1]] as Step[][];
  do {
    const [at, donor] = [random.between(0, steps.length - 1), stepsOf(random.pick([own, other]))];
    if (given.length > 0 && random.chance(0.25)) steps = steps.toSpliced(at, 0, random.pick(given));
    else if (mine.length > 0 && donor.length > 0 && random.chance(0.3))
      steps = steps.toSpliced(at, 0, withPieceOf(random.pick(mine), random.pick(donor), random));
    else if (donor.length > 0) {
      const target = random.chance(0.5) ? steps.length - 1 : at;
      steps = steps.with(target, withPieceOf(steps[target], random.pick(donor), random));
    }
  } while (random.chance(0.5));
  return [own[0], steps.slice(0, -1).slice(-MOST_STEPS), steps.at(-1)];
}

/** With one of its steps many times more, on other numbers and texts, so that a table has to grow. */
export function repeated([first, own, last]: Args, random: Random): Args {
  const steps = own as Step[];
  const [form, ...args] = steps.length > 0 ? random.pick(steps) : [];
  const other = (arg: unknown, i: number) =>
    typeof arg === 'number' ? arg + i : typeof arg === 'string' ? arg + i.toString(36) : arg;
  const more = times(form ? random.pick(REPEATS) : 0, (i) => [
    form,
    ...args.map((arg) => other(arg, i)),
  ]);
  return [first, [...steps, ...more], last];
}

function withPieceOf(step: Step, donor: Step, random: Random): Step {
  const places = [...step.keys()].filter((i) => i > 0 && typeof step[i] === 'string');
  if (places.length === 0) return step;
  // A longer text has more structure to vary.
  const [at] = [random.pick(places), random.pick(places)].sort(
    (a, b) => piecesOf(step[b]).length - piecesOf(step[a]).length,
  );
  const [pieces, others] = [piecesOf(step[at]), piecesOf(donor[at])];
  const start = random.pick([pieces.length, random.between(0, pieces.length)]);
  const from = random.between(0, others.length);
  const taken = others.slice(from, from + random.pick([0, 1, 1, 1, 2, others.length]));
  const text = pieces.toSpliced(start, random.pick([0, 1, 1, pieces.length]), ...taken).join('');
  return step.with(at, text) as unknown as Step;
}

/** The text, cut before each of its first punctuation mark. */
function piecesOf(text: unknown): string[] {
  if (typeof text !== 'string') return [];
  const mark = /[^\p{L}\p{N}]/u.exec(text)?.[0];
  return mark
    ? text
        .split(mark)
        .map((piece, i) => (i > 0 ? mark + piece : piece))
        .filter(Boolean)
    : [text];
}
