import { createRequire } from 'node:module';
import type { FastifyInstance } from 'fastify';
import type { JobService } from '../jobs/service.js';
import { HealthProbe } from './health-probe.js';
import { HEALTH, responses, textOf } from './schemas.js';
import { requireServing } from './submission.js';

export interface StatusOptions {
  readonly service: JobService;
  /** The version of cvc5, or `null` without it. */
  readonly cvc5: string | null;
}

const HEALTHZ = {
  operationId: 'getHealth',
  summary: "Health, and the solvers' versions",
  security: [],
  response: responses({
    200: ['The store has answered in the last second, and the process is not stopping.', HEALTH],
  }),
};

const METRICS = {
  operationId: 'getMetrics',
  summary: 'Metrics for Prometheus',
  security: [],
  response: responses({ 200: ["This process's metrics.", textOf('text/plain')] }),
};

/** What an API process and a worker both tell of themselves. These routes need no token. */
export async function statusRoutes(app: FastifyInstance, { service, cvc5 }: StatusOptions) {
  const { registry } = service.metrics;
  const health = {
    status: 'ok',
    version: versionIn('#package'),
    solvers: { z3: versionIn('z3-solver/package.json'), cvc5 },
  };
  const probe = new HealthProbe(async () => service.store.storage.counts());
  app.get('/healthz', { schema: HEALTHZ, logLevel: 'warn' }, async () => {
    requireServing(service);
    await probe.check();
    return health;
  });
  app.get('/metrics', { schema: METRICS, logLevel: 'warn' }, async (_, reply) =>
    reply.type(registry.contentType).send(await registry.metrics()),
  );
}

export function versionIn(manifest: string): string {
  return createRequire(import.meta.url)(manifest).version;
}
