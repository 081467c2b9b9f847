import { clipped } from '../../../language/index.js';
import type { Finding } from '../../../language/result.js';
import { spread } from '../../../search/lists.js';
import { showShape } from '../../frontend/signature/shape.js';
import { type Campaign, smallestFirst } from '../fuzzer/campaign.js';
import { type Fuzzer, keyOfArguments } from '../fuzzer/fuzzer.js';
import { contains, partsIn, showValue, sizeOf } from '../values/index.js';
import type { Args, CallOutcome } from './call.js';
import { hasEnded, type TracedCall } from './caller.js';
import { inconsistentOrder } from './comparators.js';
import { Mutant } from './mutants.js';

const HUGE_STEPS = 300_000;
const SHRINKING_STEPS = 1000;
const SHRINKING_BUDGET = 40_000;
/** A call is endless, and not just slow, only if a slightly smaller one is far quicker. */
const QUICK_STEPS = 400;
const LARGEST_SMALL_NUMBER = 1000;
const LONGEST_SMALL_LIST = 8;
const REPEATED_CALLS = 80;
const MOST_RELOADS = 6;

/** Node's limits are wider, so each is named as the sandbox's. */
const LIMITS = new Map([
  ['steps', 'does not end within 300,000 steps'],
  ['stopped', 'does not end within the limits of the sandbox'],
  ['stack', "overflows the stack of the sandbox, which is smaller than Node's"],
  ['memory', 'runs out of memory in the sandbox, which has less than Node'],
  ['pending', 'returns a promise that never settles'],
]);

/** `isObserved` says that the result's type is only what most calls gave. */
export function findingsIn(
  fuzzer: Fuzzer,
  { runs, steps }: Campaign,
  isObserved: boolean,
): Finding[] {
  const bySize = smallestFirst(runs);
  return [
    ...wrongTypes(fuzzer, bySize, steps, isObserved),
    ...noEnd(fuzzer, bySize, steps),
    ...inconsistentOrder(fuzzer, bySize, steps),
    ...(fuzzer.keepsState ? stateful(fuzzer, bySize, steps) : []),
  ];
}

/** Each pair of calls is made in a copy of the module that has just loaded, so that anyone can repeat it. */
function stateful(fuzzer: Fuzzer, runs: readonly TracedCall[], steps: number): Finding[] {
  const { caller } = fuzzer;
  const file = (caller.subject.implementation ?? caller.subject.declaration).getSourceFile();
  const copy = new Mutant(caller, { path: file.fileName, start: 0, end: 0, text: '' }, () => steps);
  const twice = (args: Args): string[] | undefined => {
    const outcomes = [copy.call(args), copy.call(args)].flatMap((one) => showEnding(one) ?? []);
    return new Set(outcomes).size === 2 ? outcomes : undefined;
  };
  const ended = runs.filter(hasEnded);
  const suspects = [...ended.slice(0, REPEATED_CALLS), ...spread(ended, REPEATED_CALLS)]
    .map(({ args }) => args)
    .filter(twice);
  for (const args of suspects.slice(0, MOST_RELOADS)) {
    copy.unload();
    const [first, second] = twice(args)?.map((text) => clipped(text)) ?? [];
    const call = fuzzer.show(args);
    const text = `${call} ${first}, and the same call again ${second}`;
    if (first) return [{ kind: 'stateful', text, call }];
  }
  return [];
}

function showEnding(outcome: CallOutcome): string | undefined {
  if (outcome.kind === 'threw') return `throws ${outcome.message}`;
  return 'value' in outcome ? `returns ${showValue(outcome.value)}` : undefined;
}

/** One for each kind of wrong value. */
function wrongTypes(
  fuzzer: Fuzzer,
  runs: readonly TracedCall[],
  steps: number,
  isObserved: boolean,
): Finding[] {
  const { caller } = fuzzer;
  const faultOf = (run: TracedCall): string | undefined => {
    const outcome = caller.outcomeOf(run);
    if (outcome.kind !== 'mistyped') return undefined;
    if (contains(outcome.value, Number.isNaN)) return 'NaN';
    if (contains(outcome.value, (part) => part === undefined)) return 'undefined';
    return isObserved ? undefined : 'other';
  };
  const faults = runs.map(faultOf);
  return [...new Set(faults)].flatMap((fault): Finding[] => {
    if (!fault) return [];
    const first = runs[faults.indexOf(fault)];
    const run = fuzzer.shrink(first.args, (other) => faultOf(other) === fault, steps) ?? first;
    const call = fuzzer.show(run.args);
    const value = clipped(showValue(run.reply.values[0]));
    const type = showShape(caller.signature.result);
    const against = isObserved ? `other calls return ${type}` : `its type is ${type}`;
    return [{ kind: 'wrong-type', text: `${call} returns ${value}, though ${against}`, call }];
  });
}

function noEnd(fuzzer: Fuzzer, runs: readonly TracedCall[], allowed: number): Finding[] {
  const { caller, inputs } = fuzzer;
  const isCut = ({ reply }: TracedCall): boolean => LIMITS.has(reply.ending);
  const tried = new Set<string>();
  let spent = 0;
  for (const start of runs.filter((run) => isCut(run) && isSmall(run.args)).slice(0, 4)) {
    const isUsual = allowed < HUGE_STEPS / 10;
    const steps = start.reply.ending === 'steps' && isUsual ? SHRINKING_STEPS : allowed;
    const isAlike = ({ reply }: TracedCall): boolean => reply.ending === start.reply.ending;
    const { args } = fuzzer.shrink(start.args, isAlike, steps, SHRINKING_BUDGET) ?? start;
    const key = keyOfArguments(args);
    if (tried.has(key) || spent > HUGE_STEPS) continue;
    tried.add(key);
    const smaller = [...inputs.smaller(args)].filter((less) => sizeOf(less) > sizeOf(args) - 4);
    const near = caller.runAll(smaller.slice(0, 40), QUICK_STEPS);
    if (near.some(({ reply }) => reply.ending === 'steps')) continue;
    const run = caller.run(args, Math.max(HUGE_STEPS, allowed));
    spent += run.reply.cost;
    if (!isCut(run)) continue;
    const call = fuzzer.show(args);
    return [{ kind: 'no-end', text: `${call} ${LIMITS.get(run.reply.ending)}`, call }];
  }
  return [];
}

export function isSmall(args: Args): boolean {
  const isLarge = (part: unknown): boolean => {
    if (typeof part === 'string') return part.length > LONGEST_SMALL_LIST;
    const isNumber = typeof part === 'number' || typeof part === 'bigint';
    if (isNumber) return Math.abs(Number(part)) > LARGEST_SMALL_NUMBER;
    return partsIn(part).length > LONGEST_SMALL_LIST;
  };
  return !args.some((arg) => contains(arg, isLarge));
}
