// The lines that fit a table. Without steps they relate the observers to each other. With steps they
// say what each observer gives afterwards, as the paper's algebraic specifications do.
import { countOf, coverOf, type GuardedConclusion } from './cover.js';
import { isMarked } from './evaluator.js';
import type { ObserverTerm } from './observers.js';
import type { LawTable, ObserverColumn } from './table.js';
import {
  areEqual,
  atomsOf,
  bitsOf,
  boundsFor,
  type CaseCondition,
  endingsOf,
  equationsFor,
  ordersOf,
  type TermColumn,
} from './templates.js';

/** For each observer: under which guards the invariants give its value, and from which others. */
export type ObserverDefinitions = Map<
  ObserverTerm,
  { readonly guards: string[][]; readonly bases: ObserverTerm[]; readonly isWhole: boolean }
>;

const NAMES = /"(?:\\.|[^"\\])*"|\.\.\.|\.?[\w$]+/g;
/** The share of the cases above which some lines explain a term. */
const MOSTLY = 0.85;

export class LawSelection {
  readonly lines: string[] = [];
  /** The observers whose value the lines give in every case. */
  readonly settled: Set<ObserverTerm>;
  /** The methods that give back what the step has put in. */
  readonly inverses = new Set<ObserverTerm['member']>();
  private readonly all: bigint;
  private readonly returned: bigint;

  /** A table without steps fills in the `definitions`, and the others use them. */
  constructor(
    private readonly table: LawTable,
    private readonly definitions: ObserverDefinitions,
    private readonly isRefuted: (text: string) => boolean,
    settled: Iterable<ObserverTerm> = [],
  ) {
    this.settled = new Set(settled);
    for (const { observer } of table.before) if (observer.isFixed) this.settled.add(observer);
    this.all = bitsOf(table.ending, () => true);
    this.returned = bitsOf(table.ending, (one) => !isMarked(one, 'throws'));
    if (table.calls.length === 0) this.addInvariants();
    else this.addLaws();
  }

  /** Each observer is held against those before it, so no two lines say the same. */
  private addInvariants(): void {
    const { table, definitions, all } = this;
    const observers = [...new Set(table.before.map(({ observer }) => observer))];
    definitions.clear();
    for (const [rank, observer] of observers.entries()) {
      const target = table.before[rank];
      const isEarlier = ({ observer: other }: ObserverColumn) =>
        observers.indexOf(other) < rank &&
        !(other.kind === 'list' && definitions.get(other)?.isWhole);
      const operands = table.operandsFor(target.variables, table.before.filter(isEarlier));
      const atoms = atomsOf(operands);
      const [truth, falsity] = [true, false].map((is) => bitsOf(target, (one) => one === is));
      const equivalences = atoms
        .filter(({ bits }) => bits === truth && truth && falsity && (truth | falsity) === all)
        .map(({ text, cost }) => ({ text: `${target.text} ⇔ ${text}`, bits: all, cost: cost / 2 }));
      const found = this.cover([...equationsFor(target, operands), ...equivalences], atoms, false);
      const said = found.flatMap((one) => [one.conclusion, ...one.guards]).map(({ text }) => text);
      const isWhole = unionOf(found) === all;
      definitions.set(observer, {
        guards: found.map(({ guards }) => guards.map(({ text }) => text)),
        bases: operands.observers.flatMap((one) =>
          said.join().includes(one.text) ? one.observer : [],
        ),
        isWhole,
      });
      if (isWhole || target.variables.length > 0) continue;
      const others = operands.observers.filter((one) => !definitions.get(one.observer)?.isWhole);
      for (const bound of boundsFor(target, others)) this.cover([bound], [], false);
    }
  }

  private addLaws(): void {
    const { table, settled } = this;
    const general = table.operandsFor([]);
    const atoms = atomsOf(general);
    const earlier = { ...general, observers: general.observers.map(old) };
    const results = table.results.flatMap((result) => {
      const equations = equationsFor(result, earlier).filter(({ text }) => !/ throws$/.test(text));
      return this.cover(equations, atoms, false);
    });
    if (table.calls.length === 1)
      this.cover(endingsOf(table.ending), atoms, false, unionOf(results));
    const restored = this.addRestoration(atoms);
    for (const target of table.after) {
      const { observer } = target;
      if (!observer.isChanging && !settled.has(observer) && this.isSettledBy(target, restored))
        settled.add(observer);
    }
    // Where a list shows all that the object holds, these would follow from its law.
    const isListed = [...settled].some(({ kind }) => kind === 'list');
    for (const target of table.after.filter(({ observer }) => observer.isChanging)) {
      const given = table.operandsFor([], []).variables;
      const isBack = ({ text }: CaseCondition) =>
        given.some((one) => text === `${target.text} = ${one.text}`);
      const guards = isListed ? [] : atoms.filter(isSimple);
      const back = this.cover(equationsFor(target, general).filter(isBack), guards, true);
      if (isListed) continue;
      if (back.length > 0 && !table.before.some(({ observer }) => observer.kind === 'list'))
        this.inverses.add(target.observer.member);
      // A heap gives what is least, though no observer shows that.
      if (unionOf(back) !== this.returned)
        this.cover(
          given.flatMap((one) => ordersOf(target, one)),
          [],
          true,
        );
      const result = table.results.find(({ observer }) => observer === target.observer);
      if (result)
        this.cover(
          ordersOf(result, target),
          atoms.filter(({ text }) => / > 1$/.test(text)),
          false,
        );
    }
  }

