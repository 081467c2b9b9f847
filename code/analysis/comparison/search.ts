// Differential fuzzing, aimed at the changed lines.
import type {
  Comparison,
  ComparisonVerdict,
  Difference,
  Remark,
} from '../../../language/comparison.js';
import { count } from '../../../language/errors.js';
import { times } from '../../../search/lists.js';
import { type Random, randomFor } from '../../../search/random.js';
import type { Args } from '../../runtime/calls/call.js';
import { keyOfArguments } from '../../runtime/fuzzer/fuzzer.js';
import { FLAGS } from '../../runtime/sandbox/protocol.js';
import { contains, isFields, sizeOf } from '../../runtime/values/index.js';
import { Verbatim } from '../../runtime/values/verbatim.js';
import { crossed, repeated } from './crossover.js';
import { firstInputs, freshInputs, mutated, withEachOddArgument, withOddParts } from './inputs.js';
import {
  type ComparedInput,
  callBoth,
  inputOf,
  type PairedCall,
  type PairingOptions,
} from './paired-calls.js';
import { Targets } from './targets.js';
import { timedInputs } from './uses.js';
import type { Version } from './version.js';
import { uncheckedBy, type Versions } from './versions.js';
import { witnessOf } from './witness.js';

const BATCH = 32;
/** For each source of inputs, in the units of a reply's cost. */
const BUDGET = 200_000;
const COST_OF_RELOADING = 3000;
const CROSSOVER_ROUNDS = 12;
const AIMED_CALLS = 600;
const LONG_CALLS = 96;
const ODD_CALLS = 1200;
/** If only the calls of callbacks differ, the search for a different result lasts this long. */
const CALLS_FOR_A_RESULT = 400;
/** Of each kind, so many calls are shrunk and confirmed before the others are given up. */
const MOST_ATTEMPTS = 4;

/** The plainest to read comes first. */
const DIFFERENCES = ['result', 'ending', 'callbacks'] as const;
const REMARKS = ['message', 'form', 'outside'] as const;
type Kind = (typeof DIFFERENCES)[number] | Remark['kind'];

export class DifferenceSearch {
  /** The calls that have ended in both versions and differed, with nothing odd in them. */
  readonly differing: PairedCall[] = [];
  private readonly options: PairingOptions;
  private readonly random: Random;
  private readonly targets: Targets;
  /** The calls that have been made with nothing odd in them. */
  private readonly plain: PairedCall[] = [];
  private readonly seen = new Set<string>();
  private readonly found = new Map<Kind, Difference>();
  private readonly attempts = new Map<Kind, number>();
  private readonly tally = { decided: 0, undecided: 0, hasFunction: false };
  private refusal?: ComparisonVerdict;

  constructor(readonly versions: Versions) {
    const { before, after } = versions;
    this.random = randomFor('differences', after.analysis.operation.seed);
    this.targets = new Targets(versions);
    this.options = {
      steps: Math.max(before.runner.usualSteps, after.runner.usualSteps),
      isFirst: before.runner.keepsState || after.runner.keepsState,
    };
  }

  /** Tries each source of inputs, until one gives a difference. */
  run(): void {
    const { before, after } = this.versions;
    try {
      const timed = timedInputs(after, this.random);
      this.tryAll(timed.length > 0 ? timed : timedInputs(before, this.random));
      const tryFrom = (source: typeof firstInputs, version: Version): void => {
        if (!this.isOver) this.tryAll(source(version).map((args) => ({ version, args })));
      };
      tryFrom(firstInputs, after);
      tryFrom(firstInputs, before);
      tryFrom(freshInputs, after);
      if (this.targets.unreachedIn(before).length > 0) tryFrom(freshInputs, before);
      if (this.plain.length === 0) return;
      this.tryAll(this.variations(AIMED_CALLS, mutated));
      const isClass = after.analysis.subject.member?.kind === 'sequence';
      if (isClass) this.cross();
      const sizes = new Map(this.plain.map((call) => [call, sizeOf(call.args)]));
      this.plain.sort((a, b) => (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0));
      const parents = [0, 0.1, 0.3].map(
        (share) => this.plain[Math.floor(share * this.plain.length)],
      );
      this.tryAll(
        parents.flatMap(({ version, args }) =>
          withEachOddArgument(version, args).map((odd) => ({ version, args: odd })),
        ),
      );
      this.tryAll(this.variations(ODD_CALLS, withOddParts));
      if (isClass)
        this.tryAll(this.variations(LONG_CALLS, (_, args, random) => repeated(args, random)));
    } catch (error) {
      this.refusal = uncheckedBy(error);
    }
  }

