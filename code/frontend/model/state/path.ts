import { ProblemError, type ProblemErrorCode, quoted } from '../../../../language/errors.js';
import type { Sexp } from '../../../../language/print/sexp.js';
import { type ErrorMark, HOLE, LET, type Reason, STOP } from '../logic/code.js';
import { numberOf } from '../logic/symbols.js';
import { isCall, isNil, lengthOf, not, sizeOf } from '../logic/terms.js';
import { isInteger, NUMBER, type Type } from '../types/types.js';
import type { SourceNode, Unit } from '../unit.js';
import { inFull } from '../values/lists.js';
import { PathFacts } from './facts.js';
import { type CodeContext, type Exit, end, type Label } from './flow.js';
import type { SymValue, VariableCell } from './value.js';

/** A term up to this size is written again rather than named. */
const LARGEST_REPEATED = 12;

/** A point in the code that is being written, with the variables and the facts at that point. */
export class Path {
  hole: Sexp[] = [HOLE];
  readonly slots = new Map<VariableCell, SymValue>();
  facts = new PathFacts();
  /** The jumps out of the innermost region. */
  exits: Exit[] = [];

  /** Symbols with a lower number were made before the region that last started here. */
  private mark = 0;

  constructor(
    readonly unit: Unit,
    public around: CodeContext,
    /** What a refusal points at. */
    public at: SourceNode,
  ) {}

  /** The first path of a region that starts here. */
  open(): Path {
    this.mark = this.unit.symbols.count;
    return this.fork([]);
  }

  /** Whether the term is from before the region that last started here, and so outlasts it. */
  isOld(term: Sexp): boolean {
    return this.unit.symbols.localsIn(term).every((local) => numberOf(local) < this.mark);
  }

  /** A path with the same state, whose code has no place yet. */
  fork(exits = this.exits): Path {
    const path = new Path(this.unit, this.around, this.at);
    for (const [cell, value] of this.slots) path.slots.set(cell, value);
    return Object.assign(path, { facts: this.facts, exits });
  }

  /** Writes code here. If it has a hole, the path goes on there. */
  write(code: Sexp, next?: Sexp[]): void {
    this.hole.push(code);
    if (next) this.hole = next;
  }

  split(test: Sexp): readonly [yes: Path, no: Path] {
    const [yes, no] = [this.fork(), this.fork()];
    this.write(['ite', test, yes.hole, no.hole]);
    yes.assume(test);
    no.assume(not(test));
    return [yes, no];
  }

  assume(test: Sexp): void {
    this.facts = this.facts.assuming(test);
  }

  knows(test: Sexp): boolean {
    return this.facts.knows(test);
  }

  /** Goes on only if the test holds. `error` is the class of what is thrown, if that is known. */
  need(test: Sexp, otherwise: Reason, error?: string): void {
    if (this.knows(test)) return;
    if (this.facts.simplest(test) === 'false') this.stop(otherwise, error);
    const next = [HOLE];
    this.write(['ite', test, next, this.stopFor(otherwise, error)], next);
    this.assume(test);
  }

  stop(reason: Reason, error?: string): never {
    this.write(this.stopFor(reason, error));
    return end();
  }

  jump(to: Label, value?: SymValue): never {
    if (value) this.slots.set(to, value);
    this.exits.push({ to, path: this });
    return end();
  }

  refuse(message: string, code: ProblemErrorCode = 'unsupported'): never {
    throw new ProblemError(code, message, this.unit.placeOf(this.at));
  }

  /** A symbol that the caller will bind, as a parameter or in a pattern. */
  unknown(name: string, type: Type): string {
    return this.unit.symbols.local(name, this.unit.datatypes.sortOf(type));
  }

  /** Runs code that may fail, and binds the symbol to what it gives. */
  bind(symbol: string, code: Sexp): void {
    const next = [HOLE];
    this.write([LET, symbol, code, next], next);
  }

  /** The value with a term that can be repeated a few times. */
  share(value: SymValue): SymValue {
    return sizeOf(value.term) > LARGEST_REPEATED ? this.name(value, 'it') : value;
  }

