import { type Example, formatProblemError, ProblemError, quoted } from '../../language/index.js';
import type { Obstacle } from '../../language/result.js';
import { spread } from '../../search/lists.js';
import { translate } from '../frontend/model/index.js';
import type { Subject } from '../frontend/program/functions.js';
import type { Project } from '../frontend/program/project.js';
import { wordsOf } from '../frontend/signature/atoms.js';
import { ShapeReader } from '../frontend/signature/shape-reader.js';
import { type Signature, signatureOf } from '../frontend/signature/signature.js';
import { type Execution, type Oracle, returns } from '../infer/oracle.js';
import type { ContractScope } from '../infer/vocabulary/scope.js';
import { assumptionsOf } from '../runtime/calls/assumptions.js';
import { Runner } from '../runtime/calls/runner.js';
import { NumberUses } from '../runtime/numbers/number-uses.js';
import { recordedIn } from '../runtime/seeds/sent.js';
import { BUILTIN_NAMES } from '../runtime/values/index.js';
import { exportsIn } from './claims/exports.js';
import { assumeGiven, givenScript, withGiven } from './given.js';
import { hintsInCode } from './hints/code.js';
import { BranchCoverage, type ValidatedCode } from './model/branch-coverage.js';
import { CALLS_IF_RARE, FormalModel } from './model/formal.js';
import type { TranslatedPredicates } from './model/predicates.js';
import { ModelRuns } from './oracles/model-runs.js';
import { RealRuns } from './oracles/real-runs.js';
import { refutationOf } from './oracles/refutation.js';
import { scopeOf } from './oracles/scope.js';
import type { OperationSpec, Proposal, Refutation, UnconfirmedBranches } from './proposal.js';

const COMPARED_FRESH_CALLS = 150;
const COMPARED_IF_BRIEF = 250;
/** A brief analysis makes these too, so both confirm the same branches. */
const TRACED_FRESH_CALLS = 400;
const IN_RANGE = 'no number that the code computes is beyond ±2^53';
const ROUNDED = 'the function computes numbers beyond 2^53, which JavaScript rounds';
const NOT_RUN = 'The code was not run, so no call has checked its translation.';

/** One operation: its runs, and its model if it has one that agrees with them. */
export class Analysis {
  formal?: FormalModel;
  /** Why there is no model. */
  obstacle?: Obstacle;
  /** The user's precondition and words, as far as the model has them. */
  readonly predicates: TranslatedPredicates[] = [];
  /** By the part of the model: 0 is the function, and each of the `predicates` follows. */
  private readonly coverages: BranchCoverage[] = [];

  private constructor(
    readonly operation: OperationSpec,
    readonly project: Project,
    readonly subject: Subject,
    readonly signature: Signature,
    readonly oracle: RealRuns | ModelRuns,
    readonly readings: readonly string[],
  ) {}

  /** Throws a `ProblemError` if the function can neither be run nor, without running, translated. */
  static async open(file: Project, own: Subject, operation: OperationSpec): Promise<Analysis> {
    const { input, seed, fractional, isBrief } = operation;
    if (input.run === false) return Analysis.translated(file, own, operation);
    const { numbers, given } = input;
    const extended = given && !operation.isOnlyTested ? withGiven(given, file, own) : undefined;
    const { project = file, subject = own } = extended ?? {};
    const claims = [operation.claims ?? [], input.when ?? [], given ?? []].flat();
    const options = { seed, numbers, fractional, isBrief, claims, recorded: recordedIn(input) };
    const runner = await Runner.open(project, subject, {
      ...options,
      mentioned: exportsIn([...claims, ...wordsOf(project).map(({ name }) => name)], project),
      given:
        given === undefined ? undefined : (signature) => givenScript(given, signature, project),
    });
    const hints = hintsInCode(project, subject, runner.signature);
    const runs = new RealRuns(runner, subject, hints, !operation.isInClass);
    const analysis = new Analysis(
      operation,
      project,
      subject,
      runner.signature,
      runs,
      given ? [`The arguments meet \`${given}\`.`, ...runner.assumptions] : runner.assumptions,
    );
    if (!operation.isOnlyTested) analysis.addModel(runner);
    if (given && extended) assumeGiven(given, analysis, runner);
    return analysis;
  }

