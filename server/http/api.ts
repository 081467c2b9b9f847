import type { FastifyBaseLogger } from 'fastify';
import type { StatusOptions } from './status-routes.js';
import type { Streams } from './streams.js';
import type { AdmissionLimits } from './submission.js';

export interface BaseOptions extends StatusOptions {
  readonly log: FastifyBaseLogger;
  /** Names that the service answers to, besides addresses and `localhost`. */
  readonly allowedHosts: readonly string[];
}

export interface AppOptions extends BaseOptions {
  readonly limits: AdmissionLimits & { readonly maxStreams: number; readonly rateLimit: number };
  readonly token?: string;
  readonly heartbeatSeconds?: number;
}

/** What the routes under `/v1` are given. */
export interface Api extends AppOptions {
  readonly streams: Streams;
}
