import type { Comparison } from '../../../language/comparison.js';
import { count } from '../../../language/errors.js';
import type { Law, Progress, ReportedProperty, Result } from '../../../language/result.js';
import { classSections } from '../../class-summary.js';
import { detailsOf, headlineOf, isBreaking, isOpen } from '../../diff/wording.js';
import { inOrder, statementOf } from '../../summary.js';
import { api, type EditedProblem, follow, type JobUpdate, type ShownJob } from './api.js';
import { byId, fill, h, prose } from './dom.js';
import { offerExport } from './export.js';
import { Plot } from './plot.js';
import { asNodes, questionOf } from './question.js';
import {
  badge,
  FINDINGS,
  meaningOf,
  REASONS,
  remarks,
  STEPS,
  THROWS,
  verdictOn,
} from './wording.js';

const TICK_MS = 100;

/** A property, proved or tested, or a law. */
type Entry = Pick<Law, 'text' | 'soundness' | 'variables'> &
  Partial<Omit<ReportedProperty, 'soundness'>>;

/** Shows one job from its first event to its end, or until `signal` takes the page elsewhere. */
export async function showJob(
  id: string,
  problem: EditedProblem,
  signal: AbortSignal,
): Promise<ShownJob> {
  const plot = new Plot(id, problem, signal);
  const found: ReportedProperty[] = [];
  let latest: (Progress & { readonly at: number }) | undefined;

  function onUpdate(update: JobUpdate): void {
    if (signal.aborted) return;
    if (update.type === 'property') {
      found.push(update.data);
      byId('properties').append(rowOf(update.data));
      plot.draw(found);
      return;
    }
    if (update.type === 'progress') latest = { ...update.data, at: performance.now() };
    if (update.type === 'connection' && update.isLost) setStatus('running', 'Reconnecting…');
    else setStatus('running', latest ? 'Searching…' : 'Waiting to start…');
  }

  // The clock is our own, because a long solver call sends no events.
  const clock = setInterval(() => {
    if (!latest || signal.aborted) return;
    const { step, calls, seconds, at } = latest;
    const elapsed = (seconds + (performance.now() - at) / 1000).toFixed(1);
    fill(byId('progress'), `${STEPS[step] ?? step} · ${count(calls, 'call')} · ${elapsed} s`);
  }, TICK_MS);

  fill(byId('question'), ...asNodes(questionOf(problem)));
  setStatus('running', 'Waiting to start…');
  byId('cancel').onclick = () =>
    api.cancel(id).catch(() => setStatus('running', 'The job could not be cancelled. Try again.'));
  const job = await follow(id, onUpdate, signal).finally(() => clearInterval(clock));
  signal.throwIfAborted();

  const { result, error } = job;
  fill(byId('progress'), result && `${result.stats.seconds.toFixed(2)} s`);
  if (result) {
    fill(byId('question'), ...asNodes(questionOf(problem, result)));
    if (result.functions) showComparisons(result.functions, result.reason);
    else {
      showResult(result);
      plot.finish(result);
    }
    offerExport(id, problem, result, signal);
  }
  if (error) {
    setStatus('failed', 'The job failed');
    fill(byId('summary'), ...prose(error.message));
  }
  return job;
}

export function clearAnswer(): void {
  for (const id of [
    'question',
    'comparisons',
    'properties',
    'throws',
    'findings',
    'progress',
    'summary',
    'remarks',
  ])
    fill(byId(id));
  for (const id of ['plot', 'export', 'stale']) byId(id).hidden = true;
  byId('cancel').onclick = null;
  setStatus('idle', '');
}

/** The style sheet shows the parts that belong to each state. */
export function setStatus(state: 'idle' | 'running' | 'failed' | Result['status'], text: string) {
  // A focused button that vanishes would leave the keyboard nowhere.
  if (state !== 'running' && document.activeElement === byId('cancel')) byId('run').focus();
  document.body.dataset.state = state;
  // A screen reader announces each write.
  if (byId('status').textContent !== text) fill(byId('status'), text);
}

