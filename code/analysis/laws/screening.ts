// Tries each conjecture on a few values, as QuickSpec does. What survives gets a driver of its own.
import { cached, groupBy } from '../../../language/collections.js';
import { ProblemError } from '../../../language/index.js';
import type { Project } from '../../frontend/program/project.js';
import { BOOLEAN } from '../../frontend/signature/shape.js';
import type { Args } from '../../runtime/calls/call.js';
import { keyOf, same } from '../../runtime/values/index.js';
import type { OperationSpec } from '../proposal.js';
import {
  conjecturesAmong,
  type LawConjecture,
  type LawTerm,
  likeness,
  nearestTo,
  partsOfTerm,
  showTerm,
} from './conjectures.js';
import { type LawOperand, load, mayShare, type NoValue, operandsOf } from './operands.js';

/** A conjecture that is false of so many samples in a row has no short guard. */
const HOPELESS = 25;
const LEAST_EVIDENCE = 10;
/** The share of its telling samples on which a round trip must hold, for the others to be a finding. */
const MOSTLY = 0.6;
/** The same, for a guard to be worth its reading. */
const OFTEN = 0.25;
const MOST_PREDICATES = 3;
const TOLERANCE = 1e-9;

/** A law that is worth checking. */
export interface ScreenedLaw {
  readonly text: string;
  /** Present if its failure is a finding. `isThroughText` if it writes data as a string, and reads that. */
  readonly roundTrip?: {
    readonly inner: string;
    readonly outer: string;
    readonly isThroughText: boolean;
  };
  /** The texts of other laws from which it follows, if they all hold. */
  readonly followsFrom: readonly (readonly string[])[];
}

export interface Screening {
  readonly laws: readonly ScreenedLaw[];
  readonly warnings: readonly string[];
}

interface LawExecution {
  readonly values: Args;
  readonly holds: boolean;
  readonly isRounded?: boolean;
  /** Whether the law says more of these values than that its functions leave them alone. */
  readonly isTelling: boolean;
  readonly key?: string;
}

interface LawGuard {
  readonly text: string;
  admits(values: Args): boolean;
}

type UnrefutedConjecture = LawConjecture & Omit<ScreenedLaw, 'followsFrom'>;

/** With `about`, only the laws that call the function of that name. */
export async function screen(
  project: Project,
  operation: OperationSpec,
  about?: string,
): Promise<Screening> {
  if (operation.input.run === false)
    throw new ProblemError('unsupported', 'to find laws, the code must be run');
  const all = operandsOf(project);
  const usable = all.filter(({ obstacle }) => !obstacle);
  const conjectures = conjecturesAmong(usable).filter(
    ({ f, g }) =>
      !about || [f, g].some(({ name, subject }) => about === name || about === subject.name),
  );
  const predicates = usable.filter((one) => one.result === BOOLEAN && one.parameters.length === 1);
  await load(conjectures.length > 0 ? usable : [], project, operation);
  const unrefuted = conjectures.flatMap((one) => unrefutedFormsOf(one, predicates));
  for (const operand of all) operand.close();
  const left = groupBy(
    all.filter(({ obstacle }) => obstacle),
    ({ obstacle }) => obstacle,
  );
  return {
    laws: unrefuted.map((one, i) => ({
      text: one.text,
      roundTrip: one.roundTrip,
      followsFrom: premisesOf(one, unrefuted.slice(0, i)),
    })),
    warnings: [...left].map(
      ([why, some]) =>
        `Left out, as a function that ${why}: ${some.map(({ name }) => name).join(', ')}.`,
    ),
  };
}

/** The law as it is, or under a guard. A round trip that mostly holds is there both ways. */
function unrefutedFormsOf(
  conjecture: LawConjecture,
  predicates: readonly LawOperand[],
): UnrefutedConjecture[] {
  const { schema, f, g, names, left, right } = conjecture;
  const executions = executionsOf(conjecture);
  const stated = (some: readonly LawExecution[], guard?: string): UnrefutedConjecture => {
    const sign = some.some(({ isRounded }) => isRounded) ? '≈' : '=';
    const equation = `${showTerm(left, names)} ${sign} ${showTerm(right, names)}`;
    const isThroughText = f.result.kind === 'string' && typeof some[0].values[0] !== 'string';
    const roundTrip =
      schema === 'round trip' && !guard
        ? { inner: f.name, outer: g.name, isThroughText }
        : undefined;
    return { ...conjecture, text: guard ? `${guard} ⇒ ${equation}` : equation, roundTrip };
  };
  const telling = executions.filter(({ isTelling }) => isTelling);
  const held = telling.filter(({ holds }) => holds);
  if (held.length === 0 || !isEvidence(held, f.samples.length)) return [];
  if (executions.every(({ holds }) => holds)) return [stated(executions)];
  const share = held.length / telling.length;
  const suspect = schema === 'round trip' && f !== g && share >= MOSTLY ? [stated(executions)] : [];
  // Under a guard, any constant is an identity of `max`.
  if (schema === 'identity') return [];
  // Unrelated functions often agree on half of their inputs.
  if (share < OFTEN || (f !== g && likeness(f, g) === 0 && share < MOSTLY)) return suspect;
  for (const { text, admits } of guardsFor(conjecture, predicates, executions[0].values)) {
    if (executions.some(({ holds, values }) => !holds && admits(values))) continue;
    const within = held.filter(({ values }) => admits(values));
    if (within.length >= OFTEN * telling.length && isEvidence(within, f.samples.length))
      return [...suspect, stated(within, text)];
  }
  return suspect;
}

