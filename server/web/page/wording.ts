import { showBounds } from '../../../language/print/bounds.js';
import type {
  Assessment,
  Bounds,
  Finding,
  PartialReason,
  Result,
} from '../../../language/result.js';
import { assessmentLines, NEVER } from '../../summary.js';
import { h, prose } from './dom.js';

export const REASONS: Readonly<Record<PartialReason, string>> = {
  timeout: 'Time ran out',
  cancelled: 'Cancelled',
  unknown: 'The solvers gave up',
  memory: 'Memory ran out',
};

export const STEPS: Readonly<Record<string, string>> = {
  synthesize: 'Looking for a property',
  checkSoundness: 'Checking that it holds',
  checkPrecision: 'Looking for a better one',
  findExample: 'Looking for an example',
  trySamples: 'Trying samples',
  prove: 'Proving for all inputs',
  runCode: 'Studying the code',
};

export const THROWS =
  'Every call that was tried and met this condition threw. That is not proved, and other calls may throw too.';

/** What each kind of finding means. */
export const FINDINGS: Readonly<Record<Finding['kind'], string>> = {
  'wrong-type': 'The call returns a value that its declared type does not allow.',
  'no-end': 'The call was stopped at a limit of the sandbox, and seems never to end.',
  stateful: 'The same call gives another result when it is made again.',
  'inconsistent-order': 'A comparator contradicts itself, so a sort with it may give any order.',
  'round-trip': 'One function undoes another on most inputs, but not on this one.',
};

function withinBounds(bounds: Bounds | null | undefined): string {
  return (bounds && showBounds(bounds, false, ' and ')) || 'inputs within the size bounds';
}

export function meaningOf(
  soundness: 'proved' | 'bounded' | 'tested',
  bounds?: Bounds | null,
  goal?: Result['goal'],
): string {
  if (soundness === 'tested') return 'No call that was tried refutes it. It is not proved.';
  const claim = goal ? 'be enough' : 'hold';
  return soundness === 'proved'
    ? `It is proved to ${claim} for all inputs, of any size.`
    : `It is proved to ${claim} for ${withinBounds(bounds)}. It may fail beyond that.`;
}

export function remarks({
  assumptions = [],
  warnings,
  obstacle,
  ...assessment
}: Assessment & Pick<Result, 'assumptions' | 'warnings' | 'obstacle'>): HTMLElement[] {
  const remark = (kind: string) => (text: string) =>
    h('p', { className: 'remark' }, h('strong', {}, kind), ' ', ...prose(text));
  const { file = 'problem', line, text } = obstacle ?? {};
  const place = line ? ` (${file === 'problem' ? '' : `${file}, `}line ${line})` : '';
  return [
    ...(text ? [remark('Not proved:')(`${text}${place}.`)] : []),
    ...assessmentLines(assessment).map(([heading, line]) =>
      remark(`${heading[0].toUpperCase()}${heading.slice(1)}:`)(`${line}.`),
    ),
    ...warnings.map(remark('Warning:')),
    ...assumptions.map(remark('Assumes:')),
  ];
}

/** The headline of a result, and the sentences below it. */
export function verdictOn(result: Result): { headline: string; summary: string } {
  const { status, reason = 'unknown', properties, tested, bounds, exact, vocabulary } = result;
  const subject = tested ? 'the function' : 'the query';
  const isEmpty = properties.length + (tested?.length ?? 0) === 0;
  if (result.never) return verdictOnNever(result.never, bounds);
  if (status === 'partial' && !hasLines(result))
    return {
      headline: `${REASONS[reason]}: partial answer`,
      summary: 'Nothing had been found by then.',
    };
  if (result.goal) return verdictOnImplicants(result);
  if (result.class || result.laws) return verdictOnLaws(result);
  const headlines = {
    best: vocabulary
      ? 'Strongest specification in your words'
      : tested && isEmpty
        ? 'No specification'
        : `${tested?.length ? 'Partly proved' : tested && !exact ? 'Proved' : 'Strongest'} specification`,
    tested: 'Tested specification',
    partial: `${REASONS[reason]}: partial answer`,
  };
  const meanings = {
    best:
      (!tested || vocabulary) &&
      `It is proved that the ${vocabulary ? 'vocabulary' : 'grammar'} can say nothing stronger.`,
    tested: !isEmpty && 'Nothing is proved. No call that was tried refutes these properties.',
    partial: 'Stronger properties may exist.',
  };
  const part = tested?.length ? 'proved part' : 'answer';
  const sentences = [
    isEmpty &&
      (status === 'best' && (!tested || vocabulary)
        ? 'There is nothing to add to `true`.'
        : 'No property was found.'),
    meanings[status],
    exact === true && `The ${part} is exact: it allows only what ${subject} does.`,
    exact === false && `The ${part} is not exact: it allows more than ${subject} does.`,
    exact === null && tested && !isEmpty && 'The contract may be incomplete.',
    bounds && (status === 'best' || exact) && `This covers ${withinBounds(bounds)}.`,
  ];
  return { headline: headlines[status], summary: sentences.filter(Boolean).join(' ') };
}

/** Whether it states anything. */
export function hasLines(result: Result): boolean {
  const { properties, tested, throws, findings, invariants, laws, methods = {} } = result;
  const lists = [properties, tested, throws, findings, invariants, laws];
  return lists.some((list) => list?.length) || Object.values(methods).some(hasLines);
}

function verdictOnNever(never: keyof typeof NEVER, bounds: Bounds | null) {
  const headlines = {
    proved: 'Never',
    bounded: 'Never within the bounds',
    tested: 'Never in the tests',
  };
  const scope = never === 'bounded' ? ` This covers ${withinBounds(bounds)}.` : '';
  return { headline: headlines[never], summary: NEVER[never] + scope };
}

function verdictOnLaws(result: Result): { headline: string; summary: string } {
  const { status, reason = 'unknown', invariants = [], laws = [] } = result;
  const title = result.class ? `Specification of ${result.class}` : 'Laws';
  const scope = result.class
    ? 'These speak of the objects that the constructor and the public methods can reach.'
    : 'These relate the exported functions.';
  return {
    headline: status === 'partial' ? `${REASONS[reason]}: partial answer` : title,
    summary:
      invariants.length + laws.length > 0 ? `${scope} There may be more.` : 'No law was found.',
  };
}

function verdictOnImplicants(result: Result): { headline: string; summary: string } {
  const { status, reason = 'unknown', properties, tested, bounds, exact } = result;
  const isEmpty = properties.length + (tested?.length ?? 0) === 0;
  const headlines = {
    best: tested ? 'Conditions' : 'Weakest conditions',
    tested: 'Tested conditions',
    partial: `${REASONS[reason]}: partial answer`,
  };
  const sentences = [
    isEmpty
      ? 'No condition was found.'
      : `Any one of these is enough for ${tested ? 'the call to end so' : 'the query'}.`,
    status === 'best' && !tested && 'It is proved that the grammar can say nothing weaker.',
    status === 'partial' && 'Weaker ones may exist.',
    exact === true && 'The answer is exact: it covers every case.',
    exact === false && 'The answer is not exact: it leaves some cases out.',
    bounds && (status === 'best' || exact) && `This covers ${withinBounds(bounds)}.`,
  ];
  return { headline: headlines[status], summary: sentences.filter(Boolean).join(' ') };
}

export function badge(kind: string): HTMLElement {
  return h('span', { className: `badge ${kind}` }, kind);
}
