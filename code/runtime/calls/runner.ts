import { quoted } from '../../../language/index.js';
import type { Finding } from '../../../language/result.js';
import { times } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { stateOf } from '../../frontend/program/state/state.js';
import { Footprint } from '../../frontend/signature/footprint.js';
import { showShape } from '../../frontend/signature/shape.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';
import { type Signature, signatureOf } from '../../frontend/signature/signature.js';
import { type Campaign, inTurns, selected } from '../fuzzer/campaign.js';
import { type CodeCoverage, coverageOf } from '../fuzzer/coverage.js';
import { type Fuzzer, type FuzzPlan, keyOfArguments } from '../fuzzer/fuzzer.js';
import { smallInputs } from '../fuzzer/small-inputs.js';
import { mapNumbers } from '../numbers/map-numbers.js';
import type { EngineMaker } from '../sandbox/engine.js';
import { loadingAssumptionsOf } from '../sandbox/loading/assumptions.js';
import { type Mutator, standardMutator } from '../sandbox/mutations.js';
import type { Counters } from '../sandbox/protocol.js';
import { startQuickJs } from '../sandbox/quickjs.js';
import { Sandbox, USUAL_STEPS } from '../sandbox/sandbox.js';
import type { MentionedExports } from '../sandbox/scripts.js';
import { decodeCalls } from '../seeds/corpus.js';
import { type RecordedCall, recordCalls } from '../seeds/recorder.js';
import { canMake } from '../values/height.js';
import { BUILTIN_NAMES } from '../values/index.js';
import { assumptionsOf, settingsIn } from './assumptions.js';
import type { Args, RealCall } from './call.js';
import { Caller, hasEnded, SINGLE_CALL_STEPS, type TracedCall } from './caller.js';
import { defaultsOf } from './defaults.js';
import { ExpressionRunner, type Truth } from './expressions.js';
import { findingsIn } from './findings.js';
import { chooseEdits, Mutant } from './mutants.js';
import {
  integralIn,
  type NumberOptions,
  type NumberReading,
  readNumbers,
} from './number-reading.js';
import { givenFault, preconditionOf } from './precondition.js';
import { refuseIfNoTypeFits } from './untyped-parameters.js';

export interface RunnerOptions extends NumberOptions {
  /** Makes only the first of the fresh calls, and no mutations. Every call is one that a full run makes too. */
  readonly isBrief?: boolean;
  /** The project's own calls of the function, if they are not to be recorded here. */
  readonly recorded?: readonly RecordedCall[];
  /** The properties that are to be checked. The fields that they name are varied too. */
  readonly claims?: readonly string[];
  readonly mentioned?: MentionedExports;
  /** Gives the JavaScript of a condition that the arguments of every call are to meet. */
  readonly given?: (signature: Signature) => string;
  /** QuickJS, unless a benchmark wants a second opinion. */
  readonly startEngine?: EngineMaker;
}

const BRIEF_FRESH_CALLS = 500;
const COST_PER_FRESH_CALL = 220;
const SMALL_CALLS = 60;
/** Halves and quarters, whose sums and products are exact. */
const OFFSETS = [0, 0.5, -0.5, 0.25, -0.25];

/** One operation in a sandbox, with real calls of it. All follows from the seed. */
export class Runner {
  /** No `unknown` is left in it. */
  readonly signature: Signature;
  /** The JavaScript of each parameter's default, if it has one that needs no context. */
  readonly defaults: (string | undefined)[];
  /** The positions of the parameters whose numbers are not only integers. */
  readonly fractional: readonly number[];
  readonly assumptions: string[];
  /** For each parameter, whether some call changed it. */
  readonly changed: boolean[];
  /** Smallest first. They are distinct, unless the function is random or keeps state. */
  readonly calls: RealCall[];
  readonly reading: NumberReading;
  readonly fuzzer: Fuzzer;
  private readonly campaign: Campaign;
  private readonly expressions: ExpressionRunner;
  private readonly isObserved: boolean;
  private readonly stepsTaken = new WeakMap<Args, number>();
  private readonly witnessed: Counters[] = [];
  private found?: Finding[];
  private samplers = 0;

  /** Throws a `ProblemError` if the function cannot be run. So may any later call of it. */
  static async open(project: Project, subject: Subject, options: RunnerOptions): Promise<Runner> {
    const [runner] = await Runner.openAll(project, [subject], options);
    return runner;
  }

