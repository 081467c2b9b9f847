import { count } from '../../../solvers/grammar/clauses/bits.js';
import { optionsOf } from '../../frontend/signature/shape.js';
import { isSimple } from '../guards/plausibility.js';
import type { Hints } from '../hints.js';
import { casesOf } from '../templates/cases.js';
import { type Setting, settingsInside } from '../templates/elements.js';
import { observedExceptions, observedFacts } from '../templates/observed.js';
import { isIdle, Recurrences } from '../templates/recurrences.js';
import { relationsOf } from '../templates/relations.js';
import { asidesOf, fixedLength, lettersOf, subjectsOf } from '../templates/subjects.js';
import {
  comprehensionsOf,
  constantsFor,
  indicesOf,
  phrasesOver,
  searchesAmong,
} from '../templates/terms.js';
import { callsOn, combined, elementOf, viewsOf, ZERO } from '../templates/views.js';
import { evaluate } from '../vocabulary/evaluate.js';
import { type Expression, freeNames, isUseOf, Use } from '../vocabulary/expression.js';
import { appliedTo, type ContractScope, ownWords } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import type { FactContext } from './context.js';
import { findEquations, isViewOf } from './equations.js';
import { linearEquations, monomialsOf } from './linear.js';
import { sampleOf } from './sample.js';
import type { Table } from './table.js';

/** A relation that fewer rows of the sample meet could only be stated of a small case. */
const LEAST_SHARE = 0.2;

/** Something that may be true of the outputs, always or in some case. */
export interface Fact {
  readonly context: FactContext;
  readonly expression: Expression;
}

interface Facts {
  readonly facts: readonly Fact[];
  /** Gives the others, if `facts` are equations that tell everything. */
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
  const twins = combined([W.equal], outputs.slice(1), outputs.slice(0, 1)).filter(task.survives);
  const found = new FactFinder(task, {
    context,
    inputs: inputs.flatMap(viewsOf),
    extras: task.hints.terms.filter(({ uses }) => !(uses & Use.self)),
    outputs: outputs.filter((output) => !twins.some(({ args }) => args[0] === output)),
    freeSlot: names.length,
    depth: 0,
    effort: 1,
  }).find();
  return {
    ...found,
    facts: [...found.facts, ...twins.map((expression) => ({ context, expression }))],
  };
}

/** The facts of one context, and of the levels inside it. */
class FactFinder {
  private readonly subjects: readonly Expression[];
  private readonly asides: readonly Expression[];
  /** The inputs and the constants. */
  private readonly plain: readonly Expression[];
  private readonly phrases: readonly Expression[];
  private readonly comprehensions: readonly Expression[];
  private readonly sample: Table;

  constructor(
    private readonly task: Task,
    private readonly setting: Setting,
  ) {
    const { context, inputs, extras, outputs, freeSlot, effort } = setting;
    const { hints, scope } = task;
    const { table } = context;
    const subjects = outputs
      .flatMap((output) => subjectsOf(output, table))
      .filter((view) => effort > 0 || !isUseOf(view, W.length, W.mapSize, W.setSize));
    const whole = subjects.filter(
      (view) => !elementOf(view) || fixedLength(view, table) === undefined,
    );
    const given = inputs.filter(({ uses }) => uses === Use.input);
    this.subjects = subjects;
    this.asides =
      effort > 0
        ? asidesOf(whole, inputs, freeSlot)
        : [...combined([W.flat], subjects), ...subjects.flatMap((one) => callsOn(inputs, one, []))];
    this.plain = [...inputs, ...constantsFor([...inputs, ...subjects], hints)];
    this.phrases = [...phrasesOver(given, hints), ...lettersOf(inputs)];
    this.comprehensions = comprehensionsOf(inputs, hints, freeSlot).filter(this.isOwn);
    this.sample = sampleOf(context, scope.inputs, subjects);
    const cases = [
      ...extras.filter(({ shape }) => shape.kind === 'boolean'),
      ...casesOf(inputs, hints, freeSlot),
      ...searchesAmong(this.comprehensions).slice(0, 8),
      ...outcomesOf(subjects, table),
      ...observedExceptions(subjects, given, table),
    ];
    context.tellApart(cases, given.filter(elementOf));
  }

  find(): Facts {
    const sorting = this.sorting();
    if (sorting.length === 0) return this.bySearch();
    return { facts: this.factsOf(sorting), further: () => this.bySearch().facts };
  }

  /** That the one output has an input's elements, in order. This tells as much as an equation. */
  private sorting(): Expression[] {
    const { context, inputs, outputs, depth } = this.setting;
    const always = (one: Expression) =>
      context.table.rows.every((row) => evaluate(one, row) === true) && this.task.survives(one);
    const whole = depth === 0 && outputs.length === 1 ? outputs : [];
    const order = combined([W.sorted, W.descending], whole).find(always);
    const contents = order && combined([W.permutation], whole, inputs).find(always);
    return order && contents ? [order, contents] : [];
  }

  private bySearch(): Facts {
    const { setting, task } = this;
    const { equations, small, told, telling } = this.search([], 1);
    const untold = this.subjects.filter((view) => !isViewOf(view, told));
    const further = (): Fact[] => [
      ...this.factsOf([...equations, ...this.otherEquations(untold), ...this.relations(small)]),
      ...settingsInside(setting, untold, task.hints)
        .filter(({ context }) => context.table.rows.length > 0)
        .flatMap((inner) => {
          const found = new FactFinder(task, inner).find();
          return [...found.facts, ...(found.further && inner.depth === 1 ? found.further() : [])];
        }),
    ];
    return untold.length === 0 ? { facts: this.factsOf(telling), further } : { facts: further() };
  }

