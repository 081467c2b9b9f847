import { count } from '../../../search/bits.js';
import { isSimple } from '../guards/plausibility.js';
import type { Hints } from '../hints.js';
import { comprehensionsOf, searchesAmong } from '../templates/comprehensions.js';
import { isTrivialRecurrence, selfCallsOf } from '../templates/recurrences.js';
import { relationsOf } from '../templates/relations.js';
import { TEMPLATES } from '../templates/table.js';
import {
  callsOn,
  combined,
  instances,
  isCondition,
  isList,
  isNumber,
  operandsOf,
} from '../templates/template.js';
import { constantsFor, fixedLength, subjectsOf, variablesOf } from '../templates/variables.js';
import { holdsOn } from '../vocabulary/evaluate.js';
import { type Expression, freeNames, isUseOf, Use } from '../vocabulary/expression.js';
import type { ContractScope } from '../vocabulary/scope.js';
import { SIZES, W } from '../vocabulary/table.js';
import type { FactContext } from './context.js';
import { findEquations, isDerivedFrom } from './equations.js';
import { type FactGoal, subgoalsOf } from './goals.js';
import { linearEquations, monomialsOf } from './linear.js';
import { sampleOf } from './sample.js';
import { RowTable } from './table.js';

/** A relation that fewer rows of the sample meet could only be stated of a small case. */
const LEAST_SHARE = 0.2;
const MOST_MEASURED = 6;

/** Something that may be true of the outputs, always or in some case. */
export interface Fact {
  readonly context: FactContext;
  readonly expression: Expression;
}

interface Facts {
  readonly facts: readonly Fact[];
  /** Gives the others, if `facts` are equations that determine the outputs. */
  further?(): readonly Fact[];
}

interface Task {
  readonly scope: ContractScope;
  readonly hints: Hints;
  /** Whether a property survives every call that is at hand. */
  survives(property: Expression): boolean;
}

/** Proposes the facts that a contract is chosen from. */
export function findFacts(context: FactContext, task: Task): Facts {
  if (context.table.rows.length === 0) return { facts: [] };
  const { inputs, outputs, names } = task.scope;
  // An argument that is returned is described once.
  const aliases = combined([W.equal], outputs.slice(1), outputs.slice(0, 1)).filter(task.survives);
  const { facts, further } = new FactFinder(task, {
    context,
    inputs: inputs.flatMap(variablesOf),
    extras: task.hints.terms.filter(({ uses }) => !(uses & Use.self)),
    outputs: outputs.filter((output) => !aliases.some(({ args }) => args[0] === output)),
    freeSlot: names.length,
    depth: 0,
    effort: 1,
  }).find();
  return { facts: [...facts, ...aliases.map((expression) => ({ context, expression }))], further };
}

/** The facts of one goal, and of its subgoals. */
class FactFinder {
  private readonly subjects: readonly Expression[];
  private readonly measures: readonly Expression[];
  /** The inputs and the constants. */
  private readonly leaves: readonly Expression[];
  private readonly idioms: readonly Expression[];
  private readonly comprehensions: readonly Expression[];
  private readonly sample: RowTable;

  constructor(
    private readonly task: Task,
    private readonly goal: FactGoal,
  ) {
    const { context, extras, outputs, freeSlot, effort } = goal;
    const { table } = context;
    const operands = (all: readonly Expression[]) => operandsOf(all, task.hints, freeSlot);
    const inputs = operands(goal.inputs);
    const given = goal.inputs.filter(({ uses }) => uses === Use.input);
    const subjects = outputs
      .flatMap((output) => subjectsOf(output, table))
      .filter((one) => effort > 0 || !isUseOf(one, ...SIZES));
    const measured = subjects
      .filter(
        (one) => !isUseOf(one, W.characters, ...SIZES) && fixedLength(one, table) === undefined,
      )
      .slice(0, MOST_MEASURED);
    this.subjects = subjects;
    this.measures =
      effort > 0
        ? instances(TEMPLATES.measure, { ...operands(measured), inputs })
        : [...combined([W.flat], subjects), ...subjects.flatMap((one) => callsOn(inputs.all, one))];
    this.leaves = [...inputs.all, ...constantsFor([...inputs.all, ...subjects], task.hints)];
    this.idioms = instances(TEMPLATES.term, operands(given));
    this.comprehensions = comprehensionsOf(inputs).filter(this.isOwn);
    this.sample = sampleOf(context, task.scope.inputs, subjects);
    const cases = [
      ...extras.filter(isCondition),
      ...instances(TEMPLATES.case, inputs),
      ...searchesAmong(this.comprehensions).slice(0, 8),
      ...instances(TEMPLATES.outcome, { inputs: given, subjects, table }),
    ];
    context.setCases(cases, given.filter(isList));
  }

  find(): Facts {
    const sorting = this.sorting();
    if (sorting.length === 0) return this.bySearch();
    return { facts: this.factsOf(sorting), further: () => this.bySearch().facts };
  }

  /** That the one output has an input's elements, in order. This says as much as an equation. */
  private sorting(): Expression[] {
    const { context, inputs, outputs, depth } = this.goal;
    const always = (one: Expression) => holdsOn(context.table.rows, one) && this.task.survives(one);
    const whole = depth === 0 && outputs.length === 1 ? outputs : [];
    const order = combined([W.sorted, W.descending], whole).find(always);
    const contents = order && combined([W.permutation], whole, inputs).find(always);
    return order && contents ? [order, contents] : [];
  }