  /** One for each operation of the main file. It is loaded once, so they share its state. */
  static async openAll(
    project: Project,
    subjects: readonly Subject[],
    options: RunnerOptions,
  ): Promise<Runner[]> {
    const loaded = await Runner.load(project, subjects, options);
    // Recording resets the module, so it comes before all other calls.
    const recorded = loaded.map(({ caller }) => options.recorded ?? recordCalls(caller, project));
    return loaded.map(
      ({ caller, standIns }, i) =>
        new Runner(caller, project, standIns, { ...options, recorded: recorded[i] }),
    );
  }

  /** The same without the project's own calls. Each function is fuzzed only once it is opened. */
  static async openEach(project: Project, subjects: readonly Subject[], options: RunnerOptions) {
    const loaded = await Runner.load(project, subjects, options);
    return loaded.map(
      ({ caller, standIns }) =>
        () =>
          new Runner(caller, project, standIns, options),
    );
  }

  /** The project's own calls of the function, for a runner that cannot see the project. */
  static async record(project: Project, subject: Subject, seed: number): Promise<RecordedCall[]> {
    const [{ caller }] = await Runner.load(project, [subject], { seed });
    return recordCalls(caller, project);
  }

  private static async load(
    project: Project,
    subjects: readonly Subject[],
    options: RunnerOptions,
  ) {
    const { seed, startEngine = startQuickJs } = options;
    const operations = subjects.map((subject) => {
      const reader = new ShapeReader(
        project,
        BUILTIN_NAMES,
        new Footprint(project, subject, options.claims),
      );
      const signature = signatureOf(subject, reader, project.checker);
      for (const { name, shape, declaration } of signature.parameters) {
        if (canMake(shape) || declaration?.initializer) continue;
        const message = `no value can be made for ${quoted(name)}, of type ${quoted(showShape(shape))}`;
        throw project.fault('unsupported', message, declaration ?? subject.declaration);
      }
      const hidden = [
        subject.name,
        'result',
        'after',
        ...signature.parameters.map((one) => one.name),
      ];
      const mentioned = new Map(
        [...(options.mentioned ?? [])].filter(([one]) => !hidden.includes(one)),
      );
      return { subject, signature, mentioned, standIns: reader.standIns };
    });
    const sandbox = await Sandbox.open(project, operations, { seed, startEngine });
    return operations.map(({ standIns }, i) => ({ caller: new Caller(sandbox, i), standIns }));
  }

  private constructor(
    readonly caller: Caller,
    readonly project: Project,
    standIns: ReadonlyMap<string, string>,
    private readonly options: RunnerOptions,
  ) {
    const declared = caller.signature;
    const given = options.given?.(declared);
    if (given) caller.given = preconditionOf(given, caller);
    this.reading = readNumbers(
      caller,
      project,
      options,
      decodeCalls(options.recorded ?? []),
      given,
    );
    this.fuzzer = this.reading.fuzzer;
    this.campaign = this.reading.campaign;
    this.fractional = this.reading.space.fractional;
    if (given && this.campaign.runs.every(({ reply }) => reply.ending === 'rejected'))
      throw givenFault('no arguments were found that meet `given`', given);
    refuseIfNoTypeFits(declared, this.campaign.runs, project);
    this.expressions = new ExpressionRunner(caller);
    this.signature = caller.signature;
    this.isObserved = this.signature.result !== declared.result;
    this.calls = selected(this.campaign.runs, caller).map((run) => this.callOf(run));
    this.defaults = defaultsOf(caller, project, this.calls[0]?.args ?? []);
    this.changed = declared.parameters.map((_, i) =>
      this.campaign.runs.some(({ reply }) => reply.ending === 'value' && i + 1 in reply.values),
    );
    this.assumptions = assumptionsOf({
      declared,
      settled: this.signature,
      standIns,
      fractional: this.fractional,
      exactness: caller.exactness,
      overflows: this.campaign.runs.some((run) => caller.outcomeOf(run).kind === 'excluded'),
      keepsState: this.keepsState,
      flags:
        this.fuzzer.covered[1] |
        settingsIn(codeOf(project, caller.subject), caller.sandbox.loadingFlags),
      changedApart: this.reading.space.sharesObjects ? undefined : this.changed,
    }).concat(
      loadingAssumptionsOf(caller.subject, caller.sandbox.linker.plan, project),
      stateOf(project).assumptionsOf(caller.subject),
    );
  }

