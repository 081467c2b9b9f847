import type { FastifyBaseLogger } from 'fastify';
import type { JobService } from '../jobs/service.js';
import type { Streams } from './streams.js';
import type { AdmissionLimits } from './submission.js';

export interface BaseOptions {
  readonly service: JobService;
  /** The version of cvc5, or `null` without it. */
  readonly cvc5: string | null;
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
