import type { FastifyReply } from 'fastify';
import type { Gauge } from 'prom-client';
import { HttpError } from './errors.js';

/** The answers that stay open: event streams, and requests that wait for a job. */
export class Streams {
  private readonly open = new Set<AbortController>();
  private isClosed = false;

  constructor(
    private readonly limit: number,
    private readonly gauge: Gauge,
  ) {}

  /** Counts an answer until it is complete. The signal aborts then, or when it should be. */
  hold(reply: FastifyReply): AbortSignal {
    if (reply.raw.destroyed || this.isClosed) return AbortSignal.abort();
    if (this.open.size >= this.limit) {
      throw new HttpError(
        'too-many-streams',
        `open streams are at their limit of ${this.limit}; try again`,
      );
    }
    const controller = new AbortController();
    this.gauge.set(this.open.add(controller).size);
    reply.raw.once('close', () => {
      this.open.delete(controller);
      this.gauge.set(this.open.size);
      controller.abort();
    });
    return controller.signal;
  }

  close(): void {
    this.isClosed = true;
    for (const controller of this.open) controller.abort();
  }
}
