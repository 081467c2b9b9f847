import { STATUS_CODES } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ProblemError } from '../../language/index.js';
import { errorOf, type JobError } from '../jobs/job.js';
import { UsageError } from '../options.js';

/** A refusal whose code is its status's name, such as `not-found`. */
export class HttpError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

/** Answers any failure, Fastify's own included, in the one shape that the API promises. */
export function sendError(cause: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const [status, error] = describe(cause);
  if (status >= 500) request.log.error({ err: cause }, 'request failed');
  reply.code(status).type('application/json').send({ error });
}

function describe(cause: unknown): [status: number, error: JobError] {
  if (cause instanceof ProblemError) return [400, errorOf(cause)];
  if (cause instanceof UsageError) return [400, { code: 'bad-request', message: cause.message }];
  if (cause instanceof Error && 'statusCode' in cause && Number(cause.statusCode) < 500) {
    const status = Number(cause.statusCode);
    const code = (STATUS_CODES[status] ?? 'error').toLowerCase().replaceAll(' ', '-');
    return [status, { code, message: cause.message }];
  }
  return [500, { code: 'internal', message: 'an internal error; the log has the details' }];
}
