import {
  type Dataflow,
  Divergence,
  dataflowOf,
  type Example,
  Judge,
  type Outcome,
  type ParsedProblem,
  type Problem,
  ProblemError,
  printTerm,
  sameValue,
  type Term,
  type Value,
} from '../../../language/index.js';
import { headOf } from '../../../language/reader/expression.js';
import { readExpressions } from '../../../language/reader/read.js';
import { Source } from '../../../language/reader/source.js';
import type { Model } from '../../frontend/model/model.js';
import type { Execution } from '../../infer/oracle.js';
import { evaluate, type Row } from '../../infer/vocabulary/evaluate.js';
import type { Expression } from '../../infer/vocabulary/expression.js';
import type { ContractScope } from '../../infer/vocabulary/scope.js';
import { contains } from '../../runtime/values/index.js';
import type { CandidateProperty } from '../proposal.js';
import { Encoder } from './encoder.js';
import { decode, encode } from './encoding.js';

/** The calls of definitions that the model may take on one input. */
const CALLS_PER_INPUT = 4000;
/** On an input that a solver has found, since no other may take its branch. */
export const CALLS_IF_RARE = 200_000;
/** Among many inputs, it gets only so many once this number of them have needed more than that. */
const CALLS_IF_SLOW = 500;
const MOST_OVERRUNS = 16;

/** How the model and a real call compare. It says nothing of a call that is `unmodelled`. */
export type Agreement = 'agrees' | 'disagrees' | 'unmodelled' | 'unknown';

/** A function's model, joined to the rows of its calls. */
export class FormalModel {
  readonly encoder: Encoder;
  readonly problem: ParsedProblem;
  /** The commands that follow the model's text. */
  private readonly options: readonly string[];
  private readonly judge: Judge;
  private readonly dataflow: Dataflow;
  private readonly unmodelled?: Term;
  /** For each of the problem's variables, its slot in a row. */
  private readonly slots: readonly number[];
  private readonly unmodelledRows = new WeakMap<Row, boolean | undefined>();

  private overruns = 0;
  /** The overruns in which a call was seen to need its own result, and so never ends. */
  private endless = 0;
  private bare?: string;
  private readonly known = new WeakMap<Row, readonly Outcome[]>();

  constructor(
    readonly model: Model,
    private readonly scope: ContractScope,
    private readonly maxSize?: number,
    /** True of at least the inputs that meet the user's precondition. Each problem assumes it. */
    readonly given?: string,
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
    this.encoder = new Encoder(
      { source: this.sourceOf(model.text) },
      model,
      [...model.parameters, model.result, ...after, self],
      scope,
    );
    this.problem = this.encoder.problem;
    this.judge = new Judge(this.problem);
    this.dataflow = dataflowOf(this.problem);
    this.unmodelled = model.gap === undefined ? undefined : this.problem.parseProperty(model.gap);
  }

  /** For the same model with further definitions. */
  extended(model: Model, given = this.given): FormalModel {
    return new FormalModel(model, this.scope, this.maxSize, given);
  }

  problemWith(terms: readonly string[], text = this.model.text, disjuncts?: number): string {
    const assumed = this.given ? `(assume ${this.given})\n` : '';
    return `${this.sourceOf(text)}\n${this.encoder.withGrammar(terms, disjuncts)}\n${assumed}`;
  }

  /** The model without its queries, so that the outputs may be anything. */
  get declarations(): string {
    this.bare ??= this.withoutQueries(this.model.text);
    return this.bare;
  }

  withoutQueries(modelText: string): string {
    const text = this.problemWith([], modelText);
    const commands = readExpressions(new Source('model', text));
    const kept = commands.flatMap((command, i) =>
      headOf(command) === 'query' ? [] : text.slice(command.offset, commands[i + 1]?.offset),
    );
    return kept.join('');
  }

  /**
   * A term that is true only if the property is, whatever the outputs are. Unmodelled ones may be
   * fractions, which no variable of the logic can be, or beyond the bounds. So they are undefined.
   */
  ifUnmodelled({ text, smtlib: term }: Pick<CandidateProperty, 'text' | 'smtlib'>): string {
    if (!term || this.takesForUnchanged(text)) return 'false';
    const { result, after, sortOf } = this.model;
    const bindings = [result, ...after].flatMap((output) =>
      output ? `(${output.term} (as thrown ${sortOf(output.shape)}))` : [],
    );
    return bindings.length > 0 ? `(let (${bindings.join(' ')}) ${term})` : term;
  }

  /**
   * Whether a property speaks of an argument after the call that the model has no variable for. The
   * code that an unmodelled input goes on to is not translated, and may change that argument.
   */
  private takesForUnchanged(text: string): boolean {
    const modelled = this.scope.inputs.filter((_, i) => this.model.after[i]);
    // Any other use of `after`, or an escape that could spell it, counts.
    return [...text.matchAll(/\\u|\bafter\b(?:\.([\p{ID_Continue}$]+))?/gu)].some(
      ([, key]) => !modelled.some(({ name }) => name === key),
    );
  }