  private bySearch(): Facts {
    const { goal, task } = this;
    const { equations, small, determined, exact } = this.enumerate([], 1);
    const open = this.subjects.filter((one) => !isDerivedFrom(one, determined));
    const further = (): Fact[] => [
      ...this.factsOf([
        ...equations,
        ...this.otherEquations(open),
        ...this.relations(small),
        ...this.groups(),
      ]),
      ...subgoalsOf(goal, open, task.hints)
        .filter(({ context }) => context.table.rows.length > 0)
        .flatMap((inner) => {
          const found = new FactFinder(task, inner).find();
          return [...found.facts, ...(found.further && inner.depth === 1 ? found.further() : [])];
        }),
    ];
    return open.length === 0 ? { facts: this.factsOf(exact), further } : { facts: further() };
  }

  /** Whether the term needs this goal's quantifier. */
  private readonly isOwn = (term: Expression): boolean => {
    const slot = this.goal.context.quantifier?.bound.element.slot;
    return slot === undefined || [...freeNames(term)].some((name) => name.slot >= slot);
  };

  private factsOf(all: readonly Expression[]): Fact[] {
    const { context, effort } = this.goal;
    // Inside a quantifier over an input, `⇔` would speak of the whole result in one element's words.
    return all
      .filter((one) => this.isOwn(one) && (effort > 0 || !isUseOf(one, W.iff)))
      .map((expression) => ({ context, expression }));
  }

  /** With `calls` of the function itself, the enumeration keeps to few other leaves. */
  private enumerate(calls: readonly Expression[], share: number) {
    const { context, extras, effort } = this.goal;
    const larger = calls.length > 0 ? extras : [...extras, ...this.idioms, ...this.comprehensions];
    return findEquations({
      sample: this.sample,
      leaves: new Map([
        ...[...this.leaves, ...calls].map((leaf) => [leaf, 1] as const),
        ...larger.map((leaf) => [leaf, 2] as const),
      ]),
      subjects: this.subjects.filter(({ cost }) => cost < 2.5).slice(0, 8),
      measures: calls.length > 0 ? [] : this.measures,
      effort: effort * share,
      wraps: this.task.hints.hasBits,
      alwaysHolds: (equation) =>
        context.table.column(equation).every((holds) => holds === true) &&
        this.task.survives(context.stated([], equation)),
    });
  }

  /** Recurrences, equations with solved coefficients, and the code's own terms. */
  private otherEquations(open: readonly Expression[]): Expression[] {
    const { context, inputs, extras, outputs, depth } = this.goal;
    const { scope, hints } = this.task;
    const self = scope.operations?.[0];
    const recursion =
      depth === 0 && self && open.length > 0 ? selfCallsOf(self, scope.inputs, hints) : undefined;
    const calls = recursion?.leaves ?? [];
    const isProper = (one: Expression) => !isTrivialRecurrence(one, outputs[0], this.sample);
    const recursive = recursion && calls.length > 0 ? this.recurrences(recursion, isProper) : [];
    const numbers = inputs.filter(isNumber).slice(0, 6);
    const steps = [...calls, ...(depth > 0 ? extras.filter(this.isOwn) : [])].filter(isNumber);
    const bases = [
      monomialsOf(numbers),
      ...(steps.length > 0 ? [[...numbers, ...steps].slice(0, 10)] : []),
    ];
    const solved = bases.flatMap((terms) =>
      linearEquations(context, [...open, ...this.measures.slice(0, 3)], terms),
    );
    const own = extras.filter((one) => depth === 0 && !isCondition(one));
    // The sample can be too small to tell a long condition from a simpler one that is wrong elsewhere.
    const larger = depth === 0 ? [...extras, ...this.comprehensions] : [];
    const truths = combined([W.iff], open.slice(0, 2), larger);
    return [
      ...truths.filter((one) => holdsOn(context.table.rows, one)),
      ...recursive,
      ...solved.filter(isProper),
      ...combined([W.equal], open.slice(0, 3), own.slice(0, 6)),
    ];
  }

  private recurrences(
    calls: ReturnType<typeof selfCallsOf>,
    isProper: (one: Expression) => boolean,
  ) {
    const {
      context: { table },
      outputs: [result],
    } = this.goal;
    const found = this.enumerate(calls.leaves, 0.25).equations;
    const equations = found.filter((one) => one.uses & Use.self && isProper(one));
    const measures = [...this.subjects, ...this.measures];
    return [
      ...equations,
      ...instances(TEMPLATES.recurrence, { ...calls, result, measures, table }),
    ];
  }

  private groups(): Expression[] {
    const { context, inputs, freeSlot, depth } = this.goal;
    if (depth > 0) return [];
    // A wrong guess fails soonest on a large call.
    const rows = context.table.rows.toReversed();
    const isLong = (list: unknown) => Array.isArray(list) && list.length > 1;
    return instances(TEMPLATES.group, {
      inputs: operandsOf(inputs, this.task.hints, freeSlot),
      outputs: operandsOf(this.subjects, this.task.hints, freeSlot),
      holds: (fact, list) => holdsOn(rows, fact) && context.table.column(list).some(isLong),
    });
  }

  private relations(small: readonly Expression[]): Expression[] {
    const { sample, subjects, measures, leaves } = this;
    const { context, effort, given = [] } = this.goal;
    const isCommon = (fact: Expression) =>
      count(sample.where(fact)) >= LEAST_SHARE * sample.rows.length;
    const isFraction = (value: unknown) => typeof value === 'number' && Math.abs(value % 1) > 0;
    const all = context.table;
    const relations = relationsOf({
      subjects,
      measures,
      leaves,
      small: [...small, ...this.idioms],
      hasFractions: sample.rows.some((row) => row.flat().some(isFraction)),
      observed:
        effort > 0 ? { all, usual: new RowTable(all.rows.filter(context.isUsual)) } : undefined,
    });
    return [
      ...relations.filter((one) => this.isOwn(one) && (isSimple(one) || isCommon(one))),
      ...given,
    ];
  }
}
