import { request as http, type IncomingMessage } from 'node:http';
import { request as https } from 'node:https';
import { json } from 'node:stream/consumers';
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { causeOf } from '../../solvers/process/cause.js';
import type { JobError } from '../jobs/job.js';
import { EnvironmentError, UsageError } from '../options.js';

/** Four of the service's heartbeats. */
const SILENCE_MS = 60_000;

/** The service could not be reached, or cannot answer now. Asking again may help. */
export class Outage extends EnvironmentError {}

/** An error in the API's own shape. */
export class Refusal extends EnvironmentError {
  constructor(
    readonly error: JobError,
    /** Seconds, if the service has said that the same request may succeed later. */
    readonly retryAfter?: number,
  ) {
    super(`the service answered: ${error.message}`);
  }
}

/** Speaks to a service. It does not use `fetch`, which gives up on an answer after five minutes. */
export class ServiceClient {
  private readonly base: URL;

  constructor(
    url: string,
    private readonly token = process.env.TIGHTSPEC_TOKEN?.trim(),
  ) {
    this.base = new URL(url.endsWith('/') ? url : `${url}/`);
    if (/[^ -~]/.test(token ?? '')) throw new UsageError('TIGHTSPEC_TOKEN must be printable ASCII');
  }

  async post<Answer>(path: string, body?: object, signal?: AbortSignal): Promise<Answer> {
    const headers = body && { 'content-type': 'application/json' };
    const response = await this.send('POST', path, { ...headers }, JSON.stringify(body), signal);
    return (await json(response).catch(() => this.refuseNonApi(response))) as Answer;
  }

  /** A job's events after an id, until the stream ends. */
  async *events(
    job: string,
    after: string,
    signal: AbortSignal,
  ): AsyncIterable<EventSourceMessage> {
    const path = `v1/jobs/${encodeURIComponent(job)}/events`;
    const response = await this.send('GET', path, { 'last-event-id': after }, undefined, signal);
    if (!response.headers['content-type']?.startsWith('text/event-stream'))
      this.refuseNonApi(response);
    response.setTimeout(SILENCE_MS, () => response.destroy(new Error('it has gone silent')));
    const events: EventSourceMessage[] = [];
    const parser = createParser({ onEvent: (event) => events.push(event) });
    try {
      for await (const chunk of response.setEncoding('utf8')) {
        parser.feed(chunk);
        yield* events.splice(0);
      }
    } catch (error) {
      throw this.outage(error);
    }
  }

  private async send(
    method: string,
    path: string,
    fields: Record<string, string>,
    body?: string,
    signal?: AbortSignal,
  ): Promise<IncomingMessage> {
    const headers = { ...fields, ...(this.token && { authorization: `Bearer ${this.token}` }) };
    const request = this.base.protocol === 'https:' ? https : http;
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(new URL(path, this.base), { method, headers, signal, agent: false }, resolve)
        .on('error', (error) => reject(this.outage(error)))
        .end(body);
    });
    if (Number(response.statusCode) < 300) return response;
    const { error } = ((await json(response).catch(() => null)) ?? {}) as { error?: JobError };
    if (typeof error?.message !== 'string') this.refuseNonApi(response);
    if (response.statusCode === 401) {
      throw new UsageError('the service needs its token; set TIGHTSPEC_TOKEN to the right one');
    }
    throw new Refusal(error, Number(response.headers['retry-after']) || undefined);
  }

  /** A proxy in front of a service that is restarting answers 502 or the like. */
  private refuseNonApi(response: IncomingMessage): never {
    response.destroy();
    const message = `${this.base.origin} answered with status ${response.statusCode}, and not as tightspec does`;
    throw Number(response.statusCode) >= 500 ? new Outage(message) : new EnvironmentError(message);
  }

  private outage(error: unknown): Outage {
    const cause = error instanceof AggregateError ? error.errors[0] : error;
    return new Outage(`cannot reach ${this.base.origin}: ${causeOf(cause)}`);
  }
}
