import type { FastifyInstance } from 'fastify';
import { quoted } from '../../language/index.js';
import { hasEnded, type Job } from '../jobs/job.js';
import type { JobQueue } from '../jobs/queue.js';
import type { JobStore } from '../jobs/store.js';
import { readSetting, requireEngine } from '../options.js';
import { HttpError } from './errors.js';
import { sendEvents, whileConnected } from './event-stream.js';
import { checkProblem } from './problem-check.js';
import { readSubmission } from './submission.js';

export interface JobRoutesOptions {
  readonly store: JobStore;
  readonly queue: JobQueue;
  readonly hasCvc5: boolean;
  readonly heartbeatSeconds: number;
}

type WithId = { Params: { id: string } };
type WithQuery = { Querystring: Record<string, unknown> };

const FLAG = { type: 'string', enum: ['true', 'false'] } as const;
const PAGE_SIZE = { type: 'integer', minimum: 1, maximum: 1000 } as const;
const POSITION = { type: 'integer', minimum: 0, maximum: Number.MAX_SAFE_INTEGER } as const;

export async function jobRoutes(app: FastifyInstance, options: JobRoutesOptions): Promise<void> {
  const { store, queue } = options;

  async function find(id: string): Promise<Job> {
    const job = await store.get(id);
    if (!job) throw new HttpError(404, `there is no job ${quoted(id)}`);
    return job;
  }

  app.post<WithQuery & { Body?: Buffer }>('/v1/jobs', async (request, reply) => {
    const { wait = 'false', ...query } = request.query;
    const waits = readSetting('`wait`', FLAG, wait) === 'true';
    const contentType = request.headers['content-type'] ?? '';
    const submission = readSubmission(request.body ?? Buffer.alloc(0), contentType, query);
    requireEngine(submission.options, options.hasCvc5);
    // A bad problem is refused now, not as a failed job.
    await checkProblem(submission.input);
    const { id, state } = await store.create(submission);
    await queue.add(id, submission);
    reply.header('location', `/v1/jobs/${id}`);
    if (!waits) return reply.code(202).send({ id, state });
    for await (const _ of store.follow(id, 0, whileConnected(reply)));
    return view(await find(id));
  });

  app.get<WithQuery>('/v1/jobs', async ({ query: { limit = 50, cursor } }) => {
    const { jobs, next } = await store.list(
      readSetting('`limit`', PAGE_SIZE, limit),
      cursor === undefined ? undefined : readSetting('`cursor`', POSITION, cursor),
    );
    return { jobs, next: next === null ? null : String(next) };
  });

  app.get<WithId>('/v1/jobs/:id', async ({ params }) => view(await find(params.id)));

  app.get<WithId>('/v1/jobs/:id/events', { exposeHeadRoute: false }, async (request, reply) => {
    const after = readSetting('Last-Event-ID', POSITION, request.headers['last-event-id'] || 0);
    const job = await find(request.params.id);
    // An EventSource reconnects whenever a stream ends, until it gets a status other than 200.
    if (hasEnded(job) && after >= job.lastEventId) return reply.code(204).send();
    const follow = (signal: AbortSignal) => store.follow(job.id, after, signal);
    return sendEvents(reply, follow, options.heartbeatSeconds);
  });

  app.post<WithId>('/v1/jobs/:id/cancel', async ({ params }) => {
    await queue.cancel(params.id);
    return view(await find(params.id));
  });

  app.delete<WithId>('/v1/jobs/:id', async ({ params }, reply) => {
    const { id } = await find(params.id);
    await queue.cancel(id);
    await store.delete(id);
    return reply.code(204).send();
  });
}

function view({ id, state, createdAt, result, error }: Job) {
  return { id, state, createdAt, result, error };
}
