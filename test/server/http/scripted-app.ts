import { onTestFinished } from 'vitest';
import { createApp } from '../../../server/http/app.js';
import { scriptedQueue } from '../jobs/scripted-queue.js';
import { clientOf } from './client.js';

export const PROBLEM =
  '(declare-var x Int)\n(query (< 0 x))\n(grammar ((B Bool)) ((B Bool (true))))';

/** The API on a free loopback port, in front of a scripted runner, until the test ends. */
export async function scriptedApp(options = {}) {
  const app = createApp({ ...scriptedQueue(), cvc5: null, ...options });
  onTestFinished(() => {
    app.server.closeAllConnections();
    return app.close();
  });
  return clientOf(await app.listen({ host: '127.0.0.1', port: 0 }));
}
