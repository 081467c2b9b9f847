import { promisify } from 'node:util';
import type { FastifyInstance } from 'fastify';
import { type Zippable, zip } from 'fflate';
import { type EmitForm, quoted } from '../../language/index.js';
import { follow } from '../jobs/follow.js';
import { hasEnded, type Job } from '../jobs/job.js';
import type { Api } from './api.js';
import { HttpError } from './errors.js';
import { sendEvents } from './event-stream.js';
import { ReaderPool } from './problem-check.js';
import {
  EMIT_PARAMS,
  EVENT_HEADERS,
  ID_PARAMS,
  JOB,
  JOB_BODY,
  JOB_PAGE,
  LIST_QUERY,
  NO_BODY,
  responses,
  textOf,
} from './schemas.js';
import { submissionOf } from './submission.js';
import { normalize } from './validation.js';

type WithId = { Params: { id: string } };

function about(operationId: string, summary: string, answers: Parameters<typeof responses>[0]) {
  return { operationId, summary, params: ID_PARAMS, response: responses(answers) };
}

const LIST = {
  operationId: 'listJobs',
  summary: 'List the jobs, newest first',
  querystring: LIST_QUERY,
  response: responses({ 200: ['A page. `next` is the cursor of the next one.', JOB_PAGE] }),
};
const SHOW = about('getJob', 'Show a job', { 200: ['The job.', JOB] });
const SOURCE = about('getJobSource', 'Show what a job was given', {
  200: ['A body that submits the same job again.', JOB_BODY],
});
const EMIT = {
  ...about('emitJob', "Write a job's problem or its answer in another form", {
    200: [
      '`tight` is the problem with its grammar. The others need a result.',
      textOf('text/plain'),
    ],
  }),
  params: EMIT_PARAMS,
};
const CERTIFICATE = about(
  'getCertificate',
  'Download the certificate of a job that asked for one',
  {
    200: [
      'The folder that `tightspec replay` takes, zipped.',
      { content: { 'application/zip': { schema: { type: 'string', format: 'binary' } } } },
    ],
  },
);
const EVENTS = {
  ...about('followJob', "Follow a job's events", {
    200: [
      '`progress`, `property` and `tested` events, and last `done` or `failed`.',
      textOf('text/event-stream'),
    ],
    204: ['The client has seen the last event.', NO_BODY],
  }),
  headers: EVENT_HEADERS,
};
const CANCEL = about('cancelJob', 'Stop a job, and keep what it has found', {
  200: ['The job, which has ended.', JOB],
});
const DELETE = about('deleteJob', 'Stop a job and forget it', { 204: ['It is gone.', NO_BODY] });

export async function jobRoutes(app: FastifyInstance, api: Api): Promise<void> {
  const { service, streams, heartbeatSeconds = 15 } = api;
  const { storage } = service.store;
  app.addHook('preValidation', normalize);

  async function found<T>(id: string, read: (id: string) => Promise<T | undefined>): Promise<T> {
    const value = await read(id);
    if (!value) throw noSuchJob(id);
    return value;
  }
  const find = (id: string) => found(id, () => storage.get(id));

  app.get<{ Querystring: { limit: number; cursor?: number } }>(
    '/v1/jobs',
    { schema: LIST },
    async ({ query }) => {
      const { jobs, next } = await storage.list(query.limit, query.cursor);
      return { jobs, next: next === null ? null : String(next) };
    },
  );

  app.get<WithId>('/v1/jobs/:id', { schema: SHOW }, async ({ params }) =>
    view(await find(params.id)),
  );

  app.get<WithId>('/v1/jobs/:id/source', { schema: SOURCE }, async ({ params }) =>
    submissionOf(await found(params.id, (id) => storage.request(id))),
  );

  const writer = new ReaderPool();
  app.addHook('onClose', () => writer.stop());
  app.get<{ Params: { id: string; form: EmitForm } }>(
    '/v1/jobs/:id/emit/:form',
    { schema: EMIT },
    async ({ params: { id, form } }, reply) => {
      const { result, state } = await find(id);
      if (!result && form !== 'tight') {
        throw new HttpError('no-result', `the job has no result to write; its state is ${state}`);
      }
      const request = await found(id, () => storage.request(id));
      const text = await writer.check({ ...request, form, result }, request.input.source.length);
      return reply.type('text/plain; charset=utf-8').send(text);
    },
  );

  app.get<WithId>(
    '/v1/jobs/:id/certificate',
    { schema: CERTIFICATE },
    async ({ params }, reply) => {
      const { result, state } = await find(params.id);
      if (!result?.certificate) {
        const why = result ? 'submit it with the option `certificate`' : `its state is ${state}`;
        throw new HttpError('no-result', `the job has no certificate; ${why}`);
      }
      const files = Object.entries(result.certificate).map(([path, text]) => [
        path,
        Buffer.from(text),
      ]);
      const archive = await promisify<Zippable, Uint8Array>(zip)({
        certificate: Object.fromEntries(files),
      });
      return reply
        .type('application/zip')
        .header('content-disposition', 'attachment; filename="certificate.zip"')
        .send(Buffer.from(archive));
    },
  );

  app.get<WithId>(
    '/v1/jobs/:id/events',
    { schema: EVENTS, exposeHeadRoute: false },
    async (request, reply) => {
      const after = Number(request.headers['last-event-id'] ?? 0);
      const job = await find(request.params.id);
      // An EventSource reconnects whenever a stream ends, until it gets a status other than 200.
      if (hasEnded(job) && after >= job.lastEventId) return reply.code(204).send();
      const signal = streams.hold(reply);
      return sendEvents(reply, follow(storage, job.id, after, signal), signal, heartbeatSeconds);
    },
  );

  app.post<WithId>('/v1/jobs/:id/cancel', { schema: CANCEL }, async ({ params }) =>
    view(await found(params.id, (id) => service.cancel(id))),
  );

  app.delete<WithId>('/v1/jobs/:id', { schema: DELETE }, async ({ params }, reply) => {
    await service.delete((await find(params.id)).id);
    return reply.code(204).send();
  });
}

export function view({ id, state, createdAt, endedAt, result, error }: Job) {
  return { id, state, createdAt, endedAt, result, error };
}

export function noSuchJob(id: string): HttpError {
  return new HttpError('not-found', `there is no job ${quoted(id)}; it may have expired`);
}
