import { optionsOf } from '../signature/shape.js';
import { type Expression, freeNames, isUseOf, tryApply, Use } from '../vocabulary/expression.js';
import { usesIndex } from '../vocabulary/print/binding.js';
import { appliedTo, ownWords, type Scope } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { casesOf } from './cases.js';
import { findEquations, isViewOf } from './equations.js';
import type { Hints } from './hints.js';
import { comprehensionsOf, constantsFor, indicesOf, phrasesOver } from './leaves.js';
import type { Level } from './level.js';
import { linearEquations, monomialsOf } from './linear.js';
import { observedFacts } from './observed.js';
import { isIdle, Recurrences } from './recurrences.js';
import { relationsOf } from './relations.js';
import { sampleOf } from './sample.js';
import { type Setting, settingsInside } from './settings.js';
import { asidesOf, fixedLength, lettersOf, subjectsOf } from './subjects.js';
import type { Table } from './table.js';
import { combined, elementOf, viewsOf, ZERO } from './views.js';

/** A relation that fewer rows of the sample meet could only be stated of a small case. */
const LEAST_SHARE = 0.2;

/** Something that may be true of the outputs, always or in some case. */
export interface Fact {
  readonly level: Level;
  readonly expression: Expression;
}

export interface Facts {
  readonly facts: readonly Fact[];
  /** Gives the others, if `facts` are equations that tell everything. */
  further?(): Fact[];
}

/** Proposes the facts that a contract is chosen from. */
export class FactFinder {
  constructor(
    private readonly scope: Scope,
    private readonly hints: Hints,
    /** Whether a property survives every call that is at hand. */
    private readonly survives: (property: Expression) => boolean,
  ) {}

  find(level: Level): Facts {
    const { inputs, outputs, names } = this.scope;
    const extras = this.hints.terms.filter(({ uses }) => !(uses & Use.self));
    // An argument that is returned is described once.
    const [first, ...others] = outputs;
    const twins = others
      .flatMap((other) => tryApply(W.equal, [other, first]) ?? [])
      .filter((equation) => this.survives(equation));
    const own = outputs.filter((output) => !twins.some(({ args }) => args[0] === output));
    const found = this.at({
      level,
      inputs: inputs.flatMap(viewsOf),
      extras,
      outputs: own,
      freeSlot: names.length,
      depth: 0,
      effort: 1,
    });
    return {
      ...found,
      facts: [...found.facts, ...twins.map((expression) => ({ level, expression }))],
    };
  }

