import { createRequire } from 'node:module';
import { errorCodes, type FastifyBaseLogger, type FastifyInstance, fastify } from 'fastify';
import { LIMITS, quoted } from '../../language/index.js';
import type { JobQueue } from '../jobs/queue.js';
import type { JobStore } from '../jobs/store.js';
import { HttpError, sendError } from './errors.js';
import { jobRoutes } from './job-routes.js';

export interface AppOptions {
  readonly store: JobStore;
  readonly queue: JobQueue;
  readonly log: FastifyBaseLogger;
  /** The version of cvc5, or `null` without it. */
  readonly cvc5: string | null;
  readonly heartbeatSeconds?: number;
}

/** Room for the largest problem in any encoding, or with its imports. */
const BODY_BYTES = 4 * LIMITS.sourceBytes;

export function createApp(options: AppOptions): FastifyInstance {
  const { store, queue, log, cvc5, heartbeatSeconds = 15 } = options;
  const app = fastify({
    loggerInstance: log,
    bodyLimit: BODY_BYTES,
    frameworkErrors: sendError,
    // Fastify's own 503 is not in the API's shape. A job that comes so late ends as cancelled.
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
  });

  // Bodies stay bytes, because a problem's encoding is told from its content.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  app.setErrorHandler((error, request, reply) => {
    const isTooLarge = error instanceof errorCodes.FST_ERR_CTP_BODY_TOO_LARGE;
    const limit = `the body is larger than the limit of ${BODY_BYTES / 2 ** 20} MiB`;
    sendError(isTooLarge ? new HttpError(413, limit) : error, request, reply);
  });
  app.setNotFoundHandler(({ method, url }) => {
    const route = quoted(`${method} ${url}`);
    throw new HttpError(404, `there is no route ${route}; POST a problem to /v1/jobs`);
  });

  const health = {
    status: 'ok',
    version: versionIn('#package'),
    solvers: { z3: versionIn('z3-solver/package.json'), cvc5 },
  };
  app.get('/healthz', { logLevel: 'warn' }, async () => health);
  app.register(jobRoutes, { store, queue, heartbeatSeconds, hasCvc5: cvc5 !== null });
  return app;
}

function versionIn(manifest: string): string {
  return createRequire(import.meta.url)(manifest).version;
}