  /** The value with a term that can be repeated at will. */
  name(value: SymValue, wanted: string): SymValue {
    const { term, type } = value;
    if (this.isCheap(term)) return value;
    if (isCall(term, 'only') && type.kind === 'string')
      return {
        ...value,
        term: ['only', this.name({ ...value, term: term[1], type: NUMBER }, wanted).term],
      };
    const symbol = this.unknown(wanted, type);
    this.bind(symbol, term);
    if (value.present) {
      this.unit.symbols.mayBeUndefined(symbol, term);
      return { ...value, term: symbol };
    }
    const measure = (of: Sexp): Sexp => (isInteger(type) ? of : lengthOf(of));
    if (isInteger(type) || type.kind === 'array' || type.kind === 'string') {
      const [ours, theirs] = [measure(symbol), measure(term)];
      this.facts = this.facts.bounding([
        [ours, theirs, 0],
        [theirs, ours, 0],
      ]);
    } else if (type.kind === 'boolean') {
      this.facts = this.facts.implying(symbol, term).implying(not(symbol), not(term));
    } else if (type.kind === 'union') {
      const { datatypes } = this.unit;
      for (const [part, field] of datatypes.partsOf(term, symbol))
        if (this.isCheap(field)) this.facts = this.facts.equating(part, field);
      for (const variant of type.variants) {
        const isNever = this.facts.simplest(datatypes.test(type, variant, term)) === 'false';
        if (isNever) this.assume(not(datatypes.test(type, variant, symbol)));
      }
    }
    return { ...value, term: symbol };
  }

  read(cell: VariableCell): SymValue {
    const value = this.slots.get(cell);
    if (!value) this.around.miss?.(cell);
    if (value && !value.fault) return inFull(value, this);
    const subject = cell.declaration ? quoted(cell.name) : 'a value here';
    return this.refuse(`${subject} ${value?.fault ?? 'may have no value yet'}`);
  }

  /** Evaluates one after the other. An object that an earlier one gave may be changed by a later. */
  inOrder(steps: readonly (() => SymValue)[]): SymValue[] {
    const held = steps.map((step) => {
      const [value, cell] = [step(), { name: 'it' }];
      if (value.reference) this.slots.set(cell, value);
      return { value, cell };
    });
    return held.map(({ value, cell }) => {
      if (!value.reference) return value;
      const now = this.read(cell);
      this.slots.delete(cell);
      return now === value ? value : { ...now, isSpread: value.isSpread };
    });
  }

  /** The value as it is after some other code. It has a fault if that code has spoiled it. */
  after(value: SymValue, run: () => void): SymValue {
    const cell = { name: 'it' };
    if (value.reference) this.slots.set(cell, value);
    run();
    const now = inFull(this.slots.get(cell) ?? value, this);
    this.slots.delete(cell);
    return now;
  }

  /** Where paths meet, what an object shares is remembered only if a cell holds it meanwhile. */
  holding<T>(values: readonly SymValue[], run: () => T): T {
    const cells = values
      .filter(({ reference }) => reference)
      .map((value) => [{ name: 'it' }, value] as const);
    for (const [cell, value] of cells) this.slots.set(cell, value);
    const result = run();
    for (const [cell] of cells) this.slots.delete(cell);
    return result;
  }

  private stopFor(reason: Reason, error?: string): Sexp {
    const { isCompared, hasLooped, errors, thrown } = this.unit;
    if (!isCompared || !error) return [STOP, reason === 'throw' ? thrown : reason];
    errors.add(error);
    const mark: ErrorMark = `#${hasLooped ? 'late' : 'early'} ${error}`;
    return [STOP, reason, mark];
  }

  /** Such terms stay in view, so that a loop's counter and its limit can be recognised. */
  private isCheap(term: Sexp): boolean {
    if (typeof term === 'string' || isNil(term)) return true;
    const [head, first, second] = term;
    const isOffset = (head === '+' || head === '-') && /^\d+$/.test(`${second}`);
    const isPart = head === 'length' || head === 'only' || this.unit.datatypes.isSelector(head);
    return (isOffset || isPart) && sizeOf(term) <= LARGEST_REPEATED && this.isCheap(first);
  }
}