  private at(setting: Setting): Facts {
    const { level, inputs, extras, outputs, freeSlot, depth, effort, given = [] } = setting;
    const { hints, scope } = this;
    const { table, quantifier } = level;
    if (table.rows.length === 0) return { facts: [] };
    const isOwn = (term: Expression) =>
      !quantifier || [...freeNames(term)].some(({ slot }) => slot >= quantifier.bound.element.slot);
    // Inside a quantifier over an input, `⇔` would speak of the whole result in one element's words.
    const factsOf = (all: readonly Expression[]) =>
      all
        .filter((one) => isOwn(one) && (effort > 0 || !isUseOf(one, W.iff)))
        .map((expression) => ({ level, expression }));
    const isWanted = (view: Expression) =>
      effort > 0 || !isUseOf(view, W.length, W.mapSize, W.setSize);
    const subjects = outputs.flatMap((output) => subjectsOf(output, table)).filter(isWanted);
    const asides =
      effort === 0
        ? combined([W.flat], subjects)
        : asidesOf(
            subjects.filter((view) => !elementOf(view) || fixedLength(view, table) === undefined),
            inputs,
            freeSlot,
          );
    const plain = [...inputs, ...constantsFor([...inputs, ...subjects], hints)];
    const comprehensions = comprehensionsOf(inputs, hints, freeSlot).filter(isOwn);
    const phrases = [
      ...phrasesOver(
        inputs.filter(({ uses }) => uses === Use.input),
        hints,
      ),
      ...lettersOf(inputs),
    ];
    const recurrences =
      depth === 0 && scope.self ? new Recurrences(scope.self, scope.inputs, hints) : undefined;
    level.tellApart(
      [
        ...extras.filter(({ shape }) => shape.kind === 'boolean'),
        ...casesOf(inputs, hints, freeSlot),
        ...comprehensions
          .filter(
            (term) =>
              isUseOf(term, W.some) &&
              !isUseOf(term.args[0], W.range, W.differences) &&
              !usesIndex(term),
          )
          .slice(0, 8),
        ...outcomesOf(subjects, table),
      ],
      inputs.filter((view) => view.uses === Use.input && elementOf(view)),
    );

    const sample = sampleOf(level, scope.inputs, subjects);
    const search = (more: readonly Expression[], share: number) =>
      findEquations({
        sample,
        leaves: new Map([
          ...[...plain, ...more].map((leaf) => [leaf, 1] as const),
          ...(more.length > 0 ? extras : [...extras, ...phrases, ...comprehensions]).map(
            (leaf) => [leaf, 2] as const,
          ),
        ]),
        subjects: subjects.filter(({ cost }) => cost < 2.5).slice(0, 8),
        asides: more.length > 0 ? [] : asides,
        effort: effort * share,
        wraps: hints.hasBits,
        alwaysHolds: (equation) =>
          !table.column(equation).some((holds) => holds !== true) &&
          this.survives(level.stated([], equation)),
      });
    const { equations, small, told, telling } = search([], 1);
    const untold = subjects.filter((view) => !isViewOf(view, told));
    const further = (): Fact[] => {
      const calls = (untold.length > 0 && recurrences?.leaves) || [];
      const recursive =
        calls.length > 0
          ? [
              ...search(calls, 0.25)
                .equations.filter((one) => one.uses & Use.self && !isIdle(one))
                .flatMap((one) => [one, ...(recurrences?.byHeads(one) ?? [])]),
              ...(recurrences?.comparisons(outputs[0], [...subjects, ...asides]) ?? []),
            ]
          : [];
      const numbers = inputs.filter(({ shape }) => shape.kind === 'number').slice(0, 6);
      const steps = [...calls, ...(quantifier ? extras.filter(isOwn) : [])].filter(
        ({ shape }) => shape.kind === 'number',
      );
      const bases = [
        monomialsOf(numbers),
        ...(steps.length > 0 ? [[...numbers, ...steps].slice(0, 10)] : []),
      ];
      const solved = bases
        .flatMap((terms) => linearEquations(level, [...untold, ...asides.slice(0, 3)], terms))
        .filter((one) => !isIdle(one));
      const isCommon = (fact: Expression) =>
        sample.column(fact).filter((holds) => holds === true).length >=
        LEAST_SHARE * sample.rows.length;
      const relations = relationsOf(
        [...subjects, ...asides],
        plain,
        [...small, ...phrases, ...(depth === 0 ? indicesOf(inputs) : [])],
        hasFractions(sample),
      );
      const isSimple = (fact: Expression) => !(fact.uses & Use.input) && fact.cost <= 3.5;
      const inner = settingsInside(setting, untold, hints).flatMap((one) => {
        const found = this.at(one);
        return [...found.facts, ...(found.further && one.depth === 1 ? found.further() : [])];
      });
      return [
        ...factsOf([
          ...equations,
          ...recursive,
          ...solved,
          ...relations.filter((fact) => isOwn(fact) && (isSimple(fact) || isCommon(fact))),
          ...given,
          ...combined(
            [W.equal],
            untold.slice(0, 3),
            extras.filter(({ shape }) => depth === 0 && shape.kind !== 'boolean').slice(0, 6),
          ),
          ...(effort > 0 ? observedFacts(subjects, level) : []),
        ]),
        ...inner,
      ];
    };
    return untold.length === 0 ? { facts: factsOf(telling), further } : { facts: further() };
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
