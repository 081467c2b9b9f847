// One call in both versions, and what "the same" means for it.
import { clipped } from '../../../language/index.js';
import { hashText, Random } from '../../../search/random.js';
import type { Args } from '../../runtime/calls/call.js';
import type { CallObservation } from '../../runtime/sandbox/protocol.js';
import { showCall } from '../../runtime/values/index.js';
import { Verbatim } from '../../runtime/values/verbatim.js';
import { useOfResult } from './uses.js';
import type { Behaviour, Version } from './version.js';
import type { Versions } from './versions.js';

/** What a version does that has met a limit, as a call may do in Node too. */
const ENDLESS = new Map([
  ['steps', 'does not end within 1,000,000 steps'],
  ['stack', 'overflows the stack of the sandbox'],
  ['pending', 'returns a promise that never settles'],
]);
export const ENDLESS_STEPS = 1_000_000;
const LONGEST_TEXT = 400;

/** Arguments for one version, and what chance follows from in their calls. */
export interface ComparedInput {
  readonly version: Version;
  readonly args: Args;
  readonly draw: number;
  /** If the result is a function: JavaScript that is applied to it, and calls it a few times. */
  readonly use?: string;
  /** Whether the use waits between its calls, for times that suit the numbers among the arguments. */
  readonly isTimed?: boolean;
}

/**
 * `result`, `callbacks`: a difference, and where it shows. `ending`: only one version has ended so
 * far. `undecided`: both have met a limit, or one has met a limit of the sandbox alone.
 */
export type Likeness =
  'same' | 'form' | 'message' | 'result' | 'callbacks' | 'ending' | 'undecided';

export interface PairedCall extends ComparedInput {
  readonly before: Behaviour;
  readonly after: Behaviour;
  readonly agreement: Likeness;
}

export interface PairingOptions {
  readonly steps: number;
  /** Whether each call is the first since the module has loaded. */
  readonly isFirst?: boolean;
  /** Whether the observations will not be shown. */
  readonly isScreening?: boolean;
  /** Whether the arguments are made from their printed text. */
  readonly isAsPrinted?: boolean;
}

export function inputOf(version: Version, args: Args, key = ''): ComparedInput {
  const draw = hashText(key.replace(/#\d+/g, ''), version.analysis.operation.seed);
  return { version, args, draw, use: useOfResult(version, new Random(draw)) };
}

/** Leaves out the calls that a version does not accept. */
export function callBoth(
  { before, after }: Versions,
  inputs: readonly ComparedInput[],
  { steps, isFirst, isAsPrinted, isScreening = false }: PairingOptions,
): PairedCall[] {
  const accepted = inputs
    .map((input) => ({ input, written: input.version.written(input.args) }))
    .filter(
      ({ written }) =>
        before.accepts(written) &&
        (after.accepts(written) || after.lacksLast(written)) &&
        after.meetsGiven(written),
    );
  const observers = after.observers.filter((name) => before.observers.includes(name));
  const observe = (some: typeof accepted, isCanonical: boolean): Behaviour[][] => {
    const calls = some.map(({ input: { draw, use }, written }) => {
      const parameters = written.map((_, i) => {
        const [old, { name, arity }] = [before.parameterAt(i), after.parameterAt(i)];
        return { name, arity: arity && Math.min(arity, old.arity ?? arity) };
      });
      const args = isAsPrinted ? new Verbatim(showCall('Array.of', written)) : written;
      const options = {
        parameters,
        draw,
        use,
        observers,
        isCanonical,
        isScreening: isScreening && !isCanonical,
      };
      return { args, options };
    });
    return [before, after].map((version) =>
      isFirst
        ? calls.flatMap((call) => {
            version.runner.caller.sandbox.reset();
            return version.observe([call], steps);
          })
        : version.observe(calls, steps),
    );
  };
  const [olds, news] = observe(accepted, false);
  return accepted.flatMap((call, i) => {
    if ([olds[i], news[i]].some(({ reply }) => reply.ending === 'rejected')) return [];
    let agreement = agreementOf(olds[i], news[i]);
    if (agreement === 'result' || agreement === 'callbacks') {
      const [[old], [own]] = observe([call], true);
      const canonical = agreementOf(old, own);
      agreement = canonical === 'same' ? 'form' : canonical;
    }
    return { ...call.input, before: olds[i], after: news[i], agreement };
  });
}

function agreementOf(before: Behaviour, after: Behaviour): Likeness {
  const [a, b] = [before.observation, after.observation];
  if (!a || !b)
    return (a || b) && ENDLESS.has((a ? after : before).reply.ending) ? 'ending' : 'undecided';
  if (a.ending !== b.ending || a.errorClass !== b.errorClass) return 'result';
  if (a.errorClass !== undefined) return a.value === b.value ? 'same' : 'message';
  if (a.value !== b.value || `${a.changes}` !== `${b.changes}`) return 'result';
  return `${a.calls}` === `${b.calls}` ? 'same' : 'callbacks';
}

/** What the version does, in words. Callbacks are spoken of only where nothing else differs. */
export function describe({ reply, observation }: Behaviour, other?: CallObservation): string {
  if (!observation) return ENDLESS.get(reply.ending) ?? 'meets a limit';
  const { ending, value, changes, calls } = observation;
  const isAlike = other?.value === value && other.ending === ending;
  const parts = [`${ending} ${excerpt(value, other?.value)}`];
  if (changes.length > 0)
    parts.push(`leaves ${excerpt(changes.join(' and '), other?.changes.join(' and '))}`);
  else if (isAlike && other.changes.length > 0) parts.push('leaves its arguments as they were');
  if (isAlike && `${other.changes}` === `${changes}`)
    parts.push(`calls ${excerpt(calls.join(', '), other.calls.join(', ')) || 'no callback'}`);
  return parts.join(' and ');
}

/** A long text is cut to the part where it leaves the other. */
function excerpt(text: string, other = ''): string {
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const isFar = same > LONGEST_TEXT / 2 && text !== other;
  return clipped(isFar ? `…${text.slice(same - LONGEST_TEXT / 4)}` : text, LONGEST_TEXT);
}