  /** Makes each call in both versions, and keeps a difference for the report. Nothing, if it cannot tell. */
  differs(all: readonly Args[], version: Version): (boolean | undefined)[] {
    const verdicts = new Map<Args, boolean>();
    for (let start = 0; start < all.length; start += BATCH) {
      const inputs = all.slice(start, start + BATCH).map((args) => inputOf(version, args));
      const calls = callBoth(this.versions, inputs, this.options);
      this.learn(calls);
      for (const { args, agreement } of calls)
        if (agreement !== 'undecided' && agreement !== 'ending')
          verdicts.set(args, agreement === 'result' || agreement === 'callbacks');
    }
    return all.map((args) => verdicts.get(args));
  }

  report(): Comparison {
    const { before, after, heading } = this.versions;
    const chance = before.runner.isRandom || after.runner.isRandom ? [SAME_CHANCE] : [];
    const common = [...chance, ...(this.options.isFirst ? [FIRST_CALL] : [])];
    const [difference] = DIFFERENCES.flatMap((kind) => this.found.get(kind) ?? []);
    if (difference) return { ...heading, verdict: 'differs', ...difference, assumptions: common };
    const { decided, undecided, hasFunction } = this.tally;
    if (this.refusal) return { ...heading, ...this.refusal };
    if (decided === 0)
      return {
        ...heading,
        verdict: 'unchecked',
        reason: undecided > 0 ? NONE_ENDED : NONE_ACCEPTED,
      };
    const [added, removed] = [after, before].map((version) => this.targets.unreachedIn(version));
    const imported = added.filter(({ file }) => file !== heading.file);
    const remarks = REMARKS.flatMap((kind) => {
      const remark = this.found.get(kind);
      return remark ? { kind, ...remark } : [];
    });
    const places = removed.map(({ file, line }) => `${file}:${line}`).join(', ');
    return {
      ...heading,
      verdict: 'same',
      soundness: 'tested',
      calls: decided,
      unreached: added.filter((one) => !imported.includes(one)).map(({ line }) => line),
      ...(imported.length > 0 && { unreachedImports: imported }),
      ...(remarks.length > 0 && { remarks }),
      assumptions: [...new Set([...after.analysis.readings, ...common])],
      warnings: [
        ...(places && added.length === 0
          ? [`No call ran code that the old version had at ${places}.`]
          : []),
        ...(undecided > 0
          ? [`${count(undecided, 'call')} met a limit of the sandbox, and could not be compared.`]
          : []),
        ...(hasFunction ? ['It gives a function, and what that does was not compared.'] : []),
      ],
    };
  }

  private get isOver(): boolean {
    const isPatient = this.tally.decided < CALLS_FOR_A_RESULT;
    return DIFFERENCES.some((kind) => this.found.has(kind) && !(kind === 'callbacks' && isPatient));
  }

  private tryAll(inputs: Iterable<Omit<ComparedInput, 'draw'>>): void {
    let [batch, spent]: [ComparedInput[], number] = [[], 0];
    const flush = (): void => {
      const calls = callBoth(this.versions, batch, { ...this.options, isScreening: true });
      for (const { before, after } of calls)
        spent +=
          before.reply.cost + after.reply.cost + (this.options.isFirst ? COST_OF_RELOADING : 0);
      this.learn(calls);
      batch = [];
    };
    const { before, after } = this.versions;
    // The same arguments then lead to other calls.
    const isRepeated =
      before.runner.isRandom || after.runner.isRandom || after.returned !== undefined;
    for (const input of inputs) {
      const { version, args } = input;
      if (this.isOver || spent > BUDGET) return;
      const key = keyOfArguments(version.written(args)) + (isRepeated ? this.seen.size : '');
      if (this.seen.size < this.seen.add(key).size)
        batch.push({ ...inputOf(version, args, key), ...input });
      // Each batch starts the watchdog twice, so batches are longer while the budget is far off.
      if (batch.length >= (spent > 0 && spent < BUDGET / 2 ? 3 * BATCH : BATCH)) flush();
    }
    flush();
  }

