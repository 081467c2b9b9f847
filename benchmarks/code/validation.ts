import type { RealCall } from '../../code/runtime/calls/call.js';
import type { Runner } from '../../code/runtime/calls/runner.js';
import { contains, partsIn, showValue } from '../../code/runtime/values/index.js';
import { type Answer, type Bounds, type Entry, entriesOf } from './answers.js';

/** `beyond` is a bounded entry that fails, but on no call that is surely within its bounds. */
export type Mark = Entry['soundness'] | 'throws' | 'beyond';

export interface Failure {
  readonly mark: Mark;
  readonly text: string;
  readonly call: string;
}

export interface Validation {
  readonly calls: number;
  readonly returns: number;
  readonly checked: readonly Mark[];
  readonly failures: readonly Failure[];
}

const INPUTS = 10_000;
/** Node is far quicker than the sandbox, so its calls may be longer as well as larger. */
const REACH = { size: 1.5, steps: 6 };

interface Claim {
  readonly mark: Mark;
  readonly text: string;
  readonly expression: string;
}

function claimsOf(answer: Answer): Claim[] {
  const claimsIn = (entries: readonly Entry[], mark?: Mark): Claim[] =>
    entries.flatMap(({ text, typescript: expression, soundness }) =>
      expression ? [{ mark: mark ?? soundness, text, expression }] : [],
    );
  return [...claimsIn(entriesOf(answer)), ...claimsIn(answer.result?.throws ?? [], 'throws')];
}

function refutedBy(call: RealCall, claims: readonly Claim[], runner: Runner): Claim[] {
  if (call.outcome.kind !== 'returned') return [];
  const verdicts = runner.verdicts(
    claims.map(({ expression }) => expression),
    call,
  );
  // A condition for throwing must not be true of a call that returns.
  return claims.filter(({ mark }, i) => verdicts[i] === (mark === 'throws' ? 'true' : 'false'));
}

function shownCall({ args, outcome }: RealCall, runner: Runner): string {
  return `${runner.show(args)} = ${'value' in outcome ? showValue(outcome.value) : ''}`;
}

/** Holds each entry against the calls that the project's tests make, within the assumptions. */
export function holdToTests(runner: Runner, answer: Answer): Validation {
  const claims = claimsOf(answer);
  const calls = runner.seeded.filter(({ isTested }) => isTested);
  const failures = claims.flatMap((claim) => {
    const call = calls.find((one) => refutedBy(one, [claim], runner).length > 0);
    return call ? { mark: claim.mark, text: claim.text, call: shownCall(call, runner) } : [];
  });
  const returns = calls.filter(({ outcome }) => outcome.kind === 'returned').length;
  return { calls: calls.length, returns, checked: claims.map(({ mark }) => mark), failures };
}

/** Holds each entry against new calls, and shrinks those that refute one. */
export function validate(runner: Runner, answer: Answer): Validation {
  const claims = claimsOf(answer);
  const refuted = (some: readonly Claim[], call: RealCall) => refutedBy(call, some, runner);
  const isExcused = ({ mark }: Claim, { args }: RealCall): boolean =>
    mark === 'bounded' && !isWithin(args, answer.result?.bounds ?? {}, runner);
  const failures = new Map<Claim, Failure>();
  let [open, calls, returns] = [claims, 0, 0];
  for (const call of callsOf(runner)) {
    if (open.length === 0) break;
    calls++;
    if (call.outcome.kind === 'returned') returns++;
    for (const claim of refuted(open, call)) {
      if (failures.has(claim) && isExcused(claim, call)) continue;
      const small = runner.shrink(call, (other) => refuted([claim], other).length > 0);
      const isBeyond = isExcused(claim, call) && isExcused(claim, small);
      failures.set(claim, {
        mark: isBeyond ? 'beyond' : claim.mark,
        text: claim.text,
        call: shownCall(small, runner),
      });
      if (!isBeyond) open = open.filter((other) => other !== claim);
    }
  }
  return {
    calls,
    returns,
    checked: claims.map(({ mark }) => mark),
    failures: [...failures.values()],
  };
}

export function* callsOf(runner: Runner): Generator<RealCall> {
  yield* runner.calls;
  yield* runner.fresh(INPUTS, 'validation', REACH);
}

/** All of a call's steps count against `maxDepth`, which is more than the model counts. */
export function isWithin(args: RealCall['args'], bounds: Bounds, runner: Runner): boolean {
  const { maxSize = Number.POSITIVE_INFINITY, maxDepth = Number.POSITIVE_INFINITY } = bounds;
  const isLong = (part: unknown): boolean =>
    (typeof part === 'string' ? part.length : partsIn(part).length) > maxSize;
  return !args.some((arg) => contains(arg, isLong)) && runner.stepsOf(args) <= maxDepth + 1;
}
