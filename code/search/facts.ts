import {
  apply,
  boundOver,
  type Expression,
  freeNames,
  isAlike,
  isUseOf,
  negation,
  priced,
  Use,
} from '../vocabulary/expression.js';
import { appliedTo, ownWords, type Scope } from '../vocabulary/scope.js';
import { W } from '../vocabulary/table.js';
import { bodiesOver } from './bodies.js';
import { casesOf } from './cases.js';
import { findEquations, isViewOf } from './equations.js';
import type { Hints } from './hints.js';
import { comprehensionsOf, constantsFor, phrasesOver, recurrencesOf } from './leaves.js';
import { Level } from './level.js';
import { monomialsOf, solveLinear } from './linear.js';
import { relationsOf } from './relations.js';
import { asidesOf, fixedLength, lettersOf, subjectsOf } from './subjects.js';
import { bulkOf, hashOf, spread, Table } from './table.js';
import { combined, elementOf, ONE, TWO, viewsOf, ZERO } from './views.js';

const SAMPLE_ROWS = 30;
const BULKIEST_SAMPLE = 40;
const DEEPEST = 2;
const MOST_LISTS = 3;

/** Something that may be true of the outputs, always or in some case. */
export interface Fact {
  readonly level: Level;
  readonly expression: Expression;
}

/** What one level knows, and what it is to describe. */
interface Setting {
  readonly level: Level;
  readonly inputs: readonly Expression[];
  /** Further terms and conditions, such as the element before this one. */
  readonly extras: readonly Expression[];
  readonly outputs: readonly Expression[];
  readonly freeSlot: number;
  readonly depth: number;
  /** From 0 to 1. */
  readonly effort: number;
}

/** Proposes the facts that a contract is chosen from. */
export class FactFinder {
  constructor(
    private readonly scope: Scope,
    private readonly hints: Hints,
    /** Whether a property survives every call that is at hand. */
    private readonly survives: (property: Expression) => boolean,
  ) {}

  find(level: Level): Fact[] {
    const { inputs, outputs, names } = this.scope;
    const extras = this.hints.terms.filter(({ uses }) => !(uses & Use.self));
    return this.at({
      level,
      inputs: inputs.flatMap(viewsOf),
      extras,
      outputs,
      freeSlot: names.length,
      depth: 0,
      effort: 1,
    });
  }

  private at(setting: Setting): Fact[] {
    const { level, inputs, extras, outputs, freeSlot, depth, effort } = setting;
    const { hints, scope } = this;
    const { table, quantifier } = level;
    if (table.rows.length === 0) return [];
    const isOwn = (term: Expression) =>
      !quantifier || [...freeNames(term)].some(({ slot }) => slot >= quantifier.bound.element.slot);
    const subjects = outputs.flatMap((output) => subjectsOf(output, table));
    const asides = asidesOf(subjects, inputs);
    const plain = [...inputs, ...constantsFor([...inputs, ...subjects], hints)];
    const comprehensions = comprehensionsOf(inputs, hints, freeSlot).filter(isOwn);
    const isCondition = ({ shape }: Expression) => shape.kind === 'boolean';
    level.tellApart([
      ...extras.filter(isCondition),
      ...casesOf(inputs, hints, freeSlot),
      ...comprehensions
        .filter((term) => isUseOf(term, W.some) && !isUseOf(term.args[0], W.range))
        .slice(0, 8),
      ...outcomesOf(subjects, table),
    ]);

    const isModest = (row: unknown[]) =>
      bulkOf(scope.inputs.map(({ slot }) => row[slot])) +
        scope.inputs.reduce((sum, { slot }) => sum + bulkOf(row[slot]), 0) / 2 <
      1.5 * BULKIEST_SAMPLE;
    const modest = table.rows.filter(isModest);
    const sample = sampleOf(modest.length >= SAMPLE_ROWS ? modest : table.rows, subjects);
    const search = (more: readonly Expression[], share: number) =>
      findEquations({
        sample,
        leaves: new Map([
          ...[...plain, ...more].map((leaf) => [leaf, 1] as const),
          ...[...extras, ...phrasesOver(inputs), ...lettersOf(inputs), ...comprehensions].map(
            (leaf) => [leaf, 2] as const,
          ),
        ]),
        subjects: subjects.filter((view) => view.cost < 2.5).slice(0, 8),
        asides: more.length > 0 ? [] : asides,
        effort: effort * share,
        alwaysHolds: (equation) =>
          !table.column(equation).some((holds) => holds !== true) &&
          this.survives(level.stated([], equation)),
      });
    const { equations, small, told } = search([], 1);
    const untold = subjects.filter((view) => !isViewOf(view, told));
    const recurrences =
      depth === 0 && scope.self && untold.length > 0
        ? recurrencesOf(scope.self, scope.inputs, hints)
        : [];
    const recursive =
      recurrences.length > 0
        ? search(recurrences, 0.3).equations.filter(({ uses }) => uses & Use.self)
        : [];
    const numbers = inputs.filter(({ shape }) => shape.kind === 'number').slice(0, 6);
    const bases = [
      monomialsOf(numbers),
      [...numbers, ...recurrences, ...extras.filter(isOwn)]
        .filter(({ shape }) => shape.kind === 'number')
        .slice(0, 10),
    ];
    const solved = bases.flatMap((terms) =>
      linearEquations(level, [...untold, ...asides.slice(0, 3)], terms, isModest),
    );
    const relations = relationsOf([...subjects, ...asides], plain, small);
    const facts = [...equations, ...recursive, ...solved, ...relations]
      .filter(isOwn)
      .map((expression) => ({ level, expression }));
    return [...facts, ...(depth < DEEPEST ? this.inside(setting, untold) : [])];
  }

