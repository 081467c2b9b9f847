// What a term may equal, and under which conditions. Each is a text with its value in every case.
import { showValue } from '../../runtime/values/index.js';
import { isMarked, type Observed } from './evaluator.js';

export interface TermColumn {
  readonly text: string;
  readonly values: readonly Observed[];
}

/** The cases in which it is true are the bits that are set. */
export interface CaseCondition {
  readonly text: string;
  readonly bits: bigint;
  readonly cost: number;
  /** If it says that two variables are equal, their names. */
  readonly equated?: readonly [string, string];
}

/** What there is to speak of before a change. */
export interface LawOperands {
  /** Those of primitives and of lists. */
  readonly variables: readonly TermColumn[];
  readonly observers: readonly (TermColumn & { readonly variables?: readonly unknown[] })[];
  readonly literals: readonly unknown[];
}

// biome-ignore lint/suspicious/noExplicitAny: each template is given the operands that it is for
type Template = [text: string, value: (a: any, b: any, c: any) => unknown];

const OF_NUMBER: Template[] = [
  ['{0} + 1', (n) => n + 1],
  ['{0} - 1', (n) => n - 1],
];
const OF_NUMBERS: Template[] = [
  ['{0} + {1}', (n, x) => n + x],
  ['{0} - {1}', (n, x) => n - x],
  ['{0} * {1}', (n, x) => n * x],
  ['Math.min({0}, {1})', Math.min],
  ['Math.max({0}, {1})', Math.max],
];
const OF_LIST: Template[] = [
  ['{0}.length', (xs) => xs.length],
  ['{0}[0]', (xs) => xs[0]],
  ['{0}.at(-1)', (xs) => xs.at(-1)],
  ['({0}[0] ?? null)', (xs) => xs[0] ?? null],
  ['({0}.at(-1) ?? null)', (xs) => xs.at(-1) ?? null],
  ['{0}.join()', (xs) => xs.join()],
  ['{0}.slice(1)', (xs) => xs.slice(1)],
  ['{0}.slice(0, -1)', (xs) => xs.slice(0, -1)],
  ['[...{0}].reverse()', (xs) => xs.toReversed()],
  ['Math.min(...{0})', (xs) => Math.min(...xs)],
  ['Math.max(...{0})', (xs) => Math.max(...xs)],
];
const OF_LIST_AND_ITEM: Template[] = [
  ['[...{0}, {1}]', (xs, x) => [...xs, x]],
  ['[{1}, ...{0}]', (xs, x) => [x, ...xs]],
  ['{0}.includes({1})', (xs, x) => xs.includes(x)],
  ['{0}[{1}]', (xs, i) => (typeof i === 'number' ? xs[i] : Number.NaN)],
  ['({0}[{1}] ?? null)', (xs, i) => (typeof i === 'number' ? (xs[i] ?? null) : Number.NaN)],
  ['{0}.indexOf({1})', (xs, x) => xs.indexOf(x)],
  ['{0}.filter((it) => it ≠ {1})', (xs, x) => xs.filter((it: unknown) => it !== x)],
  ['{0}.filter((_, it) => it ≠ {1})', (xs, i) => xs.filter((_: unknown, it: number) => it !== i)],
  ['[...{0}, {1}].sort((a, b) => a - b)', (xs, x) => [...xs, x].sort((a, b) => a - b)],
];
const OF_LISTS: Template[] = [['[...{0}, ...{1}]', (xs, ys) => [...xs, ...ys]]];
const OF_LIST_AND_ITEMS: Template[] = [
  [
    '[...{0}.slice(0, {1}), {2}, ...{0}.slice({1})]',
    (xs, i, x) => [...xs.slice(0, i), x, ...xs.slice(i)],
  ],
];
const FACTS_OF_LIST: Template[] = [
  [
    '{0}.every((it, i, all) => i = 0 ∨ all[i - 1] ≤ it)',
    (xs) => xs.every((it: number, i: number) => i === 0 || xs[i - 1] <= it),
  ],
  ['new Set({0}).size = {0}.length', (xs) => new Set(xs).size === xs.length],
];
const EMPTY = [undefined, null, true, false, 0, 1, -1, '', []];

export function bitsOf(
  { values }: TermColumn,
  test: (value: Observed, i: number) => boolean,
): bigint {
  return BigInt(`0b0${values.map((value, i) => +test(value, i)).join('')}`);
}

