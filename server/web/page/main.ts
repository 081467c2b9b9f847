import type { PageExample } from '../examples.js';
import { clearAnswer, setStatus, showJob } from './answer.js';
import { api, type EditedProblem, faultOf } from './api.js';
import { byId, fill, h, prose, tabStorage } from './dom.js';
import { withSubject } from './function-picker.js';
import { withFiles } from './open-files.js';
import { ProblemForm } from './problem-form.js';
import { linkTo, refreshRecent } from './recent.js';
import { WhyNot } from './why-not.js';

/** Put in by the build. */
declare const EXAMPLES: readonly PageExample[];

const picker = byId<HTMLSelectElement>('examples');
const form = new ProblemForm(onEdit);
const whyNot = new WhyNot(form);

/** Ends when the page turns to another job or problem. */
let visit = new AbortController();
/** The problem that the answer on the page is about, as JSON. */
let answered: string | undefined;
/** A job that this page started and that has not ended. */
let ownJob: string | undefined;
/** The latest texts that an example or a job has too, as JSON. Any others exist only in this tab. */
let stored: string | undefined;
let isSubmitting = false;

const jobInUrl = () => new URLSearchParams(location.search).get('job') || undefined;
const editsKey = () => `draft:${jobInUrl() ?? ''}`;
const isStale = () => answered !== undefined && answered !== JSON.stringify(form.problem);
const textsOf = ({ source, files, options }: EditedProblem) =>
  JSON.stringify([source, files, options.against?.source]);
const isUnsent = () => form.problem.source !== '' && textsOf(form.problem) !== stored;

function onEdit(): void {
  whyNot.reset(form.problem);
  byId('stale').hidden = !isStale();
}

function leave(): AbortSignal {
  visit.abort();
  visit = new AbortController();
  answered = undefined;
  clearAnswer();
  void refreshRecent(jobInUrl());
  return visit.signal;
}

function load(problem: EditedProblem): void {
  form.load(problem);
  const example = EXAMPLES.find(({ source }) => source === problem.source);
  if (example) stored = textsOf(example);
  picker.value = example?.title ?? '';
  whyNot.suggest(example?.guess ?? '');
}

function loadAnswered(problem: EditedProblem): void {
  load(problem);
  answered = JSON.stringify(form.problem);
  stored = textsOf(form.problem);
  onEdit();
}

function dropAnswer(): void {
  if (jobInUrl()) history.pushState(null, '', location.pathname);
  leave();
}

function start(problem: EditedProblem): void {
  dropAnswer();
  load(problem);
}

async function watch(id: string, problem: EditedProblem, signal: AbortSignal): Promise<void> {
  byId('restore').onclick = () => loadAnswered(problem);
  const { error } = await showJob(id, problem, signal);
  if (ownJob === id) ownJob = undefined;
  if (error?.line !== undefined && !isStale()) form.showFault(error);
  void refreshRecent(id);
}

function showLoss(error: unknown, signal: AbortSignal): void {
  if (signal.aborted) return;
  setStatus('failed', 'The job cannot be shown');
  fill(byId('summary'), ...prose(faultOf(error).message));
}

async function run(): Promise<void> {
  if (isSubmitting) return;
  const before = visit.signal;
  form.clearFault();
  isSubmitting = true;
  const problem = await form.settled();
  const job = await api.submit(problem).catch((error) => form.showFault(faultOf(error)));
  isSubmitting = false;
  // Or else the new job would queue behind the one that it replaces.
  if (ownJob) api.cancel(ownJob).catch(() => {});
  ownJob = job?.id;
  if (before.aborted) return;
  if (!job) return dropAnswer();
  history.pushState(null, '', linkTo(job.id));
  const signal = leave();
  answered = JSON.stringify(problem);
  stored = textsOf(problem);
  byId('answer').scrollIntoView({ block: 'nearest' });
  await watch(job.id, problem, signal).catch((error) => showLoss(error, signal));
}

/** Shows what the URL names. Unsent code stays in the editor, or comes back from an earlier visit. */
async function followUrl(): Promise<void> {
  const signal = leave();
  const id = jobInUrl();
  const draft = !isUnsent() && tabStorage.get(editsKey());
  if (draft) tabStorage.set(editsKey(), '');
  if (draft || !form.problem.source) load(draft ? JSON.parse(draft) : EXAMPLES[0]);
  if (!id) return;
  try {
    setStatus('running', 'Loading…');
    const problem = await withSubject(await api.source(id, signal), signal);
    signal.throwIfAborted();
    const edits = (draft || isUnsent()) && form.problem;
    loadAnswered(problem);
    if (edits) load(edits);
    await watch(id, problem, signal);
  } catch (error) {
    showLoss(error, signal);
  }
}

async function open(files: FileList | null | undefined): Promise<void> {
  if (!files?.length) return;
  await withFiles(form.problem, [...files]).then(start, (error) => form.showFault(faultOf(error)));
}

for (const label of new Set(EXAMPLES.map(({ group }) => group))) {
  const titles = EXAMPLES.filter(({ group }) => group === label).map(({ title }) => title);
  picker.append(h('optgroup', { label }, ...titles.map((value) => h('option', { value }, value))));
}
picker.onchange = () => start(EXAMPLES.find(({ title }) => title === picker.value) ?? EXAMPLES[0]);

const chooser = byId<HTMLInputElement>('files');
byId('open').onclick = () => chooser.click();
chooser.onchange = async () => {
  await open(chooser.files);
  chooser.value = '';
};
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') void open(event.dataTransfer.files);
  });
}

byId('run').onclick = run;
addEventListener('keydown', (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  if (!event.repeat) void run();
});

addEventListener('pagehide', () => {
  const isUnsaved = !jobInUrl() || isStale() || isUnsent();
  tabStorage.set(editsKey(), isUnsaved ? JSON.stringify(form.problem) : '');
});
addEventListener('popstate', followUrl);

void followUrl();