  /** The facts of each element of the lists among the outputs, and of each element of the inputs. */
  private inside(setting: Setting, untold: readonly Expression[]): Fact[] {
    const { level: outer, inputs, outputs, freeSlot, depth, effort } = setting;
    const isOpen = (view: Expression) =>
      elementOf(view) &&
      !isUseOf(view, W.values, W.mapValues) &&
      fixedLength(view, outer.table) === undefined;
    const lists = untold.filter(isOpen).slice(0, MOST_LISTS);
    const given = depth === 0 && untold.length > 0 ? inputs.filter(elementOf).slice(0, 2) : [];
    return [...lists, ...given].flatMap((list) => {
      const bound = boundOver(elementOf(list) as Expression['shape'], freeSlot);
      const { element, index } = bound;
      const level = Level.over({ outer, list, bound });
      const { conditions, images } = bodiesOver(list, bound, inputs, this.hints);
      const inner = {
        level,
        freeSlot: freeSlot + 2,
        depth: depth + 1,
        effort: (0.6 * effort) / Math.max(1, lists.length),
      };
      const kept = setting.extras.filter(({ shape }) => shape.kind === 'boolean');
      if (given.includes(list)) {
        const facts = {
          inputs: [...inputs, ...viewsOf(element), ...images.slice(0, 3)],
          extras: [...kept, ...conditions],
          outputs,
        };
        return this.at({ ...inner, ...facts, depth: DEEPEST, effort: 0.03 });
      }
      if (isUseOf(list, W.keys, W.mapKeys)) {
        const values = combined([W.get, W.mapGet], list.args, [element]).map((value) =>
          priced(value, 1.25),
        );
        return this.at({
          ...inner,
          inputs: [...inputs, element],
          extras: kept,
          outputs: [...values, element],
        });
      }
      const before = combined([W.at], [list], combined([W.minus], [index], [ONE, TWO])).map((one) =>
        priced(one, 2.5),
      );
      const beside = combined(
        [W.at],
        inputs.filter((view) => !isUseOf(view, W.characters)),
        [index],
      ).map((one) => priced(one, 1.5));
      const isLast = apply(W.below, index, apply(W.minus, apply(W.length, list), ONE));
      const prefixes = combined([W.take], inputs, [apply(W.plus, index, ONE)]);
      const own = this.at({
        ...inner,
        inputs: [...inputs, index, ...beside.flatMap(viewsOf), before[0]],
        extras: [
          ...kept,
          priced(isLast, 4),
          before[1],
          ...prefixes,
          ...combined([W.plus], [index], [ONE]),
        ],
        outputs: [element],
      });
      return [
        ...own,
        ...conditions
          .flatMap((one) => [one, negation(one)])
          .map((expression) => ({ level, expression })),
      ];
    });
  }
}

/** The cases that are told by the outputs: which option, which truth value, whether found. */
function outcomesOf(subjects: readonly Expression[], table: Table): Expression[] {
  const isSearch = (view: Expression) =>
    view.shape.kind === 'number' &&
    table.column(view).includes(-1) &&
    !table.column(view).some((n) => typeof n === 'number' && n < -1);
  return [
    ...subjects.flatMap((view) => appliedTo(view, ownWords(view.shape).tests)),
    ...combined([W.atLeast], subjects.filter(isSearch), [ZERO]),
  ];
}

/** Rows from small to large, with as many different outputs as there are. */
function sampleOf(rows: readonly unknown[][], subjects: readonly Expression[]): Table {
  const all = new Table([...rows]);
  const columns = subjects.slice(0, 2).map((subject) => all.column(subject));
  const byOutput = new Map<number, unknown[][]>();
  for (const [i, row] of rows.entries()) {
    const hash = hashOf(columns.map((column) => column[i]));
    byOutput.set(hash, byOutput.get(hash) ?? []);
    byOutput.get(hash)?.push(row);
  }
  const share = Math.max(3, Math.ceil(SAMPLE_ROWS / byOutput.size));
  return new Table(
    spread(
      [...byOutput.values()].flatMap((alike) => spread(alike, share)),
      SAMPLE_ROWS,
    ),
  );
}

function linearEquations(
  level: Level,
  subjects: readonly Expression[],
  terms: readonly Expression[],
  isModest: (row: unknown[]) => boolean,
): Expression[] {
  const numbers = subjects.filter(({ shape }) => shape.kind === 'number').slice(0, 6);
  if (numbers.length === 0 || terms.length === 0) return [];
  const picked = spread(
    [...level.table.rows.keys()].filter((i) => isModest(level.table.rows[i])),
    120,
  );
  const table = new Table(picked.map((i) => level.table.rows[i]));
  const columns = terms.map((term) => table.column(term));
  const found: Expression[] = [];
  for (const region of level.regions(24)) {
    const inside = new Set(region);
    const rows = spread(
      [...picked.keys()].filter((i) => inside.has(picked[i])),
      36,
    );
    for (const subject of numbers) {
      const sum = solveLinear(table.column(subject), terms, columns, rows);
      const equation = sum && apply(W.equal, subject, sum);
      if (equation && !found.some((other) => isAlike(other, equation))) found.push(equation);
    }
  }
  return found;
}
