import { createParser } from 'eventsource-parser';
import type { Choices } from '../../../code/frontend/program/outline.js';
import type { OldVersion } from '../../../language/index.js';
import { isCode } from '../../../language/kinds.js';
import type { Result, SolveEvent, Verdict } from '../../../language/result.js';
import type { JobError, JobSummary } from '../../jobs/job.js';
import type { JobOptions } from '../../options.js';
import { currentToken, replaceToken } from './token.js';

export interface EditedProblem {
  readonly source: string;
  readonly files: Readonly<Record<string, string>>;
  readonly options: JobOptions & { readonly against?: OldVersion };
}

/** Whether it is a function, by the service's own rule. */
export function isFunction({ source, options }: EditedProblem): boolean {
  return isCode({ source, ...options });
}

export interface ShownJob extends JobSummary {
  readonly result?: Result;
  readonly error?: JobError;
}

export class ApiError extends Error {
  constructor(readonly fault: JobError) {
    super(fault.message);
  }
}

const UNREACHABLE = { code: 'unavailable', message: 'the service cannot be reached; try again' };
const RECONNECT_MS = 1000;

export function faultOf(error: unknown): JobError {
  return error instanceof ApiError ? error.fault : { code: 'internal', message: String(error) };
}

/** The service puts a fault of a whole file, such as that it has no function, at its first character. */
export function hasPlace({ code, line, column }: JobError): boolean {
  const isOfFile = line === 1 && column === 1 && ['name', 'limit', 'incomplete'].includes(code);
  return line !== undefined && !isOfFile;
}

/** Paths are relative, so the page works under a proxy's prefix. A 401 asks for the token. */
async function request(path: string, init: RequestInit = {}): Promise<Response> {
  for (;;) {
    const token = currentToken();
    const headers = new Headers(init.headers);
    if (token) headers.set('authorization', `Bearer ${token}`);
    const response = await fetch(`v1/${path}`, { ...init, headers }).catch(() => undefined);
    init.signal?.throwIfAborted();
    if (response?.ok) return response;
    if (response?.status !== 401) {
      const body: { error?: JobError } | undefined = await response?.json().catch(() => undefined);
      throw new ApiError(body?.error ?? UNREACHABLE);
    }
    await replaceToken(token);
  }
}

async function json<Answer>(path: string, init?: RequestInit): Promise<Answer> {
  return (await request(path, init)).json();
}

const post = (body: object) => ({ method: 'POST', body: JSON.stringify(body) });
const jobPath = (id: string) => `jobs/${encodeURIComponent(id)}`;

export const api = {
  submit: (problem: EditedProblem) => json<JobSummary>('jobs', post(problem)),
  cancel: (id: string) => json<ShownJob>(`${jobPath(id)}/cancel`, { method: 'POST' }),
  job: (id: string, signal: AbortSignal) => json<ShownJob>(jobPath(id), { signal }),
  source: (id: string, signal?: AbortSignal) =>
    json<EditedProblem>(`${jobPath(id)}/source`, { signal }),
  recent: (limit: number) => json<{ jobs: JobSummary[] }>(`jobs?limit=${limit}`),
  check: (problem: EditedProblem, property: string, signal: AbortSignal) =>
    json<Verdict>('check', { ...post({ ...problem, property }), signal }),
  functions: ({ source, files }: Omit<EditedProblem, 'options'>, signal?: AbortSignal) =>
    json<Choices>('functions', { ...post({ source, files }), signal }),
  emit: async (id: string, form: string, signal: AbortSignal) =>
    (await request(`${jobPath(id)}/emit/${form}`, { signal })).text(),
  certificate: async (id: string, signal: AbortSignal) =>
    (await request(`${jobPath(id)}/certificate`, { signal })).blob(),
};

export type JobUpdate = SolveEvent | { readonly type: 'connection'; readonly isLost: boolean };

/**
 * Reports a job's events, across restarts of the service, and gives the job once it has ended.
 * The stream is read with `fetch`, because an `EventSource` cannot send a token.
 */
export async function follow(
  id: string,
  onUpdate: (update: JobUpdate) => void,
  signal: AbortSignal,
): Promise<ShownJob> {
  let lastId = '0';
  let hasEnded = false;
  const parser = createParser({
    onEvent({ id, event, data }) {
      lastId = id ?? lastId;
      if (event === 'progress' || event === 'property') {
        onUpdate({ type: event, data: JSON.parse(data) });
      } else hasEnded ||= event === 'done' || event === 'failed';
    },
  });
  for (;;) {
    try {
      if (!hasEnded) {
        const headers = { 'last-event-id': lastId };
        const { body } = await request(`${jobPath(id)}/events`, { headers, signal });
        onUpdate({ type: 'connection', isLost: false });
        parser.reset();
        if (body) await readText(body, parser.feed);
      }
      if (hasEnded) return await api.job(id, signal);
    } catch (error) {
      signal.throwIfAborted();
      const { code } = faultOf(error);
      if (error instanceof ApiError && code !== 'unavailable' && code !== 'too-many-streams') {
        throw error;
      }
    }
    onUpdate({ type: 'connection', isLost: true });
    await new Promise((resume) => setTimeout(resume, RECONNECT_MS));
  }
}

async function readText(body: NonNullable<Response['body']>, onText: (text: string) => void) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) onText(read.value);
}