  /** Whether the term needs this context's quantifier. */
  private readonly isOwn = (term: Expression): boolean => {
    const slot = this.setting.context.quantifier?.bound.element.slot;
    return slot === undefined || [...freeNames(term)].some((name) => name.slot >= slot);
  };

  private factsOf(all: readonly Expression[]): Fact[] {
    const { context, effort } = this.setting;
    // Inside a quantifier over an input, `⇔` would speak of the whole result in one element's words.
    return all
      .filter((one) => this.isOwn(one) && (effort > 0 || !isUseOf(one, W.iff)))
      .map((expression) => ({ context, expression }));
  }

  /** With `calls` of the function itself, the search keeps to few other leaves. */
  private search(calls: readonly Expression[], share: number) {
    const { context, extras, effort } = this.setting;
    const larger = calls.length > 0 ? extras : [...extras, ...this.phrases, ...this.comprehensions];
    return findEquations({
      sample: this.sample,
      leaves: new Map([
        ...[...this.plain, ...calls].map((leaf) => [leaf, 1] as const),
        ...larger.map((leaf) => [leaf, 2] as const),
      ]),
      subjects: this.subjects.filter(({ cost }) => cost < 2.5).slice(0, 8),
      asides: calls.length > 0 ? [] : this.asides,
      effort: effort * share,
      wraps: this.task.hints.hasBits,
      alwaysHolds: (equation) =>
        context.table.column(equation).every((holds) => holds === true) &&
        this.task.survives(context.stated([], equation)),
    });
  }

  /** Recurrences, equations with solved coefficients, and the code's own terms. */
  private otherEquations(untold: readonly Expression[]): Expression[] {
    const { context, inputs, extras, outputs, depth } = this.setting;
    const { scope, hints } = this.task;
    const recurrences =
      depth === 0 && scope.self && untold.length > 0
        ? new Recurrences(scope.self, scope.inputs, hints)
        : undefined;
    const calls = recurrences?.leaves ?? [];
    const isTelling = (one: Expression) => !isIdle(one, outputs[0], this.sample);
    const recursive =
      recurrences && calls.length > 0
        ? [
            ...this.search(calls, 0.25)
              .equations.filter((one) => one.uses & Use.self && isTelling(one))
              .flatMap((one) => [one, ...recurrences.byHeads(one)]),
            ...recurrences.cycles(outputs[0], context.table.column(outputs[0])),
            ...recurrences.comparisons(outputs[0], [...this.subjects, ...this.asides]),
            ...recurrences
              .symmetries(outputs[0])
              .filter((one) => context.table.rows.every((row) => evaluate(one, row) === true)),
          ]
        : [];
    const isNumber = ({ shape }: Expression) => shape.kind === 'number';
    const numbers = inputs.filter(isNumber).slice(0, 6);
    const steps = [...calls, ...(depth > 0 ? extras.filter(this.isOwn) : [])].filter(isNumber);
    const bases = [
      monomialsOf(numbers),
      ...(steps.length > 0 ? [[...numbers, ...steps].slice(0, 10)] : []),
    ];
    const solved = bases.flatMap((terms) =>
      linearEquations(context, [...untold, ...this.asides.slice(0, 3)], terms),
    );
    const own = extras.filter(({ shape }) => depth === 0 && shape.kind !== 'boolean');
    // The sample can be too small to tell a long condition from a simpler one that is wrong elsewhere.
    const larger = depth === 0 ? [...extras, ...this.comprehensions] : [];
    const truths = combined([W.iff], untold.slice(0, 2), larger).filter((one) =>
      context.table.rows.every((row) => evaluate(one, row) === true),
    );
    return [
      ...truths,
      ...recursive,
      ...solved.filter(isTelling),
      ...combined([W.equal], untold.slice(0, 3), own.slice(0, 6)),
    ];
  }

  private relations(small: readonly Expression[]): Expression[] {
    const { sample, subjects } = this;
    const { context, inputs, depth, effort, given = [] } = this.setting;
    const isCommon = (fact: Expression) =>
      count(sample.where(fact)) >= LEAST_SHARE * sample.rows.length;
    const peers = [...small, ...this.phrases, ...(depth === 0 ? indicesOf(inputs) : [])];
    return [
      ...relationsOf([...subjects, ...this.asides], this.plain, peers, hasFractions(sample)).filter(
        (fact) => this.isOwn(fact) && (isSimple(fact) || isCommon(fact)),
      ),
      ...given,
      ...(effort > 0 ? observedFacts(subjects, context) : []),
    ];
  }
}

function hasFractions({ rows }: Table): boolean {
  return rows.some((row) =>
    row.flat().some((value) => typeof value === 'number' && Math.abs(value % 1) > 0),
  );
}

/** The cases that are told by the outputs: which option, and whether something was found. */
function outcomesOf(subjects: readonly Expression[], table: Table): Expression[] {
  const isSearch = (view: Expression) =>
    view.shape.kind === 'number' &&
    table.column(view).includes(-1) &&
    !table.column(view).some((n) => typeof n === 'number' && n < -1);
  const hasContent = ({ shape }: Expression) =>
    optionsOf(shape).some(({ kind }) => kind !== 'constant');
  return [
    ...subjects.filter(hasContent).flatMap((view) => appliedTo(view, ownWords(view.shape).tests)),
    ...combined([W.atLeast], subjects.filter(isSearch), [ZERO]),
  ];
}
