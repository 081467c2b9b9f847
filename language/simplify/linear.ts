import { integer } from '../core/integer.js';
import type { Sort } from '../core/sort.js';
import { apply, literal, type Term } from '../core/term.js';
import type { Facts } from './facts.js';

export interface Summand {
  readonly coefficient: bigint;
  readonly term: Term;
}

/** A sum over Int or over bit-vectors. No coefficient is zero, and no term occurs twice. */
export interface Sum {
  readonly summands: readonly Summand[];
  readonly constant: bigint;
}

const INT_NAMES = { plus: '+', minus: '-', negate: '-', times: '*' };
const BIT_VECTOR_NAMES = { plus: 'bvadd', minus: 'bvsub', negate: 'bvneg', times: 'bvmul' };

const namesFor = (sort: Sort) => (sort.kind === 'int' ? INT_NAMES : BIT_VECTOR_NAMES);

/** `left − right` as a sum; nothing if that would lose a term that may be undefined. */
export function sumOf(facts: Facts, left: Term, right?: Term): Sum | undefined {
  const { sort } = left;
  const { plus, minus, negate, times } = namesFor(sort);
  const found = new Map<number, Summand>();
  let constant = 0n;
  const addAtom = (term: Term, factor: bigint): void => {
    const shape = facts.shapeOf(term);
    found.set(shape, { term, coefficient: (found.get(shape)?.coefficient ?? 0n) + factor });
  };
  const addProduct = (factors: readonly Term[], factor: bigint): void => {
    const others = factors.filter(({ kind }) => kind !== 'literal').sort(facts.compare);
    const scale = factors.reduce(
      (n, f) => (f.kind === 'literal' ? n * BigInt(f.value) : n),
      factor,
    );
    if (others.length > 1) addAtom(apply(times, others), scale);
    else if (others.length === 1) add(others[0], scale);
    else constant += scale;
  };
  const add = (term: Term, factor: bigint): void => {
    const { args } = term;
    const name = term.kind === 'operator' ? term.operator.name : undefined;
    if (term.kind === 'literal') constant += factor * BigInt(term.value);
    else if (name === negate && args.length === 1) add(args[0], -factor);
    else if (name === times) addProduct(args, factor);
    else if (name !== plus && name !== minus) addAtom(term, factor);
    else
      for (const [i, arg] of args.entries()) add(arg, name === minus && i > 0 ? -factor : factor);
  };
  add(left, 1n);
  if (right) add(right, -1n);

  // The remainder keeps its sign, so that `x - y` does not turn into `x + 15y`.
  const wrap = (n: bigint): bigint => (sort.kind === 'bitvec' ? n % 2n ** BigInt(sort.width) : n);
  const all = [...found.values()].map((s) => ({ ...s, coefficient: wrap(s.coefficient) }));
  if (all.some(({ coefficient, term }) => coefficient === 0n && !facts.isTotal(term))) {
    return undefined;
  }
  const summands = all.filter(({ coefficient }) => coefficient !== 0n);
  summands.sort((a, b) => facts.compare(a.term, b.term));
  return { summands, constant: wrap(constant) };
}

export function mapCoefficients(summands: readonly Summand[], change: (n: bigint) => bigint) {
  return summands.map(({ coefficient, term }) => ({ coefficient: change(coefficient), term }));
}

const magnitude = (n: bigint): bigint => (n < 0n ? -n : n);

/** The sum as people write it: what is added, then what is subtracted, then the constant. */
export function sumTerm({ summands, constant }: Sum, sort: Sort): Term {
  const { plus, minus, negate, times } = namesFor(sort);
  const number = (n: bigint): Term =>
    literal(integer(sort.kind === 'bitvec' ? BigInt.asUintN(sort.width, n) : n), sort);
  if (summands.length === 0) return number(constant);

  const scaled = ({ coefficient, term }: Summand): Term =>
    magnitude(coefficient) === 1n ? term : apply(times, [number(magnitude(coefficient)), term]);
  const fold = (name: string, terms: Term[]) => (terms.length > 1 ? apply(name, terms) : terms[0]);
  const added = summands.filter(({ coefficient }) => coefficient > 0n).map(scaled);
  const subtracted = summands.filter(({ coefficient }) => coefficient < 0n).map(scaled);
  if (constant < 0n) subtracted.push(number(-constant));
  const endsInConstant = constant > 0n && added.length > 0 && subtracted.length > 0;
  if (constant > 0n && !endsInConstant) added.push(number(constant));
  const first = added.length > 0 ? fold(plus, added) : apply(negate, subtracted.splice(0, 1));
  const difference = fold(minus, [first, ...subtracted]);
  return endsInConstant ? apply(plus, [difference, number(constant)]) : difference;
}