  private static translated(
    project: Project,
    subject: Subject,
    operation: OperationSpec,
  ): Analysis {
    const { input, seed } = operation;
    if (subject.member) throw new ProblemError('unsupported', 'for a class, the code must be run');
    if (input.given) throw new ProblemError('unsupported', 'for `given`, the code must be run');
    if (
      input.numbers
        ? input.numbers === 'real'
        : new NumberUses(project, subject).fractional().length > 0
    ) {
      const message = 'fractions can only be tested, so the code must be run';
      const hint = input.numbers ? '' : '; for integers alone, set `numbers` to integer';
      throw project.fault('unsupported', message + hint, subject.declaration);
    }
    const reader = new ShapeReader(project, BUILTIN_NAMES);
    const signature = signatureOf(subject, reader, project.checker);
    const model = translate(
      project,
      subject,
      signature,
      signature.parameters.map(() => false),
      input.when !== undefined,
    );
    const defaults = signature.parameters.map(
      ({ declaration }) =>
        /^(-?[\d.]+n?|true|false|\[\]|'[^'\\]*'|"[^"\\]*")$/.exec(
          declaration?.initializer?.getText() ?? '',
        )?.[0],
    );
    const scope = scopeOf(signature, { changed: model.after.map(Boolean), defaults });
    const formal = new FormalModel(model, scope, input.maxSize);
    const runs = new ModelRuns(
      formal.problem,
      scope,
      hintsInCode(project, subject, signature),
      (example) => formal.rowOf(example),
      seed,
    );
    const reading = {
      declared: signature,
      settled: signature,
      standIns: reader.standIns,
      keepsState: false,
    };
    const analysis = new Analysis(operation, project, subject, signature, runs, [
      ...assumptionsOf({ ...reading, fractional: [], exactness: 'all' }),
      NOT_RUN,
    ]);
    analysis.formal = formal;
    return analysis;
  }

  get scope(): ContractScope {
    return this.oracle.scope;
  }

  get runner(): Runner | undefined {
    return this.oracle instanceof RealRuns ? this.oracle.runner : undefined;
  }

  get place(): Proposal['place'] {
    return placeOf(this.project.fault('unsupported', '', this.subject.declaration));
  }

  get assumptions(): string[] {
    const { mayOverflow, assumptions = [] } = this.formal?.model ?? {};
    const isSaid = this.readings.some((text) => text.toLowerCase().includes(IN_RANGE));
    const range = mayOverflow && !isSaid ? [`In the proofs, ${IN_RANGE}.`] : [];
    return [...new Set([...this.readings, ...range, ...assumptions])];
  }

  /** Runs a solver's example for real, if code may be run. The model is given up if they differ. */
  executionOf(example: Example): Execution | undefined {
    const { oracle, formal } = this;
    if (oracle instanceof ModelRuns) return oracle.executionOf({ example, isPositive: true });
    const args = formal?.argumentsOf(example) ?? [];
    const [run] = isWithinRange(args) ? oracle.executionsOf([oracle.runner.witness(args)]) : [];
    const agreement = run && formal?.compare(run, CALLS_IF_RARE);
    if (agreement === 'disagrees') this.disagree(run);
    else if (agreement) this.coverages[0]?.record(run, agreement);
    return run;
  }

  /** Goes on with a model that has these predicates too, unless they disagree with a call. */
  include(predicates: TranslatedPredicates, formal: FormalModel): void {
    this.formal = formal;
    this.predicates.push(predicates);
    const runs = spread(this.runs.filter(returns), COMPARED_FRESH_CALLS);
    if (runs.some((run) => predicates.compare(run) === 'disagrees')) this.mistrust(predicates);
  }

  /** Holds some predicates against JavaScript on a solver's values. The function is not called. */
  compareOn(example: Example, part: number): void {
    const predicates = this.predicates[part - 1];
    const row = this.formal?.rowOf(example);
    if (!row || !isWithinRange(row)) return;
    const run = { row, ending: 'returned' } as const;
    const agreement = predicates.compare(run, CALLS_IF_RARE);
    if (agreement === 'disagrees') this.mistrust(predicates);
    else this.coverages[part].record(run, agreement);
  }

  /** What translation validation still needs of a part, after these sets of branches have had an input. */
  unconfirmedAfter(tried: readonly (readonly number[])[], part = 0): UnconfirmedBranches | null {
    const { formal, oracle, coverages } = this;
    if (!formal || !this.runner) return null;
    const predicates = this.predicates[part - 1];
    const validated: ValidatedCode = predicates ?? {
      formal,
      code: formal.model,
      arity: formal.model.parameters.length,
      compare: (run) => formal.compare(run),
    };
    if (validated.code.branches.length === 0) return null;
    if (!coverages[part]) {
      coverages[part] = new BranchCoverage(validated);
      const run = coverages[part].cover([
        ...oracle.executions,
        ...oracle.fresh.slice(0, TRACED_FRESH_CALLS),
      ]);
      if (run && predicates) this.mistrust(predicates);
      else if (run) this.disagree(run);
    }
    return this.formal ? coverages[part].unconfirmedAfter(tried) : null;
  }

  /** The first runs, the fresh ones, and the project's own. */
  get runs(): Execution[] {
    const { executions, fresh, seeded = [] }: Oracle = this.oracle;
    return [...executions, ...fresh, ...seeded];
  }

  refutationBy(run: Execution, fails: (run: Execution) => boolean): Refutation {
    return refutationOf(this.subject.name, this.oracle, run, fails);
  }

  close(): void {
    this.runner?.close();
  }

  private addModel({ isInteger, isRandom, keepsState, isBrief, signature, changed }: Runner): void {
    const { project, subject, oracle } = this;
    const { input, side, law } = this.operation;
    const { maxSize, when } = input;
    const hindrance = subject.member
      ? 'is a member of a class'
      : !isInteger
        ? 'works with fractions, and the logic has only integers'
        : isRandom
          ? 'depends on chance or the clock'
          : keepsState && 'keeps state between calls';
    try {
      if (hindrance)
        throw project.fault('unsupported', `the function ${hindrance}`, subject.declaration);
      this.formal = new FormalModel(
        translate(
          project,
          subject,
          signature,
          changed,
          (when ?? law) !== undefined,
          side !== undefined,
        ),
        this.scope,
        maxSize,
      );
    } catch (error) {
      // A fault of the translation costs the proofs, and not the answer.
      if (!(error instanceof ProblemError)) this.giveUp(`the translation is faulty: ${error}`);
      else if (error.place?.file === 'problem' && project.location.name !== 'problem')
        this.giveUp(`the translation is faulty: ${formatProblemError(error).split('\n')[0]}`);
      else this.obstacle = { kind: 'untranslatable', text: error.message, ...placeOf(error) };
    }
    const runs = [...oracle.executions, ...spread(oracle.fresh, COMPARED_FRESH_CALLS)];
    const run = this.formal?.firstDisagreement(isBrief ? spread(runs, COMPARED_IF_BRIEF) : runs);
    if (run) this.disagree(run);
  }

  private disagree(run: Execution): void {
    const formal = this.formal as FormalModel;
    if (formal.model.mayOverflow && this.runner?.meansToOverflow) {
      this.giveUp(ROUNDED, 'untranslatable');
      return;
    }
    const { call, outcome } = this.refutationBy(run, (one) => formal.compare(one) === 'disagrees');
    this.giveUp(`the translation disagrees with a real call: ${call} ${outcome}`);
  }

  private mistrust({ mistranslated }: TranslatedPredicates): void {
    this.giveUp(`the translation of ${quoted(`${mistranslated?.text}`)} disagrees with JavaScript`);
  }

  private giveUp(text: string, kind: Obstacle['kind'] = 'disagreement'): void {
    this.formal = undefined;
    this.obstacle = { kind, text, ...this.place };
  }
}

function placeOf({ place }: ProblemError) {
  return place && { file: place.file, line: place.line, column: place.column };
}

function isWithinRange(value: unknown): boolean {
  if (typeof value === 'number') return Number.isSafeInteger(value);
  if (typeof value !== 'object' || value === null || 'apply' in value) return true;
  return (value instanceof Map || value instanceof Set ? [...value] : Object.values(value)).every(
    isWithinRange,
  );
}
