// The equations that the types of a file's functions allow, each from a familiar schema.
import { Names } from '../../../language/core/names.js';
import { optionsOf, type Shape } from '../../frontend/signature/shape.js';
import { fits, showValue } from '../../runtime/values/index.js';
import { type LawOperand, mayShare } from './operands.js';

/** Each function meets only so many others in a schema, so the work is linear in a file's exports. */
const MOST_PARTNERS = 8;
const IDENTITIES = [0, 1, 0n, 1n, '', [], true, false, new Set()];

export type LawTerm =
  | { readonly kind: 'variable'; readonly position: number }
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'call'; readonly callee: LawOperand; readonly args: readonly LawTerm[] };

export interface LawConjecture {
  readonly schema: keyof typeof SCHEMAS;
  /** The function whose arguments the variables are, and the other one, which may be the same. */
  readonly f: LawOperand;
  readonly g: LawOperand;
  readonly names: readonly string[];
  readonly left: LawTerm;
  readonly right: LawTerm;
}

type Sides = readonly [left: LawTerm, right: LawTerm];
type Schema = (f: LawOperand, g: LawOperand) => Sides[];

const variable = (position: number): LawTerm => ({ kind: 'variable', position });
const call = (callee: LawOperand, ...args: LawTerm[]): LawTerm => ({ kind: 'call', callee, args });
const [x, y, z] = [0, 1, 2].map(variable);
const ownOf = (f: LawOperand) => f.parameters.map((_, i) => variable(i));
const shapesOf = (f: LawOperand) => f.parameters.map(({ shape }) => shape);
const takes = (f: LawOperand, shapes: readonly Shape[]) =>
  shapes.length === f.parameters.length && shapesOf(f).every((one, i) => mayShare(one, shapes[i]));
const isOperator = (f: LawOperand) => takes(f, [f.result, f.result]);

/** In the order in which they are tried. A function that agrees with another needs no more laws. */
export const SCHEMAS = {
  agreement: (f, g) =>
    f.subject.declaration.pos < g.subject.declaration.pos &&
    takes(g, shapesOf(f)) &&
    mayShare(f.result, g.result)
      ? [[call(f, ...ownOf(f)), call(g, ...ownOf(f))]]
      : [],
  /** Further arguments, such as a key, go to both functions, or to the first alone. */
  'round trip': (f, g) => {
    const [first, ...others] = shapesOf(f);
    const rest = ownOf(f).slice(1, g.parameters.length);
    return takes(g, [f.result, ...(rest.length > 0 ? others : [])]) && mayShare(g.result, first)
      ? [[call(g, call(f, ...ownOf(f)), ...rest), x]]
      : [];
  },
  commutativity: (f, g) =>
    f === g && takes(f, shapesOf(f).toReversed()) && f.parameters.length === 2
      ? [[call(f, x, y), call(f, y, x)]]
      : [],
  associativity: (f, g) =>
    f === g && isOperator(f) ? [[call(f, call(f, x, y), z), call(f, x, call(f, y, z))]] : [],
  identity: (f, g) =>
    f === g && isOperator(f)
      ? IDENTITIES.filter((value) => fits(value, f.result) || isUntyped(f)).flatMap(
          (value): Sides[] => [
            [call(f, x, { kind: 'constant', value }), x],
            [call(f, { kind: 'constant', value }, x), x],
          ],
        )
      : [],
  idempotence: (f, g) => {
    const [once, [first, ...others]] = [call(f, ...ownOf(f)), shapesOf(f)];
    if (f !== g || !mayShare(f.result, first)) return [];
    const twice: Sides = [call(f, once, ...ownOf(f).slice(1)), once];
    return others.length === 1 && isOperator(f) ? [[call(f, x, x), x], twice] : [twice];
  },
} satisfies Record<string, Schema>;

export function conjecturesAmong(operands: readonly LawOperand[]): LawConjecture[] {
  const partners = new Map(operands.map((f) => [f, nearestTo(f, operands)]));
  const taken = operands.flatMap(({ name, subject }) => [name, subject.name]);
  const schemas = Object.entries(SCHEMAS) as [LawConjecture['schema'], Schema][];
  return schemas.flatMap(([schema, sidesOf]) =>
    operands.flatMap((f) => {
      const fitting = (partners.get(f) ?? []).filter((g) => sidesOf(f, g).length > 0);
      const own = f.parameters.map(({ name }) => name);
      const isSymmetric = schema === 'associativity';
      const pool = new Names([...taken, 'result', 'after'], '');
      const third = { a: 'c', x: 'z' }[own[0]];
      const wanted = !isSymmetric ? own : third ? [...own, third] : ['x', 'y', 'z'];
      const names = wanted.map((name) => pool.fresh(name));
      return fitting
        .slice(0, MOST_PARTNERS)
        .flatMap((g) =>
          sidesOf(f, g).map(([left, right]) => ({ schema, f, g, names, left, right })),
        );
    }),
  );
}

/** Itself first, then those with names like its own, then its neighbours in the file. */
export function nearestTo(f: LawOperand, operands: readonly LawOperand[]): LawOperand[] {
  const at = operands.indexOf(f);
  return operands
    .map((g, i) => ({ g, rank: Math.abs(i - at) / operands.length - likeness(f, g) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ g }) => g);
}

/** How many runs of three letters two names share, as `encodeHex` and `decodeHex` do. */
export function likeness(f: LawOperand, g: LawOperand): number {
  const [ours, theirs] = [f.name.toLowerCase(), g.name.toLowerCase()];
  return [...ours.slice(2)].filter((_, i) => theirs.includes(ours.slice(i, i + 3))).length;
}

export function showTerm(term: LawTerm, names: readonly string[]): string {
  if (term.kind === 'variable') return names[term.position];
  if (term.kind === 'constant') return showValue(term.value);
  return `${term.callee.name}(${term.args.map((arg) => showTerm(arg, names)).join(', ')})`;
}

export function partsOfTerm(term: LawTerm): LawTerm[] {
  return [term, ...(term.kind === 'call' ? term.args.flatMap(partsOfTerm) : [])];
}

function isUntyped({ result }: LawOperand): boolean {
  return optionsOf(result).some(({ kind }) => kind === 'unknown');
}
