import type { Sexp } from '../../../../language/print/sexp.js';
import { casesOf, LET, type ModelFunction, mentions, STOP, TESTS } from './code.js';
import type { Gaps } from './gaps.js';
import type { Symbols } from './symbols.js';
import { and, applied, isCall, ite, not, or } from './terms.js';

/** One arm of an `ite` or a `match` in the program's code. */
export interface Branch {
  /** Whether every way on from it ends in a gap, so that the model says nothing there. */
  readonly isUnmodelled: boolean;
}

/** A term for each piece of code, and the definitions that they need. */
export interface Reach {
  readonly terms: readonly Sexp[];
  readonly companions: readonly ModelFunction[];
}

/** Numbers the branches of some code, and writes the Bool terms that say if a run takes them. */
export class Branches {
  readonly all: Branch[] = [];
  /** For each `ite` and `match`, the number of its first arm. */
  private readonly numbers = new Map<Sexp, number>();
  /** The loops and recursions that the code calls. */
  private readonly called = new Map<string, ModelFunction>();

  constructor(
    private readonly pieces: readonly Sexp[],
    private readonly definitions: ReadonlyMap<string, ModelFunction>,
    private readonly gaps: Gaps,
    private readonly symbols: Symbols,
  ) {
    for (const code of pieces) this.number(code);
    for (const { body } of this.called.values()) this.number(body);
  }

  /**
   * The disjunction of `mark` over the branches that a run takes, evaluated in the order of the run.
   * `mark` must be `false` for the branches that do not matter.
   */
  reach(mark: (branch: number) => Sexp): Reach {
    const companions: ModelFunction[] = [];
    const names = new Map<string, string>();
    const marked = this.leadingToMarks(mark);
    const companionOf = ({ name: own, parameters, body }: ModelFunction): string => {
      const known = names.get(own);
      if (known) return known;
      const name = this.symbols.global(`${this.symbols.entryOf(own)?.wanted}.reaches`);
      names.set(own, name);
      companions.push({ name, parameters, sort: 'Bool', body: ask(body) });
      return name;
    };
    const inTurn = (first: Sexp, later: Sexp): Sexp =>
      or(ask(first), later === 'false' ? later : and(not(this.gaps.ask('stops', first)), later));
    const ask = (code: Sexp): Sexp => {
      if (isCall(code, LET)) {
        const [, name, value, body] = code;
        const later = ask(body);
        const isUsed = name !== TESTS && mentions(later, (atom) => atom === name);
        return inTurn(value, isUsed ? [LET, name, value, later] : later);
      }
      const first = this.numbers.get(code);
      const [head, ...args]: readonly Sexp[] = typeof code === 'string' ? [code] : code;
      if (first === undefined) {
        const callee = this.calleeOf(code);
        return callee && marked.has(callee) ? applied(companionOf(callee), args) : 'false';
      }
      const arms = armsOf(code).map((arm, i) => or(mark(first + i), ask(arm)));
      if (head === 'ite') return ite(args[0], arms[0], arms[1]);
      const cases = casesOf([head, ...args]).map(([pattern], i) => [pattern, arms[i]]);
      const isNever = arms.every((arm) => arm === 'false');
      return inTurn(args[0], isNever ? 'false' : ['match', args[0], cases]);
    };
    return { terms: this.pieces.map(ask), companions };
  }

  private number(code: Sexp): void {
    const arms = armsOf(code);
    if (arms.length > 0 && !this.numbers.has(code)) {
      this.numbers.set(code, this.all.length);
      this.all.push(...arms.map((arm) => ({ isUnmodelled: endsInGap(arm) })));
    }
    const callee = this.calleeOf(code);
    if (callee) this.called.set(callee.name, callee);
    for (const part of partsOf(code)) this.number(part);
  }

  private calleeOf(code: Sexp): ModelFunction | undefined {
    const callee = this.definitions.get((typeof code === 'string' ? code : code[0]) as string);
    return callee?.isProgram ? callee : undefined;
  }

  private leadingToMarks(mark: (branch: number) => Sexp): Set<ModelFunction> {
    const found = new Set<ModelFunction>();
    const leads = (code: Sexp): boolean => {
      const first = this.numbers.get(code) as number;
      return (
        armsOf(code).some((_, i) => mark(first + i) !== 'false') ||
        found.has(this.calleeOf(code) as ModelFunction) ||
        partsOf(code).some(leads)
      );
    };
    for (let before = -1; found.size > before; ) {
      before = found.size;
      for (const definition of this.called.values())
        if (leads(definition.body)) found.add(definition);
    }
    return found;
  }
}

function armsOf(code: Sexp): Sexp[] {
  if (isCall(code, 'ite')) return code.slice(2);
  return isCall(code, 'match') ? casesOf(code).map(([, body]) => body) : [];
}

/** The parts that are code themselves, as opposed to terms. */
function partsOf(code: Sexp): Sexp[] {
  if (isCall(code, LET)) return code.slice(2);
  return isCall(code, 'match') ? [code[1], ...armsOf(code)] : armsOf(code);
}

function endsInGap(code: Sexp): boolean {
  if (isCall(code, STOP)) return code[1] === 'gap';
  const ends = isCall(code, LET) && !mentions(code[2], (atom) => atom === 'throw') ? [code[3]] : [];
  const ways = isCall(code, 'ite') ? armsOf(code) : ends;
  return ways.length > 0 && ways.every(endsInGap);
}
