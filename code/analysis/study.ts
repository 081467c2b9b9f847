import {
  type Example,
  formatProblemError,
  ProblemError,
  type ProblemInput,
} from '../../language/index.js';
import type { Obstacle } from '../../server/result.js';
import { translate } from '../frontend/model/index.js';
import type { Subject } from '../frontend/program/functions.js';
import type { Project } from '../frontend/program/project.js';
import { ShapeReader } from '../frontend/signature/shape-reader.js';
import { type Signature, signatureOf } from '../frontend/signature/signature.js';
import type { Execution } from '../infer/oracle.js';
import { spread } from '../infer/search/table.js';
import type { ContractScope } from '../infer/vocabulary/scope.js';
import { assumptionsOf } from '../runtime/calls/assumptions.js';
import { Runner } from '../runtime/calls/runner.js';
import { NumberUses } from '../runtime/numbers/number-uses.js';
import { BUILTIN_NAMES } from '../runtime/values/index.js';
import { BranchCoverage } from './branch-coverage.js';
import { cluesIn } from './clues.js';
import type { Assignment, Draft, Refutation, Unreached } from './draft.js';
import { Formal } from './formal.js';
import { ModelRuns } from './model-runs.js';
import { RealRuns } from './real-runs.js';
import { refutationOf } from './refutation.js';
import { scopeOf } from './scope.js';

const COMPARED_FRESH_CALLS = 150;
const COMPARED_IF_BRIEF = 250;
/** A brief study makes these too, so both confirm the same branches. */
const TRACED_FRESH_CALLS = 400;
const IN_RANGE = 'no number that the code computes is beyond ±2^53';
const NOT_RUN = 'The code was not run, so no call has checked its translation.';

/** One function: its runs, and its model if it has one that agrees with them. */
export class Study {
  formal?: Formal;
  /** Why there is no model. */
  obstacle?: Obstacle;
  private coverage?: BranchCoverage;

  private constructor(
    readonly project: Project,
    readonly subject: Subject,
    readonly signature: Signature,
    readonly specimen: RealRuns | ModelRuns,
    private readonly readings: readonly string[],
  ) {}

  /** Throws a `ProblemError` if the function can neither be run nor, without running, translated. */
  static async open(project: Project, subject: Subject, assignment: Assignment): Promise<Study> {
    const { input, seed } = assignment;
    if (input.run === false) return Study.translated(project, subject, assignment);
    const runner = await Runner.open(project, subject, {
      seed,
      numbers: input.numbers,
      fractional: assignment.fractional,
      isBrief: assignment.isBrief,
    });
    const runs = new RealRuns(runner, subject, cluesIn(project, subject, runner.signature));
    const study = new Study(project, subject, runner.signature, runs, runner.assumptions);
    if (!assignment.isOnlyTested) study.addModel(runner, input);
    return study;
  }

  private static translated(
    project: Project,
    subject: Subject,
    { input, seed }: Assignment,
  ): Study {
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
    const formal = new Formal(model, scope, input.maxSize);
    const runs = new ModelRuns(
      formal.problem,
      scope,
      cluesIn(project, subject, signature),
      (example) => formal.rowOf(example),
      seed,
    );
    const reading = {
      declared: signature,
      settled: signature,
      standIns: reader.standIns,
      keepsState: false,
    };
    const study = new Study(project, subject, signature, runs, [
      ...assumptionsOf({ ...reading, fractional: [], exactness: 'all' }),
      NOT_RUN,
    ]);
    study.formal = formal;
    return study;
  }

  get scope(): ContractScope {
    return this.specimen.scope;
  }

  get runner(): Runner | undefined {
    return this.specimen instanceof RealRuns ? this.specimen.runner : undefined;
  }

  get place(): Draft['place'] {
    return placeOf(this.project.fault('unsupported', '', this.subject.declaration));
  }

  get assumptions(): string[] {
    const { mayOverflow, assumptions = [] } = this.formal?.model ?? {};
    const isSaid = this.readings.some((text) => text.toLowerCase().includes(IN_RANGE));
    const range = mayOverflow && !isSaid ? [`In the proofs, ${IN_RANGE}.`] : [];
    return [...this.readings, ...range, ...assumptions];
  }

  /** Runs a solver's example for real, if code may be run. The model is given up if they differ. */
  trialOf(example: Example): Execution | undefined {
    const { specimen, formal } = this;
    if (specimen instanceof ModelRuns) return specimen.trialOf({ example, isPositive: true });
    const args = formal?.argumentsOf(example) ?? [];
    const [trial] = isWithinRange(args) ? specimen.trialsOf([specimen.runner.call(args)]) : [];
    const comparison = trial && formal?.compare(trial, true);
    if (comparison === 'disagrees') this.disagree(trial);
    else if (comparison) this.coverage?.record(trial, comparison);
    return trial;
  }

  /** What translation validation still needs, after these sets of branches have had an input. */
  unreachedAfter(tried: readonly (readonly number[])[]): Unreached | undefined {
    const { formal, specimen } = this;
    if (!formal || !this.runner || formal.model.branches.length === 0) return undefined;
    if (!this.coverage) {
      this.coverage = new BranchCoverage(formal);
      const trial = this.coverage.cover([
        ...specimen.executions,
        ...specimen.fresh.slice(0, TRACED_FRESH_CALLS),
      ]);
      if (trial) this.disagree(trial);
    }
    return this.formal && this.coverage.unreachedAfter(tried);
  }

  refutationBy(trial: Execution, fails: (trial: Execution) => boolean): Refutation {
    return refutationOf(this.subject.name, this.specimen, trial, fails);
  }

  close(): void {
    this.runner?.close();
  }

  private addModel(
    { isInteger, isRandom, keepsState, isBrief, signature, changed }: Runner,
    { maxSize, when }: ProblemInput,
  ): void {
    const { project, subject, specimen } = this;
    const habit = !isInteger
      ? 'works with fractions, and the logic has only integers'
      : isRandom
        ? 'depends on chance or the clock'
        : keepsState && 'keeps state between calls';
    try {
      if (habit) throw project.fault('unsupported', `the function ${habit}`, subject.declaration);
      this.formal = new Formal(
        translate(project, subject, signature, changed, when !== undefined),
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
    const trials = [...specimen.executions, ...spread(specimen.fresh, COMPARED_FRESH_CALLS)];
    const trial = this.formal?.firstDisagreement(
      isBrief ? spread(trials, COMPARED_IF_BRIEF) : trials,
    );
    if (trial) this.disagree(trial);
  }

  private disagree(trial: Execution): void {
    const formal = this.formal as Formal;
    if (formal.model.mayOverflow && this.runner?.meansToOverflow) {
      this.giveUp(
        'the function computes numbers beyond 2^53, which JavaScript rounds',
        'untranslatable',
      );
      return;
    }
    const { call, outcome } = this.refutationBy(trial, (one) => formal.disagreesWith(one));
    this.giveUp(`the translation disagrees with a real call: ${call} ${outcome}`);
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
