// Cases, with what each observer gives before and after some calls.
import { isMarked, type ObjectEvaluator, type Observed } from './evaluator.js';
import type { ClassInterface, MemberVariable, PublicMember } from './interface.js';
import { callOn, type ObserverTerm, variablesOf } from './observers.js';
import { areAlike, type LawCase } from './sequences.js';
import type { LawOperands, TermColumn } from './templates.js';

/** An observer, applied to variables. */
export interface ObserverColumn extends TermColumn {
  readonly values: Observed[];
  readonly observer: ObserverTerm;
  readonly variables: readonly MemberVariable[];
}

const MOST_OTHER_USES = 40;

export class LawTable {
  readonly variables: MemberVariable[] = [];
  /** The text of each step. */
  readonly calls: readonly string[];
  readonly isOfNew: boolean;
  /** The variables of the steps. */
  readonly own: readonly MemberVariable[];
  /** Each observer on variables of its own, and then on those of the others. */
  readonly before: readonly ObserverColumn[];
  /** What a lone step gives. */
  readonly results: readonly ObserverColumn[];
  /** Whether the steps throw. */
  readonly ending: TermColumn;
  readonly after: readonly ObserverColumn[];
  /** For several steps, whether they leave the object as it was. The cases then need `later` calls. */
  readonly unchanged?: TermColumn;
  private readonly given: Observed[][];
  /** The terms that are evaluated on one object, each with the column that it fills. */
  private readonly groups: [term: string, values: Observed[]][][];

  /** The creation can only be a step on its own. */
  constructor(
    private readonly api: ClassInterface,
    private readonly evaluator: ObjectEvaluator,
    observers: readonly ObserverTerm[],
    readonly steps: readonly PublicMember[],
  ) {
    const { variables } = this;
    this.calls = steps.map((member) => {
      const own = variablesOf(member, variables);
      variables.push(...own);
      return callOn(member, own);
    });
    this.own = [...variables];
    this.isOfNew = steps[0]?.kind === 'creation';
    const columnOf = (observer: ObserverTerm, used: readonly MemberVariable[], receiver = 's') => {
      const text = observer.of(callOn(observer.member, used, receiver));
      return { observer, variables: used, text, values: [] as Observed[] };
    };
    const uses = observers
      .filter(({ isChanging, member }) => !isChanging || (steps.length === 1 && !member.required))
      .map((observer) => {
        const used = variablesOf(observer.member, this.own, variables.slice(this.own.length));
        variables.push(...used.filter((one) => !variables.includes(one)));
        return columnOf(observer, used);
      });
    const reading = this.isOfNew ? [] : uses.filter(({ observer }) => !observer.isChanging);
    const others = reading.flatMap(({ observer, variables: [only, second] }) =>
      variables
        .filter((one) => only && !second && one !== only && areAlike(one.shape, only.shape))
        .map((one) => columnOf(observer, [one])),
    );
    this.before = [...reading, ...others.slice(0, MOST_OTHER_USES)];
    this.results = observers
      .filter(({ member }) => steps.length === 1 && member === steps[0])
      .map((observer) => columnOf(observer, this.own));
    const receiver = this.isOfNew ? this.calls[0] : 's';
    this.after =
      steps.length > 0 ? uses.map((one) => columnOf(one.observer, one.variables, receiver)) : [];
    const ending: Observed[] = [];
    this.ending = { text: this.calls.join('; '), values: ending };
    this.given = variables.map(() => []);

    const change = `void (${this.calls.join() || 0})`;
    const filling = ({ text, values }: ObserverColumn): [string, Observed[]] => [text, values];
    const changing = this.after.filter(({ observer }) => observer.isChanging);
    this.groups = [
      this.before.map(filling),
      ...this.results.map((one) => [filling(one)]),
      [[change, ending], ...this.after.filter((one) => !changing.includes(one)).map(filling)],
      ...changing.map((one): [string, Observed[]][] => [[change, []], filling(one)]),
    ];
    if (steps.length < 2) return;
    const values: Observed[] = [];
    this.unchanged = { text: 's = old(s)', values };
    this.groups.push([[`(${change}, $isAsBefore(s, $again))`, values]]);
  }

  add(cases: readonly LawCase[]): void {
    const terms = this.groups.map((group) => group.map(([term]) => term));
    for (const [i, row] of this.evaluator.valuesOf(cases, this.variables, terms).entries()) {
      if (row.some((one) => isMarked(one, 'unfinished'))) continue;
      for (const [at, [, values]] of this.groups.flat().entries()) values.push(row[at]);
      for (const [at, values] of this.given.entries()) values.push(cases[i].values[at] as Observed);
    }
  }

  /** What a line may speak of, if it has these variables besides those of the steps. */
  operandsFor(
    used: readonly MemberVariable[],
    observers = this.before,
  ): Omit<LawOperands, 'observers'> & { readonly observers: readonly ObserverColumn[] } {
    const isNamed = (one: MemberVariable) => used.includes(one) || this.own.includes(one);
    const isPrimitive = (value: unknown) => Object(value) !== value;
    const isPlain = (values: readonly Observed[]) =>
      values.every(isPrimitive) ||
      values.every((one) => Array.isArray(one) && one.every(isPrimitive));
    const { numbers, words } = this.api.space.literals;
    return {
      variables: this.variables.flatMap((one, i) =>
        isNamed(one) && isPlain(this.given[i]) ? { text: one.name, values: this.given[i] } : [],
      ),
      observers: observers.filter((one) => one.variables.every(isNamed)),
      literals: [...new Set([...numbers, ...words])],
    };
  }
}