export function isList({ values }: TermColumn): boolean {
  return values.some(Array.isArray);
}

export function isNumeric({ values }: TermColumn): boolean {
  return values.some((value) => typeof value === 'number');
}

function isBoolean({ values }: TermColumn): boolean {
  return values.every((value) => typeof value === 'boolean');
}

export function areEqual(a: Observed, b: Observed): boolean {
  if (!Array.isArray(a) || !Array.isArray(b))
    return a === b && (typeof a !== 'object' || a === null);
  return a.length === b.length && a.every((item, i) => areEqual(item, b[i]));
}

function applied(templates: readonly Template[], ...operands: TermColumn[]): TermColumn[] {
  return templates.map(([text, compute]) => ({
    text: text.replace(/\{(\d)\}/g, (_, i) => operands[i].text),
    values: operands[0].values.map((_, i) => {
      const [a, b, c] = operands.map(({ values }) => values[i]);
      const isKnown = isList(operands[0]) ? Array.isArray(a) : typeof a === 'number';
      return (isKnown ? compute(a, b, c) : Number.NaN) as Observed;
    }),
  }));
}

function related(a: TermColumn, sign: string, b: TermColumn, cost: number): CaseCondition {
  const test = {
    '=': areEqual,
    '≠': (x: Observed, y: Observed) => x !== y,
    '<': (x: Observed, y: Observed) => (x as number) < (y as number),
    '≤': (x: Observed, y: Observed) => (x as number) <= (y as number),
    '>': (x: Observed, y: Observed) => (x as number) > (y as number),
    '≥': (x: Observed, y: Observed) => (x as number) >= (y as number),
  }[sign] as typeof areEqual;
  return {
    text: `${a.text} ${sign} ${b.text}`,
    bits: bitsOf(a, (x, i) => test(x, b.values[i])),
    cost,
  };
}

function constant(value: unknown, { values }: TermColumn): TermColumn {
  return { text: showValue(value), values: values.map(() => value as Observed) };
}

function truthOf(column: TermColumn, cost: number): CaseCondition[] {
  return [true, false].map((truth) => ({
    text: `${truth ? '' : '¬'}${column.text}`,
    bits: bitsOf(column, (value) => value === truth),
    cost,
  }));
}

/** The atoms of guards, simplest first. None of them ever throws. */
export function atomsOf({ variables, observers }: LawOperands): CaseCondition[] {
  const isTotal = ({ values }: TermColumn) =>
    values.every((one) => !isMarked(one, 'throws') && !isMarked(one, 'unfinished'));
  const total = observers.filter(isTotal);
  const items = variables.filter((one) => !isList(one));
  const wholes = total.filter((one) => !one.variables?.length);
  const lists = wholes.filter(isList);
  const scalars = total.filter((one) => !isList(one));
  const lengths = lists.flatMap((one) => applied([OF_LIST[0]], one));
  const isNumber = ({ values }: TermColumn) => values.every((one) => typeof one === 'number');
  const [numbers, indices] = [[...wholes.filter(isNumber), ...lengths], items.filter(isNumber)];
  const both = (a: TermColumn, signs: string, b: TermColumn, cost: number) =>
    [...signs].map((sign) => related(a, sign, b, cost));
  const pairs = (all: TermColumn[]) => all.flatMap((a, i) => all.slice(i + 1).map((b) => [a, b]));
  const members = lists.flatMap((list) =>
    items.flatMap((x) => applied([OF_LIST_AND_ITEM[2]], list, x)),
  );
  return [
    ...[...items, ...scalars].filter(isBoolean).flatMap((one) => truthOf(one, 1)),
    ...pairs(items).flatMap(([a, b]) => [
      { ...related(a, '=', b, 0.5), equated: [a.text, b.text] as const },
      related(a, '≠', b, 0.5),
    ]),
    ...numbers.flatMap((one) => both(one, '=>', constant(0, one), 1)),
    ...scalars.flatMap((one) =>
      [undefined, null].flatMap((none) =>
        one.values.includes(none) ? both(one, '=≠', constant(none, one), 1.6) : [],
      ),
    ),
    ...items.flatMap((one) =>
      one.values.includes('') ? both(one, '=≠', constant('', one), 1.2) : [],
    ),
    ...observers
      .flatMap((one) => endingsOf(one).toReversed())
      .map((one) => ({ ...one, cost: 1.2 })),
    ...members.flatMap((one) => truthOf(one, 1.3)),
    ...indices.flatMap((x) => both(x, '≥<>≤=', constant(0, x), 1.5)),
    ...indices.flatMap((x) => numbers.flatMap((n) => both(x, '=≠<≥≤>', n, 1.5))),
    ...numbers.flatMap((one) => both(one, '=>', constant(1, one), 2)),
    ...pairs(numbers).flatMap(([a, b]) => both(a, '=<≥', b, 2)),
    ...pairs(indices).flatMap(([a, b]) => both(a, '<≥≤>', b, 2)),
  ];
}

