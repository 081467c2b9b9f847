import { FORMATS } from '../values/formats.js';
import type { HostCodec } from './codec.js';
import type { Counters, ReplyStatus, TracedComparison } from './protocol.js';

export interface GuestReply {
  /** `stopped` if the engine or the watchdog had to step in. */
  readonly ending: ReplyStatus | 'stopped';
  /** What follows the ending. An argument that is as it was leaves a hole. */
  readonly values: readonly unknown[];
  readonly meter: Counters;
  /** Only a traced call has them. */
  readonly comparisons?: readonly TracedComparison[];
  readonly steps: number;
  /** The steps, and as many again as would take the time of the rest of the work. */
  readonly cost: number;
}

const LONGEST_REPLY = 1 << 20;
const LONGEST_METER = 60;
/** The guest has walked through this many parts before it gives up on a result. */
const COST_IF_TOO_LARGE = 4000;

/** Nothing, if the code has tampered with what the guest relies on. */
export function readReply(text: string, budget: number, codec: HostCodec): GuestReply | undefined {
  if (text.length > LONGEST_REPLY) return undefined;
  try {
    const lines = text.split('\n');
    const ending = lines[0] as ReplyStatus;
    const end = lines[1].indexOf(' ');
    const meter = (end < 0 ? lines[1] : lines[1].slice(0, end)).split(',').map(Number);
    const comparisons = end < 0 ? undefined : JSON.parse(lines[1].slice(end)).filter(isComparison);
    const values: unknown[] = [];
    if (ending === 'outside') values.push({ ...JSON.parse(lines[2]) });
    else if (ending === 'value' || ending === 'threw') {
      for (let i = 2; i < lines.length; i++) if (lines[i]) values[i - 2] = codec.read(lines[i]);
    }
    const steps = Math.min(budget, Math.max(0, budget - meter[0])) || 0;
    // The meter grows with the size of the project, which says nothing of this call.
    const length = text.length - Math.max(0, lines[1].length - LONGEST_METER);
    const cost = steps + length / 4 + (ending === 'size' ? COST_IF_TOO_LARGE : 0);
    return { ending, values, meter, comparisons, steps, cost };
  } catch {
    return undefined;
  }
}

/** The code under test shares the guest, and can forge what is sent. */
function isComparison({ relation, left, right }: TracedComparison): boolean {
  const isPlain = (value: unknown) => typeof value === 'string' || Number.isFinite(value);
  const isKnown = relation !== 'format' || Object.hasOwn(FORMATS, right);
  return isKnown && isPlain(right) && isPlain(left ?? 0);
}

export function stopped(cost: number): GuestReply {
  return { ending: 'stopped', values: [], meter: [], steps: cost, cost };
}
