import { chooseFunction } from '../../code/frontend/program/functions.js';
import { clipped } from '../../language/index.js';
import { type Answer, entriesOf, isAnswered, isProved } from './answers.js';
import type { Checks } from './checks.js';
import { labelOf, projectOf } from './targets.js';
import type { Mark } from './validation.js';

export type Checked = readonly (readonly [Answer, Checks])[];

const WORST = 25;
const MARKS: readonly Mark[] = ['proved', 'bounded', 'tested', 'throws'];

/** By nearest rank. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? 0;
}

function row(name: string, count: number, total?: number): string {
  const share = total ? ` of ${total} (${((100 * count) / total).toFixed(1)}%)` : '';
  return `${name.padEnd(34)}${count}${share}`;
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
}

/** A message without its place and its names, so that like ones can be counted. */
function reasonIn(message: string): string {
  const lines = message.split('\n');
  const line = lines.find((one) => /:\d+:\d+: /.test(one)) ?? lines[0];
  return clipped(line.replace(/^.*?:\d+:\d+: /, '').replace(/`[^`]*`/g, '…'), 110);
}

function tally(reasons: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const reason of reasons) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .map(([reason, count]) => `${`${count}`.padStart(4)}  ${reason}`);
}

export function summaryOf(answers: readonly Answer[]): string[] {
  const ended = (ending: Answer['ending']) => answers.filter((one) => one.ending === ending);
  const answered = answers.filter(isAnswered);
  const disagreeing = answers.filter(({ result }) => result?.obstacle?.kind === 'disagreement');
  const obstacles = answers.flatMap((one) => (isProved(one) ? [] : (one.result?.obstacle ?? [])));
  const timesOf = (name: string, seconds: readonly number[]): string => {
    const [median, most, longest] = [0.5, 0.95, 1].map((at) => percentile(seconds, at).toFixed(1));
    return `${name.padEnd(34)}median ${median}, 95% within ${most}, longest ${longest}`;
  };
  const megabytes = answers.map((one) => one.megabytes ?? 0);
  const [usual, peak] = [0.5, 1].map((at) => Math.round(percentile(megabytes, at)));
  const lengths = answered.flatMap(entriesOf).map(({ text }) => [...text].length);
  const branches = (key: 'reached' | 'total'): number =>
    answers.reduce((sum, { result }) => sum + (result?.branches?.[key] ?? 0), 0);
  const broken = [...ended('crashed'), ...ended('hung')];
  return [
    row(answers[0].isClass ? 'classes' : 'functions', answers.length),
    row('answered', answered.length, answers.length),
    row('proved or bounded', answers.filter(isProved).length, answers.length),
    row('refused', ended('refused').length),
    row('crashed', ended('crashed').length),
    row('hung', ended('hung').length),
    row('disagree with their model', disagreeing.length),
    row('branches reached', branches('reached'), branches('total')),
    timesOf(
      'seconds',
      answers.map((one) => one.seconds),
    ),
    timesOf(
      'processor seconds',
      answers.map((one) => one.cpuSeconds ?? 0),
    ),
    `${'megabytes'.padEnd(34)}median ${usual}, peak ${peak}`,
    row(
      'properties per answer, median',
      percentile(
        answered.map((one) => entriesOf(one).length),
        0.5,
      ),
    ),
    row('characters per property, median', percentile(lengths, 0.5)),
    ...section('Refused', tally(ended('refused').map(({ error = '' }) => reasonIn(error)))),
    ...section(
      'What stopped the proof',
      tally(obstacles.map((o) => `${o.kind}: ${reasonIn(o.text)}`)).slice(0, WORST),
    ),
    ...section(
      'Crashed or hung',
      broken.map((one) => `${labelOf(one)}: ${clipped(one.error ?? '', 200)}`),
    ),
    ...section(
      'In disagreement',
      disagreeing.map((one) => `${labelOf(one)}: ${one.result?.obstacle?.text}`),
    ),
    ...section('Not answered', answers.filter((one) => !isAnswered(one)).map(labelOf)),
    ...section(
      'Slowest',
      answers
        .toSorted((a, b) => b.seconds - a.seconds)
        .slice(0, 10)
        .map((one) => `${one.seconds.toFixed(1).padStart(5)} s  ${labelOf(one)}`),
    ),
  ];
}

export function mutationReport(checked: Checked): string[] {
  const all = checked.flatMap(([answer, { mutation }]) =>
    mutation ? [{ answer, ...mutation }] : [],
  );
  const sum = (key: 'caught' | 'differing'): number => all.reduce((n, one) => n + one[key], 0);
  const worst = all
    .filter(({ caught, differing }) => caught < differing)
    .sort((a, b) => b.differing - b.caught - (a.differing - a.caught))
    .slice(0, WORST)
    .flatMap(({ answer, caught, differing, missed }) => [
      `${caught} of ${differing}  ${labelOf(answer)}`,
      ...missed.map((text) => `    ${clipped(text, 160)}`),
    ]);
  return [
    '',
    row('mutants caught', sum('caught'), sum('differing')),
    ...section('Most missed', worst),
  ];
}

export function validationReport(checked: Checked): string[] {
  const all = checked.flatMap(([answer, { validation }]) =>
    validation ? [{ answer, ...validation }] : [],
  );
  const marks = all.flatMap((one) => one.checked);
  const failures = all.flatMap(({ answer, failures: own }) =>
    own.map((one) => ({ answer, ...one })),
  );
  const rows = MARKS.map((mark) =>
    row(
      `${mark} entries that fail in Node`,
      failures.filter((one) => one.mark === mark).length,
      marks.filter((one) => one === mark).length,
    ),
  );
  const lines = failures.flatMap(({ answer, mark, text, call }) => [
    `[${mark}] ${labelOf(answer)}: ${text}`,
    `    ${clipped(call, 200)}`,
  ]);
  const calls = all.filter((one) => one.checked.length > 0).map((one) => one.calls);
  return [
    '',
    row('calls in Node, median', percentile(calls, 0.5)),
    ...rows,
    row('bounded, failing beyond bounds', failures.filter(({ mark }) => mark === 'beyond').length),
    ...section('Refuted', lines),
  ];
}

/** The answers that were made with the project's calls, and those made without, each on their own. */
export function testsReport(checked: Checked): string[] {
  const tested = checked.flatMap(([answer, { tests }]) =>
    answer.result && tests && tests.calls > 0 ? [{ answer, ...tests }] : [],
  );
  const rows = [false, true].flatMap((isHidden) => {
    const some = tested.filter(({ answer }) => (answer.hidesCalls ?? false) === isHidden);
    const refuted = some.filter(({ failures }) => failures.length > 0);
    const label = `refuted by tests ${isHidden ? 'hidden' : 'in view'}`;
    return some.length > 0 ? row(label, refuted.length, some.length) : [];
  });
  const lines = tested.flatMap(({ answer, failures }) =>
    failures.flatMap(({ mark, text, call }) => [
      `[${mark}] ${labelOf(answer)}: ${text}`,
      `    ${clipped(call, 200)}`,
    ]),
  );
  return [
    '',
    row('called by tests', tested.length, checked.length),
    row(
      'calls in tests, median',
      percentile(
        tested.map(({ calls }) => calls),
        0.5,
      ),
    ),
    ...rows,
    ...section('Refuted by tests', lines),
  ];
}

/** For while the other checks run. */
export function outcomeOf({ mutation, validation, error }: Checks): string {
  const caught = mutation ? `, ${mutation.caught} of ${mutation.differing} mutants caught` : '';
  return (
    error ?? `${validation?.failures.length} of ${validation?.checked.length} lines false${caught}`
  );
}

export function uncheckedReport(checked: Checked): string[] {
  const lines = checked.flatMap(([answer, { error }]) =>
    error ? `${labelOf(answer)}: ${error}` : [],
  );
  return section('Not checked, and so in none of these counts', lines);
}

/** The function's source, and then all that its answer says. */
export function sampleOf(answer: Answer): string[] {
  const { declaration } = chooseFunction(projectOf(answer.file), answer.name);
  const { result, error } = answer;
  const lines = [
    ...entriesOf(answer).map(({ text, soundness }) => `${text}  [${soundness}]`),
    ...(result?.throws ?? []).map(({ text }) => `throws if ${text}`),
    ...(result?.findings ?? []).map(({ text }) => `finding: ${text}`),
    ...(error ? [reasonIn(error)] : []),
  ];
  return [
    '',
    `── ${labelOf(answer)}`,
    declaration.getText(),
    ...lines.map((line) => `  ▸ ${line}`),
  ];
}

/** This build against the other, on the functions that both have run. */
export function comparisonOf(answers: readonly Answer[]): string[] {
  const own = answers.filter(({ other }) => other);
  const others = own.flatMap(({ other }) => other ?? []);
  if (own.length === 0) return [];
  const medians = [own, others].map((all) =>
    percentile(
      all.map(({ seconds }) => seconds),
      0.5,
    ),
  );
  const [here, there] = medians.map((seconds) => seconds.toFixed(2));
  const proved = [own, others].map((all) => all.filter(isProved).length);
  return section('Against the other checkout', [
    `median ${here} s against ${there} s, ${(medians[0] / medians[1]).toFixed(2)} times as long`,
    `${proved.join(' against ')} of ${own.length} proved or bounded`,
    ...own.flatMap((one, i) =>
      isProved(others[i]) && !isProved(one) ? `no longer proved: ${labelOf(one)}` : [],
    ),
  ]);
}
