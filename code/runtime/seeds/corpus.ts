// The seed corpus: a project's recorded calls as arguments of the signature, and as a dictionary.
import { spread } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import type { Args } from '../calls/call.js';
import type { Caller, TracedCall } from '../calls/caller.js';
import type { Arguments } from '../fuzzer/arguments.js';
import { keyOfArguments } from '../fuzzer/fuzzer.js';
import type { Literals } from '../fuzzer/literals.js';
import { HostCodec } from '../sandbox/codec.js';
import { Callback } from '../values/callback.js';
import { Draw, type InputSpace } from '../values/draw.js';
import { OPAQUE, partsIn } from '../values/index.js';
import { Conformer } from './conform.js';
import type { RecordedArgument } from './guest-recorder.js';
import type { RecordedCall } from './recorder.js';

/** The arguments as the project writes them. What is not known of them is `OPAQUE`. */
export interface WrittenCall extends Omit<RecordedCall, 'args'> {
  readonly args: Args;
}

export interface Seed extends TracedCall {
  /** Whether a test makes this very call, as opposed to one like it. */
  readonly isTested: boolean;
}

const FIRST_STEPS = 30_000;
const MOST_STEPS = 3_000_000;
/** For all the calls that need more than the first steps. */
const LONG_BUDGET = 4_000_000;
const MOST_REPAIRED = 100;
const MOST_WORDS = 40;
const LONGEST_WORD = 70;

export function decodeCalls(calls: readonly RecordedCall[]): WrittenCall[] {
  const codec = new HostCodec();
  const decode = (argument: RecordedArgument): unknown => {
    try {
      const { text, arity } = argument;
      if (arity === undefined) return codec.read(text);
      const rows = codec.read(text) as [Args, unknown][];
      const entries = rows.map(([args, value]) => ({ args, value }));
      const callback = Callback.ofTable(arity, entries, undefined);
      for (const { args } of entries) callback.apply(args);
      return callback;
    } catch {
      // The code may have tampered with what the sandbox writes.
      return OPAQUE;
    }
  };
  return calls.map((call) => ({ ...call, args: call.args.map(decode) }));
}

/** Makes each call, or the nearest one that the types and the assumptions allow. */
export function runSeeds(
  calls: readonly WrittenCall[],
  caller: Caller,
  inputs: Arguments,
  space: InputSpace,
): Seed[] {
  const random = randomFor('seeds', 0);
  const found = new Map<string, { args: Args; isTested: boolean }>();
  // A sequence is seldom exact, since tests give the type parameters of a class other types.
  const most = caller.subject.member ? 4 * MOST_REPAIRED : MOST_REPAIRED;
  let repairs = 0;
  for (const { args: written, isTest } of calls) {
    const conformer = new Conformer(new Draw(space, random, 0.4));
    const args = conformer.argumentsOf(written, caller);
    const [key, isTested] = [keyOfArguments(args), isTest && conformer.isExact];
    if (found.get(key)?.isTested || !inputs.admits(args)) continue;
    if (conformer.isExact || repairs++ < most) found.set(key, { args, isTested });
  }
  const all = [...found.values()];
  const runs = caller.tryAll(
    all.map(({ args }) => args),
    FIRST_STEPS,
  );
  const cut = runs.filter(({ reply }, i) => all[i].isTested && /^(steps|size)$/.test(reply.ending));
  const again = caller.tryAll(
    cut.map(({ args }) => args),
    MOST_STEPS,
    LONG_BUDGET,
  );
  return runs
    .map((run, i) => ({ ...all[i], ...(again[cut.indexOf(run)] ?? run) }))
    .filter(({ reply }) => reply.ending !== 'outside');
}

/** With some of the calls' strings, and the pieces and separators that those are made of. */
export function withWordsOf(calls: readonly WrittenCall[], literals: Literals): Literals {
  if (calls.length === 0) return literals;
  const stringsIn = (value: unknown): string[] =>
    typeof value === 'string' ? [value] : partsIn(value).flatMap(stringsIn);
  const strings = [...new Set(spread(calls, 200).flatMap(({ args }) => stringsIn(args)))];
  const short = strings.filter((text) => text !== '' && text.length <= LONGEST_WORD);
  const pieces = new Set(short.flatMap((text) => text.match(/[\p{L}\p{N}]{2,}/gu) ?? []));
  // The code's own words keep at least half of the draws.
  const most = Math.min(MOST_WORDS, Math.max(12, literals.words.length)) / 2;
  const words = [...spread(short, Math.ceil(most)), ...spread([...pieces], Math.ceil(most))];
  const characters = new Set([...literals.characters, ...words.flatMap((word) => [...word])]);
  return {
    ...literals,
    words: [...new Set([...literals.words, ...words])],
    characters: [...characters].slice(0, Math.max(12, 2 * literals.characters.length)),
  };
}