/** Enough of them, and not nearly all with one value, as two rare predicates would have. */
function isEvidence(executions: readonly LawExecution[], samples: number): boolean {
  const commonest = Math.max(
    ...[...groupBy(executions, ({ key }) => key).values()].map((one) => one.length),
  );
  const least = Math.min(LEAST_EVIDENCE, samples / 2);
  return executions.length >= least && executions.length - commonest >= Math.max(1, least / 2);
}

function executionsOf({ schema, f, names, left, right }: LawConjecture): LawExecution[] {
  // Two calls do not agree if only one of them returns.
  const innermost = (schema === 'associativity' ? [left, right] : [left])
    .flatMap(partsOfTerm)
    .filter((one) => one.kind === 'call' && one.args.every(({ kind }) => kind !== 'call'));
  const executions: LawExecution[] = [];
  let failures = 0;
  for (const [i, args] of f.samples.entries()) {
    const values = names.map((_, j) => (j < args.length ? args[j] : f.samples.at(-i)?.[0]));
    const known = new Map<LawTerm, ReturnType<typeof evaluated>>();
    const inner = innermost.map((term) => evaluated(term, values, known));
    if (inner.some((one) => typeof one === 'string')) continue;
    const [a, b] = [left, right].map((term) => evaluated(term, values, known));
    if (a === 'unknown' || b === 'unknown') continue;
    const isIdle = typeof inner[0] === 'object' && same(inner[0].value, values[0]);
    const isChained =
      schema === 'round trip' || (schema === 'idempotence' && right.kind === 'call');
    const isTelling = !(isIdle && (isChained || (schema === 'agreement' && names.length === 1)));
    if (a === 'failed' || b === 'failed') executions.push({ values, holds: false, isTelling });
    else {
      const isRounded = !same(a.value, b.value) && isNear(a.value, b.value);
      const holds = isRounded || same(a.value, b.value);
      executions.push({ values, holds, isRounded, isTelling, key: keyOf(a.value) });
    }
    failures = executions[executions.length - 1].holds ? 0 : failures + 1;
    if (failures === HOPELESS) return [];
  }
  return executions;
}

function evaluated(
  term: LawTerm,
  values: Args,
  known: Map<LawTerm, { readonly value: unknown } | NoValue>,
): { readonly value: unknown } | NoValue {
  if (term.kind !== 'call')
    return term.kind === 'constant' ? term : { value: values[term.position] };
  const args: unknown[] = [];
  for (const arg of term.args.map((one) => evaluated(one, values, known))) {
    if (typeof arg === 'string') return arg;
    args.push(arg.value);
  }
  return cached(known, term, () => term.callee.apply(args));
}

function isNear(a: unknown, b: unknown): boolean {
  if (typeof a !== 'number' || typeof b !== 'number') return false;
  const isWhole = Number.isInteger(a) && Number.isInteger(b);
  return !isWhole && Math.abs(a - b) <= TOLERANCE * Math.max(1, Math.abs(a));
}

/** The weakest first: a bound on one variable, on all of one type, or one of the file's predicates. */
function guardsFor(
  { f, names, left, right }: LawConjecture,
  predicates: readonly LawOperand[],
  example: Args,
): LawGuard[] {
  const used = new Set(
    [left, right]
      .flatMap(partsOfTerm)
      .flatMap((one) => (one.kind === 'variable' ? one.position : [])),
  );
  const isNumber = (value: unknown) => typeof value === 'number' || typeof value === 'bigint';
  const hasLength = (value: unknown) => typeof value === 'string' || Array.isArray(value);
  const own = nearestTo(f, [f, ...predicates.filter((one) => one !== f)])
    .filter((one) => one !== f && mayShare(one.parameters[0].shape, f.parameters[0].shape))
    .slice(0, MOST_PREDICATES);
  const tests: [(value: unknown) => boolean, string, (value: never) => boolean][] = [
    [isNumber, '# ≠ 0', (n: number) => Number(n) !== 0],
    [hasLength, '#.length > 0', (list: string) => list.length > 0],
    [isNumber, '# ≥ 0', (n: number) => n >= 0],
    [isNumber, '# > 0', (n: number) => n > 0],
    ...own.map((one): (typeof tests)[number] => [
      (value) => one.apply([value]) !== 'failed',
      `${one.name}(#)`,
      (value) => (one.apply([value]) as { value?: unknown }).value === true,
    ]),
  ];
  return tests.flatMap(([suits, form, passes]) => {
    const all = [...used].sort().filter((i) => suits(example[i]));
    return [...all.map((i) => [i]), ...(all.length > 1 ? [all] : [])].map((some) => ({
      text: some.map((i) => form.replace('#', () => names[i])).join(' ∧ '),
      admits: (values: Args) => some.every((i) => suits(values[i]) && passes(values[i] as never)),
    }));
  });
}

/** By rules for these schemas, which is all the rewriting that so few laws need. */
function premisesOf(law: UnrefutedConjecture, earlier: readonly UnrefutedConjecture[]): string[][] {
  const { schema, f, g, right } = law;
  const plain = earlier.filter(({ text }) => !text.includes('⇒'));
  const about = (wanted: UnrefutedConjecture['schema']) =>
    plain.filter((one) => one.schema === wanted && one.f === f).map(({ text }) => text);
  const twins = plain.filter((one) => one.schema === 'agreement' && (one.g === f || one.g === g));
  const both = (a: string[], b: string[]) => a.flatMap((one) => b.map((other) => [one, other]));
  return [
    ...twins.map(({ text }) => [text]),
    ...(schema === 'identity' ? both(about('commutativity'), about('identity')) : []),
    ...(schema === 'idempotence' && right.kind === 'call'
      ? both(about('associativity'), about('idempotence'))
      : []),
  ];
}
