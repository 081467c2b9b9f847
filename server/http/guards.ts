import { isIP } from 'node:net';
import { fastifyBearerAuth } from '@fastify/bearer-auth';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { quoted } from '../../language/index.js';
import { HttpError } from './errors.js';

/**
 * Keeps other sites' pages out. Such a page sends its own `Origin`, or, if its name has been made
 * to resolve to this machine, that name as `Host`. An address or `localhost` is nobody else's name.
 * `allowed` holds further names, each with its port if browsers use one.
 */
export function guardOrigins(app: FastifyInstance, allowed: readonly string[]): void {
  const sites = allowed.map((host) => urlOf(`http://${host}`)).filter((url) => url !== undefined);

  function isOwnName(hostname: string): boolean {
    if (isIP(hostname.replace(/^\[(.*)\]$/, '$1')) || hostname === 'localhost') return true;
    return sites.some((site) => site.hostname === hostname);
  }

  app.addHook('onRequest', async ({ headers: { host = '', origin } }: FastifyRequest, reply) => {
    reply.header('x-content-type-options', 'nosniff');
    const target = urlOf(`http://${host}`);
    if (!target || !isOwnName(target.hostname)) {
      const message = `this service does not answer to the name ${quoted(host)}; its operator can allow that with --allow-host`;
      throw new HttpError('forbidden-host', message);
    }
    const page = origin === undefined ? target : urlOf(origin);
    if (![target, ...sites].some((site) => site.host === page?.host)) {
      throw new HttpError(
        'forbidden-origin',
        `pages from ${quoted(String(origin))} may not use this service`,
      );
    }
  });
}

/** Guards every route of `app`. The comparison takes constant time. */
export async function requireToken(app: FastifyInstance, token: string): Promise<void> {
  await app.register(fastifyBearerAuth, {
    keys: [token],
    addHook: false,
    specCompliance: 'rfc6749',
    verifyErrorLogLevel: 'debug',
  });
  const message = 'send the token in the header `Authorization: Bearer TOKEN`';
  app.addHook('onRequest', (request, reply, done) => {
    app.verifyBearerAuth?.(request, reply, (error) =>
      done(error && new HttpError('unauthorized', message)),
    );
  });
}

function urlOf(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}