  /** The property in SMT-LIB, unless it has no term or that says something else of one of the calls. */
  smtlibOf(property: Expression, calls: readonly Execution[]): string | undefined {
    const term = this.encoder.termOf(property);
    const agrees = (own: Term, run: Execution) => {
      const holds = this.holds(own, run);
      return holds === undefined || holds === (evaluate(property, run.row) === true);
    };
    return term && calls.every((run) => agrees(term, run)) ? printTerm(term) : undefined;
  }

  /** Absent if the call did not return, has no image in the logic, or takes too long there. */
  holds(term: Term, run: Execution, budget?: number): boolean | undefined {
    const values = run.ending === 'returned' ? this.valuesOf(run.row) : [undefined];
    return values.includes(undefined)
      ? undefined
      : this.briefly(() => this.judge.evaluate(term, values) === true, budget);
  }

  /** The same for a term about the arguments, however the call ended. */
  holdsOfInputs(term: Term, { row }: Execution, budget?: number): boolean | undefined {
    const values = this.valuesOf(row);
    if (values.slice(0, this.scope.inputs.length).includes(undefined)) return undefined;
    return this.briefly(() => this.judge.evaluate(term, values) === true, budget);
  }

  /** Absent if the arguments have no image in the logic, or take too long there. */
  isUnmodelled({ row }: Execution, budget?: number): boolean | undefined {
    const { unmodelled, unmodelledRows } = this;
    const values = this.valuesOf(row);
    if (values.slice(0, this.scope.inputs.length).includes(undefined)) return undefined;
    if (!unmodelled) return false;
    const isMet = () => this.judge.evaluate(unmodelled, values) === true;
    if (!unmodelledRows.has(row)) unmodelledRows.set(row, this.briefly(isMet, budget));
    return unmodelledRows.get(row);
  }

  firstDisagreement(runs: readonly Execution[]): Execution | undefined {
    const limit = this.overruns + MOST_OVERRUNS;
    const budget = () => (this.overruns < limit ? CALLS_PER_INPUT : CALLS_IF_SLOW);
    return runs.find((run) => this.compare(run, budget()) === 'disagrees');
  }

  /**
   * A call that was cut short may only be slow, so the model agrees with it only if its own
   * divergence is certain. To find that out is worth it only for a rare input.
   */
  compare(run: Execution, budget = CALLS_PER_INPUT): Agreement {
    const { endless } = this;
    const isUnfinished = run.ending === 'unfinished';
    if (isUnfinished && budget < CALLS_IF_RARE) return 'unknown';
    const isUnmodelled = this.isUnmodelled(run, budget);
    if (isUnmodelled) return 'unmodelled';
    const found = isUnmodelled === false && this.briefly(() => this.compareOutputs(run), budget);
    if (isUnfinished) return this.endless > endless ? 'agrees' : 'unknown';
    return found || 'unknown';
  }

  /** Of any example, even one whose outputs are no values of their types. */
  argumentsOf(example: Example): unknown[] {
    return this.scope.inputs.map((_, i) => decode(this.model, i, example[i]));
  }

  rowOf(example: Example): Row {
    const { length } = this.scope.inputs;
    const row: Row = Array.from(this.scope.names, () => undefined);
    for (const [i, slot] of this.slots.entries()) row[slot] = decode(this.model, i, example[i]);
    for (let i = 0; i < length; i++) if (!this.model.after[i]) row[length + 1 + i] = row[i];
    return row;
  }

  /** They disagree if the model has other outputs than the call, or has none where it does, or the reverse. */
  private compareOutputs({ row, ending }: Execution): Agreement {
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
        contains(decode(this.model, i, value), isRounded),
    );
  }

  /** One for each of the problem's variables, absent where the row has no image in the logic. */
  valuesOf(row: Row): readonly Outcome[] {
    // A callback's table grows with what it is asked, so its image cannot be kept.
    const isFixed = this.scope.inputs.every(({ shape }) => shape.kind !== 'function');
    const values = (isFixed && this.known.get(row)) || this.imageIn(this.problem, row);
    this.known.set(row, values);
    return values;
  }

  /** The same for the first `count` variables, in any problem that declares them. */
  imageIn(problem: Problem, row: Row, count = this.slots.length): Outcome[] {
    return this.slots
      .slice(0, count)
      .map((slot, i) =>
        typeof row[slot] === 'symbol' ? undefined : encode(this.model, problem, i, row[slot]),
      );
  }

  private briefly<Found>(work: () => Found, budget = CALLS_PER_INPUT): Found | undefined {
    this.judge.evaluator.calls.budget = budget;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      this.overruns++;
      if (error instanceof Divergence && error.isCertain) this.endless++;
      return undefined;
    }
  }
}
