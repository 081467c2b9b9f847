import { clipped } from '../../../language/errors.js';
import type { JobSummary } from '../../jobs/job.js';
import { api, type EditedProblem } from './api.js';
import { byId, fill, h } from './dom.js';
import { asText, questionOf } from './question.js';

const LISTED = 8;
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

const titles = new Map<string, string>();
let refreshes = 0;

export const linkTo = (id: string) => `?job=${encodeURIComponent(id)}`;

/** Lists the service's newest jobs. A list that cannot be had leaves the last one in place. */
export async function refreshRecent(current: string | undefined): Promise<void> {
  const turn = ++refreshes;
  const listed = await api.recent(LISTED).catch(() => undefined);
  if (!listed) return;
  const rows = await Promise.all(listed.jobs.map((job) => rowOf(job, job.id === current)));
  if (turn !== refreshes) return;
  fill(byId('jobs'), ...rows);
  byId('recent').hidden = rows.length === 0;
}

async function rowOf({ id, state, createdAt }: JobSummary, isCurrent: boolean) {
  const title = titles.get(id) ?? (await api.source(id).then(titleOf, () => undefined));
  if (title) titles.set(id, title);
  return h(
    'li',
    {},
    h('a', { href: linkTo(id), ariaCurrent: isCurrent ? 'page' : null }, title || id),
    h('span', { className: 'muted' }, `${state} · ${WHEN.format(new Date(createdAt))}`),
  );
}

/** The question, after the first line if it names no function or class. */
function titleOf(problem: EditedProblem): string {
  const { source, options } = problem;
  const question = asText(questionOf(problem));
  if (options.function ?? options.class) return question.replace(/^function /, '');
  const [line] = source.trimStart().split(/[\r\n]/, 1);
  const bare = line.replace(/^(;+|\/[/*]+|export\s+(function|const))\s*|\s*\{$/g, '');
  return question ? `${clipped(bare, 40)} · ${question}` : clipped(bare, 100);
}
