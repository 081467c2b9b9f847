import { fastifySwagger } from '@fastify/swagger';
import { errorCodes, type FastifyInstance, type FastifyRequest, fastify } from 'fastify';
import { BODY_BYTES, quoted } from '../../language/index.js';
import { playgroundRoutes } from '../web/routes.js';
import type { AppOptions, BaseOptions } from './api.js';
import { HttpError, sendError } from './errors.js';
import { guardOrigins, requireToken } from './guards.js';
import { jobRoutes } from './job-routes.js';
import { statusRoutes, versionIn } from './status-routes.js';
import { Streams } from './streams.js';
import { submitRoutes } from './submit-routes.js';
import { AJV_OPTIONS, explain } from './validation.js';

/** For a request to arrive in full. */
const REQUEST_MS = 60_000;

export function createApp(options: AppOptions): FastifyInstance {
  const { service, limits, token } = options;
  const app = baseApp(options);
  const api = { ...options, streams: new Streams(limits.maxStreams, service.metrics.streams) };
  app.addHook('preClose', async () => api.streams.close());
  app.register(fastifySwagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'tightspec', version: versionIn('#package') },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: token ? [{ token: [] }] : [],
    },
  });
  app.get('/openapi.json', { schema: { hide: true } }, async () => app.swagger());
  app.register(statusRoutes, options).register(playgroundRoutes);
  app.register(async (v1) => {
    if (token) await requireToken(v1, token);
    v1.register(submitRoutes, api).register(jobRoutes, api);
  });
  return app;
}

/** A worker's port, which has no API. */
export function createStatusApp(options: BaseOptions): FastifyInstance {
  const app = baseApp(options);
  app.register(statusRoutes, options);
  return app;
}

function baseApp({ log, service, allowedHosts }: BaseOptions): FastifyInstance {
  const app = fastify({
    loggerInstance: log.child({}, { serializers: { req: logged } }),
    bodyLimit: BODY_BYTES,
    requestTimeout: REQUEST_MS,
    frameworkErrors: sendError,
    ajv: { customOptions: AJV_OPTIONS },
    schemaErrorFormatter: explain,
    // Fastify's own 503 is not in the API's shape.
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
  });
  guardOrigins(app, allowedHosts);

  // Bodies stay bytes, because a problem's encoding is told from its content.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  // Fastify's serializer would silently drop a field that a schema lacks.
  app.setSerializerCompiler(() => (answer) => JSON.stringify(answer));

  app.setErrorHandler((error, request, reply) => {
    const isTooLarge = error instanceof errorCodes.FST_ERR_CTP_BODY_TOO_LARGE;
    const limit = `the body is larger than the limit of ${BODY_BYTES / 2 ** 20} MiB`;
    sendError(isTooLarge ? new HttpError('payload-too-large', limit) : error, request, reply);
  });
  app.setNotFoundHandler(({ method, url }) => {
    const route = quoted(`${method} ${url}`);
    throw new HttpError('not-found', `there is no route ${route}; /openapi.json lists the routes`);
  });
  app.addHook('onResponse', async ({ method, routeOptions }, { statusCode, elapsedTime }) => {
    const labels = { method, route: routeOptions.url ?? 'none', status: statusCode };
    service.metrics.requests.observe(labels, elapsedTime / 1000);
  });
  return app;
}

/** Without headers or the query string, where a client may have put its token. */
function logged({ method, url, ip }: FastifyRequest) {
  return { method, path: url.split('?')[0], ip };
}
