import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Asker } from '../../code/reader/process.js';
import {
  BODY_BYTES,
  isCode,
  isCodePath,
  ProblemError,
  type ProblemInput,
} from '../../language/index.js';
import type { Result, SolveEvent, Verdict } from '../../language/result.js';
import type { Job, JobEvent } from '../jobs/job.js';
import { partialResult, unknownVerdict } from '../jobs/partial-result.js';
import { EnvironmentError, type JobOptions, jobOptionsIn } from '../options.js';
import { importedCode, operationOf } from '../pipeline/load.js';
import type { Backend } from './backend.js';
import { localError, withLocalPlace } from './remote-places.js';
import { Outage, Refusal, ServiceClient } from './service-client.js';

/** How long to go on asking a service that is busy or restarting. */
const TIMEOUT_MS = 60_000;
const RECONNECT_MS = 500;

/** Has a service do the work, and gives the answers and errors that a local run would. */
export class RemoteBackend implements Backend {
  private readonly client: ServiceClient;
  private readonly options: JobOptions;

  constructor(
    url: string,
    flags: JobOptions,
    readonly asker: Asker,
  ) {
    this.client = new ServiceClient(url);
    this.options = jobOptionsIn(flags);
  }

  async solve(given: ProblemInput, signal: AbortSignal, onEvent: (event: SolveEvent) => void) {
    const body = await this.bodyOf(given);
    const input = { ...given, files: body.files };
    // The request itself is not aborted, or the job might run on with nobody knowing its id.
    const post = () => this.client.post<Job>('v1/jobs', body);
    const job = await this.submit(post, input, signal);
    if (!job) return partialResult({ input, options: this.options }, 'cancelled');
    for await (const event of this.follow(job.id, signal)) {
      if (event.type === 'done') return withLocalPlace(event.data as Result, input);
      if (event.type === 'failed') throw localError(event.data, input);
      if (event.type === 'progress' || event.type === 'property' || event.type === 'tested')
        onEvent(event);
    }
    const { result, error } = await this.client.post<Job>(`v1/jobs/${job.id}/cancel`);
    if (error) throw localError(error, input);
    return withLocalPlace(result as Result, input);
  }

  async check(given: ProblemInput, property: string, signal: AbortSignal): Promise<Verdict> {
    const body = { ...(await this.bodyOf(given)), property };
    const input = { ...given, files: { ...body.files, property } };
    const post = () => this.client.post<Verdict>('v1/check', body, signal);
    const verdict = await this.submit(post, input, signal);
    return verdict ? withLocalPlace(verdict, input) : unknownVerdict(property, 'cancelled');
  }

  /** The service is not told the file's name, which may be all that tells the language. */
  private async bodyOf(input: ProblemInput) {
    const files = isCode(input) ? await this.asker.ask('gather', input) : { ...input.files };
    if (isCode(input))
      Object.assign(files, await this.asker.ask('record', operationOf(input, this.options.seed)));
    const imported = isCode(input) ? [] : Object.entries(files);
    for (const [path, text] of imported.filter(([path]) => isCodePath(path))) {
      const needed = await this.asker.ask('gather', importedCode(input, path, text));
      for (const [name, own] of Object.entries(needed))
        files[posix.join(posix.dirname(path), name)] = own;
    }
    const language = isCode(input) ? 'typescript' : this.options.language;
    const options = { ...this.options, language, vocabulary: input.vocabulary, emit: undefined };
    const body = { source: input.source, files, options };
    // A service would close the connection while the body is being written, which reads as an outage.
    const [size, most] = [Buffer.byteLength(JSON.stringify(body)), BODY_BYTES];
    if (size <= most) return body;
    const message = `${input.file} and its imports take ${Math.ceil(size / 2 ** 20)} MiB, and a service takes at most ${most / 2 ** 20}; run it without --server`;
    throw new ProblemError('limit', message);
  }

  /** Repeats only what the service has refused, so no job is made twice. Nothing, if aborted. */
  private async submit<Answer>(
    post: () => Promise<Answer>,
    input: ProblemInput,
    signal: AbortSignal,
  ) {
    const deadline = performance.now() + TIMEOUT_MS;
    while (!signal.aborted) {
      try {
        return await post();
      } catch (error) {
        if (signal.aborted) break;
        if (!(error instanceof Refusal)) throw error;
        if (!error.retryAfter || performance.now() > deadline) throw localError(error.error, input);
        await sleep(error.retryAfter * 1000, null, { signal }).catch(() => {});
      }
    }
    return undefined;
  }

  /** Resumes after a restart of the service. Ends only when `signal` aborts. */
  private async *follow(id: string, signal: AbortSignal): AsyncIterable<JobEvent> {
    let after = '0';
    let failures = 0;
    while (!signal.aborted) {
      try {
        for await (const event of this.client.events(id, after, signal)) {
          after = event.id ?? after;
          failures = 0;
          yield { type: event.event, data: JSON.parse(event.data) } as JobEvent;
        }
      } catch (error) {
        const mayPass = error instanceof Outage || (error instanceof Refusal && error.retryAfter);
        if (!mayPass) throw error;
        if (++failures * RECONNECT_MS > TIMEOUT_MS) {
          throw new EnvironmentError(`${(error as Error).message}; the job is ${id}`);
        }
      }
      await sleep(RECONNECT_MS, null, { signal }).catch(() => {});
    }
  }
}
