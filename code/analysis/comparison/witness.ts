// From a call that seemed to differ to a small one that surely does, as it is printed.

import type { Difference } from '../../../language/comparison.js';
import { shrinkGreedily } from '../../../search/shrink.js';
import type { Subject } from '../../frontend/program/functions.js';
import { isVariableName } from '../../frontend/program/syntax.js';
import { optionsOf, type Shape } from '../../frontend/signature/shape.js';
import type { Args } from '../../runtime/calls/call.js';
import { isSmall } from '../../runtime/calls/findings.js';
import { keyOfArguments } from '../../runtime/fuzzer/fuzzer.js';
import { Callback } from '../../runtime/values/callback.js';
import { withoutFiller } from '../../runtime/values/filler.js';
import { contains, fits, sizeOf } from '../../runtime/values/index.js';
import { promiseOf, pruned } from '../../runtime/values/odd.js';
import { showUse } from '../../runtime/values/sequence.js';
import { Verbatim } from '../../runtime/values/verbatim.js';
import {
  callBoth,
  describe,
  ENDLESS_STEPS,
  type PairedCall,
  type PairingOptions,
} from './paired-calls.js';
import type { Versions } from './versions.js';

const MOST_SHRINKS = 600;
const SHRINKING_BUDGET = 600_000;
/** Shrinking under this limit leads a call that is merely slow to one that soon ends. */
const QUICK_STEPS = 1000;
const SHORT_TEXT = 40;

/** Nothing, if the difference is gone in modules that have just loaded. `isAllowed` guards the shrinking. */
export function witnessOf(
  versions: Versions,
  start: PairedCall,
  options: PairingOptions,
  isAllowed: (call: PairedCall) => boolean,
): Difference | undefined {
  const isEnding = start.agreement === 'ending';
  const again = (args: Args, more: Partial<PairingOptions>): PairedCall | undefined =>
    callBoth(versions, [{ ...start, args }], { ...options, ...more })[0];
  const keeps = (call?: PairedCall): call is PairedCall =>
    call?.agreement === start.agreement && isAllowed(call);
  const tried = new Set<string>();
  let spent = 0;
  const isSpent = () => tried.size >= MOST_SHRINKS || spent > SHRINKING_BUDGET;
  const shrunk = shrinkGreedily(
    start.args,
    (args) => smaller(start, args),
    (args) => {
      if (tried.size === tried.add(keyOfArguments(args)).size) return false;
      const call = again(args, isEnding ? { steps: QUICK_STEPS } : {});
      spent += call ? call.before.reply.cost + call.after.reply.cost : 0;
      return isEnding ? call?.agreement === 'ending' : keeps(call);
    },
    isSpent,
  );
  // Node has more stack and more patience than the sandbox.
  const mayBeLarge = (arg: unknown) =>
    arg !== Infinity && !(typeof arg === 'string' && arg.length <= SHORT_TEXT);
  if (isEnding && (isSpent() || !isSmall(shrunk.filter(mayBeLarge)))) return undefined;
  const last = { isFirst: true, steps: isEnding ? ENDLESS_STEPS : options.steps };
  for (const chosen of new Set([
    withoutFiller(shrunk) as Args,
    shrunk,
    ...(isEnding ? [] : [start.args]),
  ])) {
    const args = chosen.map(unasked);
    const sent = again(args, last);
    if (!keeps(sent)) continue;
    const typed = args.map((arg, i) => promised(arg, start.version.shapes[i]));
    // A text that names a class of the project cannot be read outside its module.
    const printed = (!isEnding && again(typed, { ...last, isAsPrinted: true })) || sent;
    if (!keeps(printed)) continue;
    const { before, after } = printed;
    const { subject } = versions.after.analysis;
    const call = showUse(
      subject,
      start.version.written(typed),
      calleeOf(subject.member?.owner ?? subject),
    );
    return {
      call: start.use ? `(${start.use})(${call})` : call,
      before: describe(before, after.observation),
      after: describe(after, before.observation),
    };
  }
  return undefined;
}

/** What those who import it call it. */
function calleeOf({ name, exportedAs }: Subject): string {
  return [exportedAs ?? name, name].find(isVariableName) ?? 'defaultExport';
}

function* smaller({ version, isTimed }: PairedCall, args: Args): Generator<Args> {
  const size = sizeOf(args);
  const keepsDelays = (less: Args) =>
    args.every((arg, i) => typeof arg !== 'number' || less[i] === arg);
  // The fuzzer cannot take apart what has an odd part.
  for (const [i, arg] of args.entries())
    if (contains(arg, (part) => part instanceof Verbatim))
      for (const less of pruned(arg)) yield args.with(i, less);
  for (const less of version.runner.fuzzer.inputs.candidates(args))
    if (sizeOf(less) < size && (!isTimed || keepsDelays(less))) yield less;
}

/** A callback is printed as a table of all that it has been asked, so the last call gets a new one. */
function unasked(arg: unknown): unknown {
  if (!(arg instanceof Callback) || arg.text !== undefined) return arg;
  const fresh = new Callback(arg.arity, (args) => arg.apply(args));
  return Object.assign(fresh, { isAsync: arg.isAsync });
}

/** A promise is kept as its value, which its type would not take. */
function promised(arg: unknown, shape: Shape): unknown {
  if (optionsOf(shape).find((one) => fits(arg, one))?.kind === 'promise') return promiseOf(arg);
  const isList = Array.isArray(arg) && shape.kind === 'array' && shape.element.kind === 'promise';
  return isList ? arg.map(promiseOf) : arg;
}
