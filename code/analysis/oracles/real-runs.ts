import { spread } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import type { Subject } from '../../frontend/program/functions.js';
import { hasReceiver } from '../../frontend/program/members.js';
import type { CodeTraits, Execution, Oracle, SourceHints } from '../../infer/oracle.js';
import type { Row } from '../../infer/vocabulary/evaluate.js';
import type { ContractScope } from '../../infer/vocabulary/scope.js';
import type { Callable } from '../../infer/vocabulary/types.js';
import { MISSING, meter, outOfReach } from '../../infer/vocabulary/word.js';
import type { CallOutcome, RealCall } from '../../runtime/calls/call.js';
import type { Mutant } from '../../runtime/calls/mutants.js';
import type { Runner } from '../../runtime/calls/runner.js';
import { SHARE_FOR_METHODS } from '../../runtime/fuzzer/campaign.js';
import { fits, keyOf } from '../../runtime/values/index.js';
import { scopeOf } from './scope.js';
import { traitsOf } from './traits.js';

const FRESH_CALLS = 1500;
/** Variations of real calls refute more than random ones do, and recording them has taken time. */
const FRESH_CALLS_IF_SEEDED = 1100;
const FEW_SEEDS = 4;
const RESERVE_CALLS = 3500;
const AIMED_CALLS = 500;
const WRAPPED_CALLS = 400;
const MOST_MUTANTS = 30;
/** A mutant is called until the function itself has taken so many steps on the same arguments. */
const MUTANT_STEPS = 10_000;
/** What a call in the sandbox costs, as steps of the vocabulary. */
const CALL_STEPS = 1000;
/** Calls that do not end are slow, so after so many the others get few steps. */
const MOST_UNFINISHED = 8;
const ENDINGS = {
  returned: 'returned',
  threw: 'threw',
  mistyped: 'undefined',
  unfinished: 'unfinished',
} as const;

/** The function itself, as the search sees it. */
export class RealRuns implements Oracle {
  readonly scope: ContractScope;
  readonly executions: readonly Execution[];
  readonly seeded: readonly Execution[];
  private readonly calls = new WeakMap<Row, RealCall>();
  private readonly near = new WeakMap<Row, Execution[]>();
  private readonly self: Callable;
  private readonly selves = new Map<Mutant, Callable>();
  private made?: readonly Mutant[];
  private seen?: CodeTraits;
  private others?: readonly Execution[];
  private last?: readonly Execution[];

  constructor(
    readonly runner: Runner,
    private readonly subject: Subject,
    readonly sourceHints: SourceHints,
    private readonly hasReserve = true,
  ) {
    const { signature, changed, defaults, isRandom, keepsState } = runner;
    const code = subject.implementation;
    const isPlain = code && !subject.member && !code.asteriskToken && !signature.isAsync;
    const isCallable =
      isPlain && !isRandom && !keepsState && !changed.includes(true) && subject.name !== 'default';
    this.scope = scopeOf(signature, {
      changed,
      defaults,
      ownName: isCallable ? subject.name : undefined,
    });
    // A call that a property makes is mostly on less than a call that has ended.
    this.self = callable(
      (args, isHurried) => runner.call(args, isHurried ? CALL_STEPS : runner.usualSteps).outcome,
    );
    this.executions = this.executionsOf(runner.calls);
    this.seeded = this.executionsOf(runner.seeded);
  }

  get fresh(): readonly Execution[] {
    const count = this.seeded.length < FEW_SEEDS ? FRESH_CALLS : FRESH_CALLS_IF_SEEDED;
    this.others ??= this.executionsOf(this.runner.fresh(this.shareOf(count), 'attack'));
    return this.others;
  }

  /** As they are after the fresh calls, so that they do not depend on what is asked first. */
  get traits(): CodeTraits {
    const { runner, subject } = this;
    void this.fresh;
    this.seen ??= traitsOf(runner.project, subject, runner.coverage());
    return this.seen;
  }

  get reserve(): readonly Execution[] {
    const { runner } = this;
    this.last ??=
      runner.isBrief || !this.hasReserve
        ? []
        : this.executionsOf([
            ...this.wrapped(),
            ...runner.fresh(this.shareOf(RESERVE_CALLS), 'reserve', { size: 1.4, steps: 1 }),
          ]);
    return this.last;
  }

  around(row: Row, count: number): Execution[] {
    const near =
      this.near.get(row) ??
      this.executionsOf(this.runner.around(this.callOf(row), this.shareOf(count)));
    this.near.set(row, near);
    return near;
  }

  *aimed(passes: (inputs: Row) => boolean, parents: readonly Row[]): Iterable<Execution> {
    const calls = parents.map((row) => this.callOf(row));
    for (const call of this.runner.aimed(
      this.shareOf(AIMED_CALLS),
      (args) => passes([...args]),
      calls,
    ))
      yield* this.executionsOf([call]);
  }

