// JavaScript expressions over a function's parameters, as symbolic execution gives them.
import { showConstant } from '../vocabulary/print/binding.js';

type Head =
  | { readonly kind: 'literal'; readonly value: unknown }
  /** A parameter or a global. */
  | { readonly kind: 'name'; readonly name: string; readonly mayBeAbsent?: boolean }
  /** Of a `lambda`. It is told from others by identity. */
  | { readonly kind: 'variable'; readonly name: string }
  /** Its operands are its body, and then its variables. */
  | { readonly kind: 'lambda' }
  /** A function of the code, which has yet to be applied. */
  | { readonly kind: 'closure'; readonly names: readonly string[]; readonly apply: Application }
  | { readonly kind: 'member'; readonly isOptional: boolean }
  | { readonly kind: 'unary' | 'binary'; readonly sign: string }
  /** An `object` has `field`s, of a key and a value, and `spread`s. A `sum` has a list and a `lambda`. */
  | { readonly kind: 'array' | 'object' | 'field' | 'spread' | 'call' | 'new' | 'choice' | 'sum' }
  | { readonly kind: 'unknown' | 'throw' };

type Application = (args: readonly SymbolicValue[]) => SymbolicValue;
export type SymbolicValue = Head & {
  readonly args: readonly SymbolicValue[];
  readonly size: number;
};

/** Parts are shared, so a few assignments can describe an expression of exponential size. */
const LARGEST = 4000;

export function symbolic(head: Head, args: readonly SymbolicValue[] = []): SymbolicValue {
  const size = args.reduce((sum, arg) => sum + arg.size, 1);
  return size > LARGEST ? UNKNOWN : { ...head, args, size };
}

export const UNKNOWN = symbolic({ kind: 'unknown' });
export const THROW = symbolic({ kind: 'throw' });
export const [TRUE, FALSE, ABSENT] = [true, false, undefined].map(literal);

export function literal(value: unknown): SymbolicValue {
  return symbolic({ kind: 'literal', value });
}

export function named(name: string): SymbolicValue {
  return symbolic({ kind: 'name', name });
}

export function variable(name: string): SymbolicValue {
  return symbolic({ kind: 'variable', name });
}

export function lambda(body: SymbolicValue, bound: readonly SymbolicValue[]): SymbolicValue {
  const used = bound.findLastIndex((one) => mentions(body, one));
  return symbolic({ kind: 'lambda' }, [body, ...bound.slice(0, Math.max(1, used + 1))]);
}

export function listed(items: readonly SymbolicValue[]): SymbolicValue {
  const isOpen = ({ kind, args }: SymbolicValue) => kind === 'spread' && args[0].kind === 'array';
  return symbolic(
    { kind: 'array' },
    items.flatMap((item) => (isOpen(item) ? item.args[0].args : item)),
  );
}

export function spreadOf(whole: SymbolicValue): SymbolicValue {
  return symbolic({ kind: 'spread' }, [whole]);
}

export function fieldOf(key: SymbolicValue, value: SymbolicValue): SymbolicValue {
  return symbolic({ kind: 'field' }, [key, value]);
}

export function literalOf(term: SymbolicValue | undefined): unknown {
  return term?.kind === 'literal' ? term.value : undefined;
}

export function signOf(term: SymbolicValue): string {
  return 'sign' in term ? term.sign : '';
}

/** The name of the method that it calls, if any. */
export function methodOf({ kind, args: [callee] }: SymbolicValue): string {
  return kind === 'call' && callee.kind === 'member' ? `${literalOf(callee.args[1])}` : '';
}

export function has(root: SymbolicValue, test: (part: SymbolicValue) => boolean): boolean {
  return test(root) || root.args.some((arg) => has(arg, test));
}

export function mentions(root: SymbolicValue, wanted: SymbolicValue): boolean {
  return has(root, (part) => part === wanted);
}

export function isKnown(root: SymbolicValue): boolean {
  return !has(root, ({ kind }) => kind === 'unknown' || kind === 'throw' || kind === 'closure');
}

/** Whether it is an array or an object of which each index or key is written out. */
export function isWrittenOut({ kind, args }: SymbolicValue): boolean {
  return kind === 'array'
    ? args.every((item) => item.kind !== 'spread')
    : kind === 'object' &&
        args.every((one) => one.kind === 'field' && one.args[0].kind === 'literal');
}

/** Whether two expressions are written alike, but for their variables. Two that are unknown may differ. */
export function isSame(
  a: SymbolicValue,
  b: SymbolicValue,
  twins?: ReadonlyMap<SymbolicValue, SymbolicValue>,
): boolean {
  if (a.kind !== b.kind || a.size !== b.size || a.args.length !== b.args.length) return false;
  if (a.kind === 'unknown') return false;
  if (a.kind === 'variable' || a.kind === 'closure') return (twins?.get(a) ?? a) === b;
  const labelOf = (one: SymbolicValue) =>
    one.kind === 'literal' ? showConstant(one.value) : one.kind === 'name' ? one.name : signOf(one);
  const inner =
    a.kind === 'lambda'
      ? new Map([...(twins ?? []), ...a.args.map((one, i) => [one, b.args[i]] as const).slice(1)])
      : twins;
  return labelOf(a) === labelOf(b) && a.args.every((arg, i) => isSame(arg, b.args[i], inner));
}
