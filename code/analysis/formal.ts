import {
  type Dataflow,
  Divergence,
  dataflowOf,
  type Example,
  Judge,
  type Outcome,
  type ParsedProblem,
  ProblemError,
  printTerm,
  sameValue,
  type Term,
  type Value,
} from '../../language/index.js';
import { headOf } from '../../language/reader/expression.js';
import { readExpressions } from '../../language/reader/read.js';
import { Source } from '../../language/reader/source.js';
import type { Model } from '../frontend/model/model.js';
import type { Execution } from '../infer/oracle.js';
import { evaluate, type Row } from '../infer/vocabulary/evaluate.js';
import type { Expression } from '../infer/vocabulary/expression.js';
import type { ContractScope } from '../infer/vocabulary/scope.js';
import { contains } from '../runtime/values/index.js';
import type { Entry } from './draft.js';
import { Phrasebook } from './phrasebook.js';

/** The calls of definitions that the model may take on one input. */
const CALLS_PER_INPUT = 4000;
/** On an input that a solver has found, since no other may take its branch. */
export const CALLS_IF_RARE = 200_000;
/** Among many inputs, it gets only so many once this number of them have needed more than that. */
const CALLS_IF_SLOW = 500;
const MOST_OVERRUNS = 16;

/** How the model and a real call compare. It says nothing of a call that is `unmodelled`. */
export type Comparison = 'agrees' | 'disagrees' | 'unmodelled' | 'unknown';

/** A function's model, joined to the rows of its calls. */
export class Formal {
  readonly phrasebook: Phrasebook;
  readonly problem: ParsedProblem;
  /** The commands that follow the model's text. */
  private readonly options: readonly string[];
  private readonly judge: Judge;
  private readonly dataflow: Dataflow;
  private readonly gapTerm?: Term;
  /** For each of the problem's variables, its slot in a row. */
  private readonly slots: readonly number[];
  private readonly gaps = new WeakMap<Row, boolean | undefined>();
  private allowance = CALLS_PER_INPUT;
  private overruns = 0;
  /** The overruns in which a call was seen to need its own result, and so never ends. */
  private endless = 0;
  private readonly known = new WeakMap<Row, readonly Outcome[]>();

  constructor(
    readonly model: Model,
    private readonly scope: ContractScope,
    maxSize?: number,
  ) {
    const size = maxSize === undefined ? [] : [`(set-option :max-size ${maxSize})`];
    const mayDiverge = model.text.includes(':may-diverge')
      ? []
      : ['(set-option :may-diverge true)'];
    this.options = [...mayDiverge, ...size];
    const handles = [...model.parameters, model.result, ...model.after];
    this.slots = [...handles.keys()].filter((slot) => handles[slot]);
    // An argument that the model never changes is the same afterwards.
    const after = model.parameters.map((before, i) => model.after[i] ?? before);
    const self = { term: '', shape: scope.names[scope.names.length - 1].shape };
    this.phrasebook = new Phrasebook(
      { source: this.sourceOf(model.text) },
      model,
      [...model.parameters, model.result, ...after, self],
      scope,
    );
    this.problem = this.phrasebook.problem;
    this.judge = new Judge(this.problem);
    this.dataflow = dataflowOf(this.problem);
    this.gapTerm = model.gap === undefined ? undefined : this.problem.parseProperty(model.gap);
  }

  problemWith(terms: readonly string[], text = this.model.text): string {
    return `${this.sourceOf(text)}\n${this.phrasebook.withGrammar(terms)}\n`;
  }

  /** The same declarations without the queries, so that the outputs may be anything. */
  withoutQueries(modelText?: string): string {
    const text = this.problemWith([], modelText);
    const commands = readExpressions(new Source('model', text));
    const kept = commands.flatMap((command, i) =>
      headOf(command) === 'query' ? [] : text.slice(command.offset, commands[i + 1]?.offset),
    );
    return kept.join('');
  }

  /**
   * A term that is true only if the property is, whatever the outputs are. In a gap they may be
   * fractions, which no variable of the logic can be, or beyond the bounds. So they are undefined.
   */
  inGap({ text, smtlib: term }: Pick<Entry, 'text' | 'smtlib'>): string {
    if (!term || this.takesForUnchanged(text)) return 'false';
    const { result, after, sortOf } = this.model;
    const bindings = [result, ...after].flatMap((output) =>
      output ? `(${output.term} (as thrown ${sortOf(output.shape)}))` : [],
    );
    return bindings.length > 0 ? `(let (${bindings.join(' ')}) ${term})` : term;
  }

  /**
   * Whether a property speaks of an argument after the call that the model has no variable for. The
   * code that follows a gap is not translated, and may change that argument.
   */
  private takesForUnchanged(text: string): boolean {
    return this.scope.inputs.some(
      ({ name }, i) => !this.model.after[i] && text.includes(`after.${name}`),
    );
  }

  /** The property in SMT-LIB, unless it has no term or that says something else of one of the calls. */
  smtlibOf(property: Expression, calls: readonly Execution[]): string | undefined {
    const term = this.phrasebook.termOf(property);
    const agrees = (own: Term, trial: Execution) => {
      const holds = this.holds(own, trial);
      return holds === undefined || holds === (evaluate(property, trial.row) === true);
    };
    return term && calls.every((trial) => agrees(term, trial)) ? printTerm(term) : undefined;
  }