  /** The mutants. They are made once, since each has to be compiled. */
  get faulty(): readonly Mutant[] {
    this.made ??= this.runner.mutants(this.shareOf(MOST_MUTANTS));
    return this.made;
  }

  truthOf(code: string, row: Row): boolean | undefined {
    const { length } = this.scope.inputs;
    const args = row.slice(0, length);
    const outcome = { kind: 'returned', value: row[length], after: args } as const;
    const [truth] = this.runner.verdicts([code], this.calls.get(row) ?? { args, outcome });
    return truth === 'unknown' ? undefined : truth === 'true';
  }

  mutants(): ((row: Row) => Row | undefined)[] {
    return this.faulty.map((mutant) => {
      const run = this.withinBudget(mutant);
      return (row) => {
        const call = run(this.callOf(row));
        return call && this.rowOf(call, mutant);
      };
    });
  }

  /** Gives the mutant's own call on the same arguments, if that returns. */
  withinBudget(mutant: Mutant): (call: RealCall) => RealCall | undefined {
    let spent = 0;
    return ({ args }) => {
      if (spent > MUTANT_STEPS) return undefined;
      spent += this.runner.stepsOf(args);
      const outcome = mutant.call(args);
      return outcome.kind === 'returned' ? { args, outcome } : undefined;
    };
  }

  /** In a mutant's row, the function's name stands for the mutant. */
  rowOf({ args, outcome }: RealCall, mutant?: Mutant): Row {
    const self = mutant ? this.selfOf(mutant) : this.self;
    return outcome.kind === 'returned'
      ? [...args, outcome.value, ...this.typed(outcome.after, args), self]
      : [...args, MISSING, ...args, self];
  }

  /** A method gets fewer calls than a function. */
  shareOf(count: number): number {
    return hasReceiver(this.subject) ? Math.round(count * SHARE_FOR_METHODS) : count;
  }

  private selfOf(mutant: Mutant): Callable {
    const self =
      this.selves.get(mutant) ??
      callable((args, isHurried) => (isHurried ? { kind: 'unfinished' } : mutant.call(args)));
    this.selves.set(mutant, self);
    return self;
  }

  /** No word has a meaning for an argument that the call has left outside its type. */
  private typed(after: readonly unknown[], before: readonly unknown[]): unknown[] {
    const { parameters } = this.runner.signature;
    return after.map((value, i) =>
      value === before[i] || fits(value, parameters[i].shape) ? value : MISSING,
    );
  }

  /** To a bit operator, numbers that differ by 2^32 are the same. To a comparison they are not. */
  private wrapped(): RealCall[] {
    if (!this.sourceHints.texts.some((text) => /<<|>>/.test(text))) return [];
    const random = randomFor('wrapped', 0);
    const wrap = (arg: unknown) =>
      typeof arg === 'number' ? arg + random.pick([0, 0, 1, 2]) * 2 ** 32 : arg;
    const calls = spread(
      this.runner.calls.filter(({ args }) => args.some((arg) => typeof arg === 'number')),
      WRAPPED_CALLS,
    );
    const made: RealCall[] = [];
    for (const { args } of calls) {
      if (made.filter(({ outcome }) => outcome.kind === 'unfinished').length > MOST_UNFINISHED)
        break;
      made.push(this.runner.call(args.map(wrap)));
    }
    return made;
  }

  callOf(row: Row): RealCall {
    return this.calls.get(row) as RealCall;
  }

  /** Those that are within the assumptions. */
  executionsOf(calls: Iterable<RealCall>): Execution[] {
    const runs: Execution[] = [];
    for (const call of calls) {
      const { outcome } = call;
      if (outcome.kind === 'excluded') continue;
      const row = this.rowOf(call);
      this.calls.set(row, call);
      runs.push({ row, ending: ENDINGS[outcome.kind] });
    }
    return runs;
  }
}

function callable(run: (args: readonly unknown[], isHurried: boolean) => CallOutcome): Callable {
  const known = new Map<string, CallOutcome>();
  let unfinished = 0;
  return {
    apply(args) {
      const key = keyOf(args);
      let outcome = known.get(key);
      if (!outcome) {
        meter.steps += CALL_STEPS;
        outcome = run(args, unfinished >= MOST_UNFINISHED);
        if (outcome.kind === 'unfinished') unfinished++;
        known.set(key, outcome);
      }
      if (outcome.kind === 'unfinished' || outcome.kind === 'excluded') return outOfReach();
      return outcome.kind === 'returned' ? outcome.value : MISSING;
    },
  };
}
