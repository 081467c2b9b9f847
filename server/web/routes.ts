import { createHash, randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { FastifyInstance } from 'fastify';

const ASSETS = {
  'main.js': 'text/javascript',
  'plot-worker.js': 'text/javascript',
  'style.css': 'text/css',
  'icon.svg': 'image/svg+xml',
};

const HIDDEN = { schema: { hide: true }, logLevel: 'warn' } as const;

/** Serves the built page. It holds no data, so it needs no token. */
export async function playgroundRoutes(app: FastifyInstance): Promise<void> {
  app.get('/', HIDDEN, async (_, reply) => {
    const nonce = randomBytes(16).toString('base64');
    const page = await built('index.html');
    return reply
      .type('text/html; charset=utf-8')
      .headers({ ...securityHeaders(nonce), 'cache-control': 'no-store' })
      .send(page.replace('{nonce}', nonce));
  });
  for (const [name, type] of Object.entries(ASSETS)) {
    app.get(`/playground/${name}`, HIDDEN, async ({ headers }, reply) => {
      const text = await built(name);
      const etag = `"${createHash('sha256').update(text).digest('base64url')}"`;
      reply.headers({ ...securityHeaders(), etag, 'cache-control': 'no-cache' });
      if (headers['if-none-match']?.includes(etag)) return reply.code(304).send();
      return reply.type(`${type}; charset=utf-8`).send(text);
    });
  }
}

function built(name: string): Promise<string> {
  return readFile(createRequire(import.meta.url).resolve(`#playground/${name}`), 'utf8');
}

/** The nonce admits the one style element that CodeMirror makes. */
function securityHeaders(nonce?: string): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self'${nonce ? ` 'nonce-${nonce}'` : ''}`,
    "connect-src 'self'",
    "img-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return { 'content-security-policy': policy.join('; '), 'referrer-policy': 'no-referrer' };
}