  /** Absent if the call did not return, has no image in the logic, or takes too long there. */
  holds(term: Term, trial: Execution): boolean | undefined {
    const values = trial.ending === 'returned' ? this.valuesOf(trial.row) : [undefined];
    return values.includes(undefined)
      ? undefined
      : this.briefly(() => this.judge.evaluate(term, values) === true);
  }

  /** Absent if the arguments have no image in the logic, or take too long there. */
  isInGap({ row }: Execution): boolean | undefined {
    const { gapTerm } = this;
    if (!this.hasInputs(row)) return undefined;
    if (!gapTerm) return false;
    if (!this.gaps.has(row))
      this.gaps.set(
        row,
        this.briefly(() => this.judge.evaluate(gapTerm, this.valuesOf(row)) === true),
      );
    return this.gaps.get(row);
  }

  firstDisagreement(trials: readonly Execution[]): Execution | undefined {
    const limit = this.overruns + MOST_OVERRUNS;
    const found = trials.find((trial) => {
      if (this.overruns >= limit) this.allowance = CALLS_IF_SLOW;
      return this.disagreesWith(trial);
    });
    this.allowance = CALLS_PER_INPUT;
    return found;
  }

  disagreesWith(trial: Execution): boolean {
    return this.compare(trial) === 'disagrees';
  }

  /**
   * With `isRare` the model gets far longer. A call that was cut short may only be slow, so the model
   * agrees with it only if its own divergence is certain.
   */
  compare(trial: Execution, isRare = false): Comparison {
    const { allowance, endless } = this;
    const isUnfinished = trial.ending === 'unfinished';
    if (isUnfinished && !isRare) return 'unknown';
    if (isRare) this.allowance = CALLS_IF_RARE;
    const isInGap = this.isInGap(trial);
    const found = isInGap === false ? this.briefly(() => this.compareOutputs(trial)) : undefined;
    this.allowance = allowance;
    if (isInGap) return 'unmodelled';
    if (isUnfinished) return this.endless > endless ? 'agrees' : 'unknown';
    return found ?? 'unknown';
  }

  /** Of any example, even one whose outputs are no values of their types. */
  argumentsOf(example: Example): unknown[] {
    return this.scope.inputs.map((_, i) => this.model.decode(this.problem, i, example[i]));
  }

  rowOf(example: Example): Row {
    const { length } = this.scope.inputs;
    const row: Row = Array.from(this.scope.names, () => undefined);
    for (const [i, slot] of this.slots.entries())
      row[slot] = this.model.decode(this.problem, i, example[i]);
    for (let i = 0; i < length; i++) if (!this.model.after[i]) row[length + 1 + i] = row[i];
    return row;
  }

  /** They disagree if the model has other outputs than the call, or has none where it does, or the reverse. */
  private compareOutputs({ row, ending }: Execution): Comparison {
    const { variables } = this.problem;
    const { equations, conditions } = this.dataflow;
    const own = this.valuesOf(row);
    const values = own.slice();
    for (const { variable, value } of equations)
      values[variables.indexOf(variable)] = this.judge.evaluate(value, values);
    if (this.isBeyondRange(values)) return 'unknown';
    const isDefined =
      !values.includes(undefined) &&
      conditions.every((term) => this.judge.evaluate(term, values) === true);
    const isAlike =
      ending === 'returned'
        ? isDefined &&
          this.judge.isExample(values as Value[]) &&
          values.every((value, i) => sameValue(value, own[i]))
        : !isDefined;
    return isAlike ? 'agrees' : 'disagrees';
  }

  private sourceOf(modelText: string): string {
    return [modelText.trimEnd(), ...this.options].join('\n');
  }

  /** JavaScript has rounded such an output, or made it `Infinity`. The assumptions leave it out. */
  private isBeyondRange(values: readonly Outcome[]): boolean {
    const isRounded = (part: unknown) => typeof part === 'number' && !Number.isSafeInteger(part);
    return values.some(
      (value, i) =>
        i >= this.scope.inputs.length &&
        value !== undefined &&
        contains(this.model.decode(this.problem, i, value), isRounded),
    );
  }

  private hasInputs(row: Row): boolean {
    return !this.valuesOf(row).slice(0, this.scope.inputs.length).includes(undefined);
  }

  /** One for each of the problem's variables, absent where the row has no image in the logic. */
  valuesOf(row: Row): readonly Outcome[] {
    // A callback's table grows with what it is asked, so its image cannot be kept.
    const isFixed = this.scope.inputs.every(({ shape }) => shape.kind !== 'function');
    const values =
      (isFixed && this.known.get(row)) ||
      this.slots.map((slot, i) =>
        typeof row[slot] === 'symbol' ? undefined : this.model.encode(this.problem, i, row[slot]),
      );
    this.known.set(row, values);
    return values;
  }

  private briefly<Result>(work: () => Result): Result | undefined {
    this.judge.evaluator.calls.budget = this.allowance;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Divergence || error instanceof ProblemError)) throw error;
      this.overruns++;
      if (error instanceof Divergence && error.isCertain) this.endless++;
      return undefined;
    }
  }
}
