import type { FastifyReply, FastifyRequest } from 'fastify';
import { ProblemError } from '../../language/index.js';
import { StartError } from '../../solvers/process/ending.js';
import { errorOf, type JobError } from '../jobs/job.js';
import { StorageError } from '../jobs/storage.js';
import { UsageError } from '../options.js';

/** The API's own error codes, with their statuses. Clients rely on them, so they never change. */
export const STATUSES = {
  'bad-request': 400,
  unauthorized: 401,
  'forbidden-host': 403,
  'forbidden-origin': 403,
  'not-found': 404,
  'no-result': 409,
  'payload-too-large': 413,
  'unsupported-media-type': 415,
  'queue-full': 429,
  'rate-limited': 429,
  'too-many-streams': 429,
  internal: 500,
  unavailable: 503,
} as const;

type Code = keyof typeof STATUSES;

const RETRY_SECONDS = 1;

export class HttpError extends Error {
  constructor(
    readonly code: Code,
    message: string,
  ) {
    super(message);
  }
}

/** Answers any failure, Fastify's own included, in the one shape that the API promises. */
export function sendError(cause: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const error = describe(cause);
  if (error.code === 'internal' || cause instanceof StorageError || cause instanceof StartError) {
    request.log.error({ err: cause }, 'request failed');
  }
  sendJobError(error, reply);
}

/** A code that is not the API's own is a fault in the problem, but for a job that was given up. */
export function sendJobError(error: JobError, reply: FastifyReply): FastifyReply {
  const status = error.code === 'abandoned' ? 500 : (STATUSES[error.code as Code] ?? 400);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if ((status === 429 || status === 503) && !reply.hasHeader('retry-after')) {
    reply.header('retry-after', RETRY_SECONDS);
  }
  return reply.code(status).type('application/json').send({ error });
}

function describe(cause: unknown): JobError {
  if (cause instanceof ProblemError) return errorOf(cause);
  if (cause instanceof HttpError) return { code: cause.code, message: cause.message };
  if (cause instanceof UsageError) return { code: 'bad-request', message: cause.message };
  if (cause instanceof StorageError) {
    return { code: 'unavailable', message: 'the job store cannot be used now; try again' };
  }
  if (cause instanceof StartError) {
    return { code: 'unavailable', message: `cannot start ${cause.child}; the log has the cause` };
  }
  if (cause instanceof Error && 'statusCode' in cause && Number(cause.statusCode) < 500) {
    const known = Object.entries(STATUSES).find(([, status]) => status === cause.statusCode);
    return { code: known?.[0] ?? 'bad-request', message: cause.message };
  }
  return { code: 'internal', message: 'an internal error; the log has the details' };
}