  /** Sequences have far more ways to go than single calls, so they get several budgets. */
  private cross(): void {
    const { seeded } = this.versions.after.runner;
    for (let round = 0; round < CROSSOVER_ROUNDS && seeded.length > 0; round++)
      this.tryAll(
        this.variations(AIMED_CALLS, (_, args, random) => {
          const own = random.chance(0.5) ? random.pick(seeded).args : args;
          return crossed(own, random.pick(seeded).args, random);
        }),
      );
  }

  /** Of the calls that have run changed code, with an equal share for each piece of it. */
  private *variations(total: number, vary: (version: Version, args: Args, random: Random) => Args) {
    const { random, plain } = this;
    for (let made = 0; made < total; made += BATCH) {
      const { reached } = this.targets;
      yield* times(BATCH, () => {
        const { version, args } =
          reached.length > 0 && random.chance(0.6)
            ? random.pick(random.pick(reached))
            : plain[Math.floor(random.fraction() ** 3 * plain.length)];
        return { version, args: vary(version, args, random) };
      });
    }
  }

  private learn(calls: readonly PairedCall[]): void {
    for (const call of calls) {
      const { before, after, agreement } = call;
      const kind =
        agreement === 'same' || agreement === 'undecided' ? undefined : this.kindOf(call);
      if (kind) this.confirm(call, kind);
      if (!before.observation || !after.observation) {
        this.tally.undecided++;
        continue;
      }
      this.tally.decided++;
      this.tally.hasFunction ||= after.observation.hasFunction === true;
      const isPlain = !call.isTimed && !contains(call.args, (part) => part instanceof Verbatim);
      if (isPlain) this.plain.push(call);
      if (isPlain && (kind === 'result' || kind === 'callbacks')) this.differing.push(call);
      this.targets.record(call);
    }
  }

  private confirm(call: PairedCall, kind: Kind): void {
    const attempts = this.attempts.get(kind) ?? 0;
    if (this.found.has(kind) || attempts >= MOST_ATTEMPTS) return;
    this.attempts.set(kind, attempts + 1);
    const witness = witnessOf(
      this.versions,
      call,
      this.options,
      (one) => this.kindOf(one) === kind,
    );
    if (witness) this.found.set(kind, witness);
  }

  private kindOf(call: PairedCall): Kind {
    const { agreement } = call;
    const isDifference = DIFFERENCES.some((kind) => kind === agreement);
    return isDifference && this.isOutside(call) ? 'outside' : (agreement as Kind);
  }

  /**
   * Nearly every rewriting of arithmetic changes something for `NaN` or beyond 2^53. So a function
   * that can be proved keeps the assumptions of its proofs, unless the change is about them.
   */
  private isOutside(call: PairedCall): boolean {
    const { before, after } = this.versions;
    if (!before.analysis.formal || !after.analysis.formal) return false;
    const isRounded = (call.before.reply.meter[1] | call.after.reply.meter[1]) & FLAGS.overflow;
    if (!isRounded && !contains(call.args, isOdd)) return false;
    return !this.targets.isAboutOddValues;
  }
}

const SAME_CHANCE = 'Both versions draw the same random numbers, and read the same clock.';
const FIRST_CALL = 'Each call is the first since its module has loaded.';
const NONE_ACCEPTED = 'no call was found that both versions accept';
const NONE_ENDED = 'no call ended in both versions within the limits of the sandbox';

/** `NaN` and the like, a hole, or a callback that throws. */
function isOdd(value: unknown): boolean {
  if (value instanceof Verbatim) return typeof value.like !== 'symbol' && !isFields(value.like);
  return typeof value === 'number' && !Number.isSafeInteger(value);
}