  /** Adds when the steps leave the object as it was, and gives those cases. */
  private addRestoration(atoms: CaseCondition[]): bigint {
    const { unchanged } = this.table;
    if (!unchanged) return 0n;
    const bits = bitsOf(unchanged, (one) => one === true);
    return unionOf(this.cover([{ text: unchanged.text, bits, cost: 1 }], atoms, true));
  }

  /** Adds the laws of one observer, as far as the invariants and the `restored` cases leave its value open. */
  private isSettledBy(target: ObserverColumn, restored: bigint): boolean {
    const { table, returned, settled } = this;
    if (restored && restored === returned) return true;
    const { guards = [], bases = [], isWhole } = this.definitions.get(target.observer) ?? {};
    const isGiven = bases.every((base) => settled.has(base));
    const isMereView = target.variables.length === 0 && target.observer.rank !== 'number';
    if (isWhole && (isGiven || isMereView)) return isGiven;
    const own = table.before.find(({ observer }) => observer === target.observer);
    const operands = table.operandsFor(target.variables);
    const atoms = atomsOf(operands);
    const later = table.isOfNew ? [] : atomsOf(table.operandsFor(target.variables, table.after));
    const bitsAfter = (atom: string) => later.find(({ text }) => text === atom)?.bits ?? 0n;
    const known =
      restored |
      unionOf(
        guards.map((all) => ({
          bits: isGiven ? all.reduce((bits, one) => bits & bitsAfter(one), returned) : 0n,
        })),
      );
    const earlier = { ...operands, observers: operands.observers.map(old) };
    const equations = equationsFor(target, earlier, own && old(own));
    const changed = own && bitsOf(target, (one, i) => !areEqual(one, own.values[i]));
    const covered = known | unionOf(this.cover(equations, atoms, true, known, changed));
    const isMostly = countOf(covered) >= MOSTLY * countOf(returned);
    if (own && !isMostly && table.calls.length === 1) {
      const orders = ordersOf(target, old(own));
      const guarding = atoms.filter(({ text, cost }) => cost <= 1 || / > 1$/.test(text));
      this.cover(orders, guarding, true, covered);
    }
    return covered === returned;
  }

  private cover(
    conclusions: CaseCondition[],
    atoms: CaseCondition[],
    isAfter: boolean,
    known = 0n,
    changed = 0n,
  ) {
    const scope = isAfter ? this.returned : this.all;
    const seen = new Set([0n, scope]);
    const distinct = atoms.filter(({ bits }) => !seen.has(bits & scope) && seen.add(bits & scope));
    const isAllowed = (line: GuardedConclusion) => !this.isRefuted(this.textOf(line, isAfter));
    const all = coverOf(conclusions, distinct, scope, isAllowed, known);
    // Lines that leave many cases open are mostly of accidents, unless their guards are plain.
    const shareOf = (cases: bigint) => countOf((known | unionOf(all)) & cases) / countOf(cases);
    // So are those that only say when nothing changes.
    const isMostly = shareOf(scope) >= MOSTLY && !(shareOf(changed & scope) < 0.5);
    const found = isMostly ? all : all.filter((line) => this.isPlain(line, isAfter)).slice(0, 2);
    this.lines.push(...found.map((line) => this.textOf(line, isAfter)));
    return found;
  }

  private isPlain({ guards, conclusion }: GuardedConclusion, isAfter: boolean): boolean {
    const [atom, second] = guards.filter(({ equated }) => !equated);
    const names: string[] = conclusion.text.split(' ').at(-1)?.match(NAMES) ?? [];
    const isOfArgument = this.table.own.some(({ name }) => names.includes(name));
    if (!atom) return !conclusion.text.includes('old(') || isOfArgument;
    return (
      !second && atom.cost < 2 && (!isAfter || (isOfArgument && this.table.calls.length === 1))
    );
  }

  private textOf({ guards, conclusion }: GuardedConclusion, isAfter: boolean): string {
    const { calls, variables, isOfNew } = this.table;
    // `x = y ⇒ s.add(x); s.has(y)` reads better with one variable.
    const renamed = new Map<string, string>();
    const guard = guards.flatMap(({ text, equated }) => {
      const [kept, gone] = equated ?? [];
      if (
        !kept ||
        !gone ||
        renamed.has(gone) ||
        renamed.has(kept) ||
        [...renamed.values()].includes(gone)
      )
        return text;
      renamed.set(gone, kept);
      return [];
    });
    const thrown = guards.reduce((bits, one) => bits & one.bits, this.all & ~this.returned);
    const steps = calls.map((call) => (thrown ? `${call} returns ⇒ ` : isOfNew ? '' : `${call}; `));
    const premise = guard.length > 0 ? `${guard.join(' ∧ ')} ⇒ ` : '';
    const text = premise + (isAfter ? steps.join('') : '') + conclusion.text;
    const names: string[] = text.match(NAMES) ?? [];
    if (calls.length === 0 && !variables.some(({ name }) => names.includes(name)))
      renamed.set('s', 'this');
    return text.replace(NAMES, (name) => renamed.get(name) ?? name);
  }
}

function unionOf(lines: readonly { readonly bits: bigint }[]): bigint {
  return lines.reduce((all, { bits }) => all | bits, 0n);
}

function old({ text, values }: TermColumn): TermColumn {
  return { text: `old(${text})`, values };
}

function isSimple({ cost }: CaseCondition): boolean {
  return cost <= 1;
}