  /** The project's own calls, however large, each with whether a test makes it just so. */
  get seeded(): (RealCall & { readonly isTested: boolean })[] {
    return this.reading.seeds.map((seed) => ({ ...this.callOf(seed), isTested: seed.isTested }));
  }

  /** The same, as they were recorded. */
  get recorded(): readonly RecordedCall[] {
    return this.options.recorded ?? [];
  }

  /** Whether no parameter takes fractions. */
  get isInteger(): boolean {
    return this.fractional.length === 0;
  }

  /** The positions of the parameters whose numbers are taken to be integers. */
  get integral(): number[] {
    return integralIn(this.caller.shapes, this.fractional);
  }

  /** Those of them that nothing in the code keeps from being fractions. */
  get integralByDefault(): number[] {
    const counts = this.reading.uses.counts();
    return this.options.numbers ? [] : this.integral.filter((position) => !counts.has(position));
  }

  /** Whether it uses `Math.random` or the clock. A `RealCall`'s own `args` repeat that call. */
  get isRandom(): boolean {
    return this.fuzzer.isRandom;
  }

  /** Whether calls count even if they compute numbers beyond 2^53, as those of a hash do. */
  get meansToOverflow(): boolean {
    return this.caller.exactness !== 'all';
  }

  /** Whether a call's outcome can depend on the calls before it. */
  get keepsState(): boolean {
    return this.fuzzer.keepsState;
  }

  /** Whether it was asked to make few calls. */
  get isBrief(): boolean {
    return this.options.isBrief === true;
  }

  /** More than is usual elsewhere, for a function whose every call is long. */
  get usualSteps(): number {
    return Math.max(USUAL_STEPS, this.campaign.steps);
  }

  call(args: Args, steps = Math.max(SINGLE_CALL_STEPS, this.campaign.steps)): RealCall {
    const run = this.caller.run(args, steps);
    // A solver's input may be the only one to reach a branch.
    const { meter } = run.reply;
    for (let i = 2; i < meter.length; i++) this.fuzzer.covered[i] |= meter[i];
    return this.callOf(run);
  }

  /** A call on a solver's input. It counts towards the coverage, as those of the fuzzer do. */
  witness(args: Args): RealCall {
    const run = this.caller.run(args, Math.max(SINGLE_CALL_STEPS, this.campaign.steps));
    this.witnessed.push(run.reply.meter);
    return this.callOf(run);
  }

  /** New calls to falsify properties with: larger, wider, and after rare branches. */
  *fresh(
    count: number,
    salt: number | string,
    factors = { size: 1, steps: 1 },
  ): Iterable<RealCall> {
    const random = randomFor(`fresh ${salt}`, this.options.seed);
    let left = this.isBrief ? BRIEF_FRESH_CALLS : count;
    const calls = this.fuzz({
      random,
      count,
      steps: this.usualSteps * factors.steps,
      budget: (count * COST_PER_FRESH_CALL + USUAL_STEPS) * factors.steps,
      scale: () => random.pick([0.2, 0.4, 0.6, 1, 1, 1.2, 1.6]) * factors.size,
      listed: smallInputs(this.caller.shapes, this.fuzzer.inputs, random),
    });
    for (const call of calls) {
      yield call;
      if (--left === 0) return;
    }
  }

  /** Small mutations of one call. */
  around({ args }: RealCall, count: number): Iterable<RealCall> {
    if (this.isBrief) return [];
    const key = keyOfArguments(args);
    const random = randomFor(`around ${key.replace(/#\d+/g, '')}`, this.options.seed);
    const { steps } = this.campaign;
    const budget = count * 4 * COST_PER_FRESH_CALL + steps;
    const propose = (scale: number) => this.fuzzer.inputs.mutate(args, random, scale);
    return this.fuzz({ random, count, steps, budget, scale: () => 0.4, propose }, [[key, 1]]);
  }