/** `own` is the target before the change, if that can be named. */
export function equationsFor(
  target: TermColumn,
  operands: LawOperands,
  own?: TermColumn,
): CaseCondition[] {
  const { variables, observers, literals } = operands;
  const [items, given] = [variables.filter((one) => !isList(one)), variables.filter(isList)];
  const numbers = items.filter(isNumeric);
  const lists = own && isList(own) ? [own] : isList(target) ? [] : observers.filter(isList);
  const seen = (value: unknown) => target.values.some((one) => areEqual(one, value as Observed));
  const constants = (all: readonly unknown[]) =>
    all.filter((one) => typeof one !== 'boolean' && seen(one)).map((one) => constant(one, target));
  const singletons = items.map(({ text, values }) => ({
    text: `[${text}]`,
    values: values.map((one) => [one]),
  }));
  const terms: TermColumn[][] = [
    [
      ...constants(EMPTY),
      ...(own ? [own] : []),
      ...variables,
      ...(isList(target) ? singletons : []),
    ],
    [
      ...observers,
      ...constants(literals),
      ...(own && isNumeric(own) ? applied(OF_NUMBER, own) : []),
    ],
    [
      ...lists.flatMap((list) => applied(OF_LIST, list)),
      ...lists.flatMap((list) => items.flatMap((x) => applied(OF_LIST_AND_ITEM, list, x))),
      ...lists.flatMap((list) => given.flatMap((xs) => applied(OF_LISTS, list, xs))),
      ...(own && isNumeric(own) ? numbers.flatMap((x) => applied(OF_NUMBERS, own, x)) : []),
    ],
    lists.flatMap((list) =>
      numbers.flatMap((i) =>
        items.flatMap((x) => (x === i ? [] : applied(OF_LIST_AND_ITEMS, list, i, x))),
      ),
    ),
  ];
  return [
    ...(seen(true) || seen(false) ? truthOf(target, 0) : []),
    ...endingsOf(target).slice(0, 1),
    ...terms.flatMap((all, rank) => all.map((one) => related(target, '=', one, rank * 0.3))),
  ];
}

/** That it throws, and that it returns. Nothing, if it never throws. */
export function endingsOf(target: TermColumn): CaseCondition[] {
  const thrown = bitsOf(target, (one) => isMarked(one, 'throws'));
  const returned = bitsOf(target, (one) => !isMarked(one, 'throws'));
  const endings = Object.entries({ throws: thrown, returns: returned });
  return thrown
    ? endings.map(([end, bits]) => ({ text: `${target.text} ${end}`, bits, cost: 0 }))
    : [];
}

/** That one is at least, or at most, the other. Such a bound must be attained, but not always. */
export function ordersOf(a: TermColumn, b: TermColumn): CaseCondition[] {
  if (!isNumeric(a) || !isNumeric(b)) return [];
  const attained = related(a, '=', b, 0).bits;
  return [...'≥≤']
    .map((sign) => related(a, sign, b, 1))
    .filter(({ bits }) => attained && bits & ~attained);
}

/** What may always be true of an observer that nothing equals. */
export function boundsFor(target: TermColumn, others: readonly TermColumn[]): CaseCondition[] {
  const least = constant(target.values.includes(0) ? 0 : 1, target);
  if (!isList(target)) return [least, ...others].flatMap((one) => ordersOf(target, one));
  const isLong = target.values.some((xs) => Array.isArray(xs) && xs.length > 3);
  return applied(isLong ? FACTS_OF_LIST : [], target).map((fact) => truthOf(fact, 1)[0]);
}