function showResult(result: Result): void {
  const { status, laws = [] } = result;
  const rows = result.class
    ? rowsOfClass(result)
    : [...inOrder(result), ...laws].map((one) => rowOf(one, result));
  // A later property may imply an earlier one, so this list replaces the streamed one.
  fill(byId('properties'), ...rows);
  const methods = classSections(result).flatMap(({ heading, method }) =>
    method ? [[heading, method] as const] : [],
  );
  const parts = [['', result] as const, ...methods];
  const throws = parts.flatMap(([name, { throws = [] }]) =>
    throws.map(({ text }) =>
      noteOf(name ? `${name} throws if` : 'Throws if', text, 'tested', THROWS),
    ),
  );
  const findings = parts.flatMap(([, { findings = [] }]) => findings);
  const assumptions = [...new Set(parts.flatMap(([, { assumptions = [] }]) => assumptions))];
  fill(byId('throws'), ...throws);
  fill(
    byId('findings'),
    ...findings.map(({ text, kind }) =>
      noteOf('Finding', text, kind, `A likely bug, seen on a real call. ${FINDINGS[kind]}`),
    ),
  );
  fill(byId('remarks'), ...remarks({ ...result, assumptions }));
  const { headline, summary } = verdictOn(result);
  setStatus(status, headline);
  fill(byId('summary'), ...prose(summary));
}

function noteOf(title: string, text: string, mark: string, meaning: string): HTMLElement {
  const formula = h('span', { className: 'formula' }, text);
  const summary = h('summary', { title: meaning }, h('strong', {}, title), formula, badge(mark));
  return h('li', {}, h('details', {}, summary, h('p', {}, meaning)));
}

function showComparisons(functions: readonly Comparison[], reason: Result['reason']): void {
  const rows = functions.map((one) =>
    h(
      'li',
      {},
      h('p', {}, h('strong', {}, one.function), ' ', ...prose(headlineOf(one))),
      h('pre', {}, detailsOf(one).join('\n')),
    ),
  );
  fill(byId('comparisons'), ...rows);
  const isProved = (one: Comparison) => one.verdict === 'same' && one.soundness === 'proved';
  if (functions.some(isBreaking)) setStatus('failed', 'The versions differ');
  else if (reason) setStatus('partial', `${REASONS[reason]}: partial answer`);
  else if (functions.some(isOpen)) setStatus('partial', 'Not all is compared');
  else if (functions.length > 0 && functions.every(isProved)) setStatus('best', 'Proved the same');
  else setStatus('tested', 'No difference was found');
}

function rowsOfClass(result: Result): HTMLElement[] {
  return classSections(result).flatMap(({ heading, laws, method, contract }) => {
    const rows = [
      ...laws.map((one) => rowOf(one, result)),
      ...contract.map((one) => rowOf(one, method)),
    ];
    return rows.length > 0
      ? [h('li', { className: 'member' }, h('code', {}, heading)), ...rows]
      : [];
  });
}

function rowOf(property: Entry, result?: Result): HTMLElement {
  const { smtlib, typescript, soundness, best, precondition, variables = {} } = property;
  const { goal = result?.goal } = property;
  const declared = Object.entries(variables).map(([name, type]) => `${name}: ${type}`);
  const spelling = (name: string, code?: string) =>
    code ? [h('dt', {}, name), h('dd', {}, h('code', {}, code))] : [];
  const strength = best
    ? 'No single property of the grammar improves on it.'
    : result?.exact
      ? 'Together with the others it is exact.'
      : `A ${goal ? 'weaker' : 'stronger'} one may exist.`;
  const meaning = [
    ...(precondition ? ['Other calls throw, or return no value of the declared type.'] : []),
    meaningOf(soundness, result?.bounds, goal),
    ...(typescript ? [] : [strength]),
  ];
  const details = h(
    'details',
    {},
    h('summary', {}, h('span', { className: 'formula' }, statementOf(property)), badge(soundness)),
    h('p', {}, meaning.join(' ')),
    h(
      'dl',
      {},
      ...spelling('For all', declared.join(', ')),
      ...spelling('SMT-LIB', smtlib),
      ...spelling('TypeScript', typescript),
    ),
  );
  return h('li', {}, details);
}