  /** New calls whose arguments pass a test. To make arguments costs far less than to call. */
  aimed(
    count: number,
    passes: (args: Args) => boolean,
    parents: readonly RealCall[],
  ): Iterable<RealCall> {
    if (this.isBrief) return [];
    const random = randomFor('aimed', this.options.seed + this.samplers++);
    const seeds = parents.map(({ args }) => args);
    return this.fuzz({
      random,
      count,
      steps: this.usualSteps,
      budget: count * 3 * COST_PER_FRESH_CALL,
      scale: () => random.pick([0.4, 0.6, 1, 1.5, 2, 2.5]),
      propose: this.fuzzer.inputs.satisfying(passes, seeds, random),
    });
  }

  /** Some of `calls` again, with fractions at these positions. A larger count makes the same ones first. */
  withFractions(positions: readonly number[], count: number): RealCall[] {
    const { caller, calls, reading } = this;
    const random = randomFor('with fractions', this.options.seed);
    const change = (n: number): number => n + random.pick(OFFSETS);
    const all = times(calls.length > 0 && positions.length > 0 ? count : 0, (turn) => {
      // Every other one is small, as the edges of a branch mostly are.
      const { args } = random.pick(turn % 2 === 0 ? calls.slice(0, SMALL_CALLS) : calls);
      return args.map((arg, i) =>
        positions.includes(i) ? mapNumbers(arg, caller.shapes[i], reading.space, change) : arg,
      );
    });
    return caller
      .tryAll(all, this.campaign.steps, count * COST_PER_FRESH_CALL)
      .map((run) => this.callOf(run));
  }

  shrink(call: RealCall, keeps: (call: RealCall) => boolean): RealCall {
    const best = this.fuzzer.shrink(call.args, (run) => keeps(this.callOf(run)), this.usualSteps);
    return best ? this.callOf(best) : call;
  }

  /** Calls that returned or threw, from each way through the code in turn. */
  varied(count: number): RealCall[] {
    const runs = inTurns(this.campaign.runs.filter(hasEnded).toReversed());
    const small = this.calls.slice(0, count / 6);
    return [...runs.slice(0, count - small.length).map((run) => this.callOf(run)), ...small].filter(
      ({ outcome }) => outcome.kind === 'returned' || outcome.kind === 'threw',
    );
  }

  findings(): Finding[] {
    this.found ??= findingsIn(this.fuzzer, this.campaign, this.isObserved);
    return this.found;
  }

  /** What all calls so far have run of the function, and of the project's helpers that it calls. */
  coverage(): CodeCoverage {
    const { subject, sandbox } = this.caller;
    const meters = [this.fuzzer.covered, ...this.witnessed];
    return coverageOf(this.project, subject, sandbox.scripts.made.values(), meters);
  }

  /** Small changes to the code that the calls have run. Some may change nothing. */
  mutants(limit: number, mutator: Mutator = standardMutator): Mutant[] {
    const random = randomFor('mutants', this.options.seed);
    const stepsFor = (args: Args): number => 200 + 3 * this.stepsOf(args);
    return chooseEdits(this.caller, this.fuzzer.covered, mutator, random)
      .slice(0, limit)
      .map((edit) => new Mutant(this.caller, edit, stepsFor));
  }

  /** The call as JavaScript. */
  show(args: Args): string {
    return this.fuzzer.show(args);
  }

  /** False if the expression is false of the call, or throws. */
  holds(expression: string, call: RealCall): boolean {
    return this.verdictOnRerun(expression, call) !== 'false';
  }

  verdictOnRerun(expression: string, call: RealCall): Truth {
    return this.expressions.onRerun(expression, call, this.isRandom || this.keepsState);
  }

  /** With a mutant, which must have just been called, the function's name stands for that. */
  verdicts(expressions: readonly string[], call: RealCall, mutant?: Mutant): Truth[] {
    return expressions.map((one) => this.expressions.onRecord(one, call, mutant?.variant));
  }

  /** The calls and turns of loops that a call took, or all that one may take if it is not known. */
  stepsOf(args: Args): number {
    return this.stepsTaken.get(args) ?? this.campaign.steps;
  }

  /** Closes the sandbox, and so all runners that were opened together. */
  close(): void {
    this.caller.sandbox.close();
  }

  private *fuzz(plan: FuzzPlan, seen: Iterable<[string, number]> = this.campaign.seen) {
    for (const run of this.fuzzer.fuzz(plan, new Map(seen))) yield this.callOf(run);
  }

  private callOf(run: TracedCall): RealCall {
    this.stepsTaken.set(run.args, run.reply.steps);
    return this.caller.callOf(run);
  }
}
