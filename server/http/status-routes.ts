import { createRequire } from 'node:module';
import type { FastifyInstance } from 'fastify';
import { StorageError } from '../jobs/storage.js';
import type { BaseOptions } from './api.js';
import { HttpError } from './errors.js';
import { HealthProbe } from './health-probe.js';
import { HEALTH, responses, textOf } from './schemas.js';
import { requireServing } from './submission.js';

const HEALTHZ = {
  operationId: 'getHealth',
  summary: "Health, and the solvers' versions",
  security: [],
  response: responses({
    200: ['The store takes writes, a runner can start, and the process is not stopping.', HEALTH],
  }),
};

const METRICS = {
  operationId: 'getMetrics',
  summary: 'Metrics for Prometheus',
  security: [],
  response: responses({ 200: ["This process's metrics.", textOf('text/plain')] }),
};

/** What an API process and a worker both tell of themselves. These routes need no token. */
export async function statusRoutes(app: FastifyInstance, { service, cvc5 }: BaseOptions) {
  const { registry } = service.metrics;
  const health = {
    status: 'ok',
    version: versionIn('#package'),
    solvers: { z3: versionIn('z3-solver/package.json'), cvc5 },
  };
  const probe = new HealthProbe(() => service.store.storage.probe());
  app.get('/healthz', { schema: HEALTHZ, logLevel: 'warn' }, async () => {
    requireServing(service);
    if (service.hasNoRunner) {
      throw new HttpError('unavailable', 'no runner can start; the log has the cause');
    }
    await probe.check().catch((error) => {
      if (!(error instanceof StorageError)) throw error;
      const message = `the job store takes no writes: ${error.message}`;
      app.log.error(message);
      throw new HttpError('unavailable', message);
    });
    return health;
  });
  app.get('/metrics', { schema: METRICS, logLevel: 'warn' }, async (_, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
}

export function versionIn(manifest: string): string {
  return createRequire(import.meta.url)(manifest).version;
}
