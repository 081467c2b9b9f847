import { fastifyRateLimit } from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import { untilEnded } from '../jobs/follow.js';
import type { Job } from '../jobs/job.js';
import { unknownVerdict } from '../jobs/partial-result.js';
import type { JobOptions } from '../options.js';
import type { Api } from './api.js';
import { decodeBody } from './body.js';
import { HttpError, sendJobError } from './errors.js';
import { noSuchJob, view } from './job-routes.js';
import {
  ACCEPTED,
  CHECK_BODY,
  CHECK_QUERY,
  CODE_BODY,
  FUNCTIONS,
  JOB,
  JOB_BODY,
  JOB_QUERY,
  responses,
  VERDICT,
} from './schemas.js';
import { Admission, type Submission } from './submission.js';
import { normalize } from './validation.js';

type Posted<Body, Query> = { Body: Submission & Body; Querystring: JobOptions & Query };

const SUBMIT = {
  operationId: 'submitJob',
  summary: 'Submit a problem',
  description: 'The body may also be the bare text of the problem.',
  body: JOB_BODY,
  querystring: JOB_QUERY,
  response: responses({
    200: ['With `wait`: the job, which has ended.', JOB],
    202: ['The job is stored. `Location` is its URL.', ACCEPTED],
  }),
};

const CHECK = {
  operationId: 'checkProperty',
  summary: 'Prove a property, or find a counterexample',
  body: CHECK_BODY,
  querystring: CHECK_QUERY,
  response: responses({ 200: ['The verdict.', VERDICT] }),
};

const LIST_FUNCTIONS = {
  operationId: 'listFunctions',
  summary: 'List the functions of a TypeScript or JavaScript file',
  description: 'The body may also be the bare text of the file.',
  body: CODE_BODY,
  response: responses({ 200: ['The functions, in the order of the file.', FUNCTIONS] }),
};

/** The routes that make work. They share one rate limit. */
export async function submitRoutes(app: FastifyInstance, api: Api): Promise<void> {
  const { service, streams, limits } = api;
  const admission = new Admission(service, limits, api.cvc5 !== null);
  app.addHook('onClose', () => admission.close());
  app.addHook('preValidation', decodeBody).addHook('preValidation', normalize);
  await app.register(fastifyRateLimit, {
    global: false,
    max: limits.rateLimit,
    timeWindow: 60_000,
    errorResponseBuilder: (_, { max, after }) =>
      new HttpError(
        'rate-limited',
        `one address may submit ${max} times a minute; try again in ${after}`,
      ),
  });
  app.addHook('onRequest', app.rateLimit());

  async function ended(id: string, signal: AbortSignal): Promise<Job> {
    const job = await untilEnded(service.store.storage, id, signal);
    if (job) return job;
    if (!signal.aborted) throw noSuchJob(id);
    throw new HttpError('unavailable', 'the service stopped before the answer was ready');
  }

  app.post<Posted<unknown, { wait: boolean }>>(
    '/v1/jobs',
    { schema: SUBMIT },
    async (request, reply) => {
      const { wait, ...options } = request.query;
      const signal = wait && streams.hold(reply);
      const { id, state } = await admission.admit(request.body, options);
      reply.header('location', `/v1/jobs/${id}`);
      return signal ? view(await ended(id, signal)) : reply.code(202).send({ id, state });
    },
  );

  app.post<{ Body: Submission }>('/v1/functions', { schema: LIST_FUNCTIONS }, ({ body }) =>
    admission.functionsIn(body),
  );

  app.post<Posted<{ property: string }, unknown>>(
    '/v1/check',
    { schema: CHECK },
    async (request, reply) => {
      const signal = streams.hold(reply);
      const { id } = await admission.admit(request.body, request.query);
      // Nobody else knows the id, so the job goes with its request, whether it has ended or not.
      const job = await ended(id, signal).finally(() => service.delete(id).catch(() => {}));
      if (job.error) return sendJobError(job.error, reply);
      return job.verdict ?? unknownVerdict(request.body.property, job.result?.reason ?? 'unknown');
    },
  );
}
