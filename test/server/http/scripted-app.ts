import { onTestFinished } from 'vitest';
import { createApp } from '../../../server/http/app.js';
import { scriptedService } from '../jobs/scripted-service.js';
import { log } from '../jobs/stores.js';
import { clientOf } from './client.js';

export const PROBLEM =
  '(declare-var x Int)\n(query (< 0 x))\n(grammar ((B Bool)) ((B Bool (true))))';

const LIMITS = { maxQueued: 100, maxTimeout: 600, maxStreams: 100, rateLimit: 1000 };

/** The API on a free loopback port, in front of a scripted runner, until the test ends. */
export async function scriptedApp(options = {}) {
  const service = await scriptedService(options);
  const limits = { ...LIMITS, ...options.limits };
  const app = createApp({ service, log, cvc5: null, allowedHosts: [], ...options, limits });
  onTestFinished(() => {
    app.server.closeAllConnections();
    return app.close();
  });
  return { ...clientOf(await app.listen({ host: '127.0.0.1', port: 0 })), service };
}
