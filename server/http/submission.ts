import type { Choices } from '../../code/frontend/program/outline.js';
import type { OldVersion } from '../../language/index.js';
import type { Job, JobRequest } from '../jobs/job.js';
import type { JobService } from '../jobs/service.js';
import { inputOptions, type JobOptions, requireEngine } from '../options.js';
import { HttpError } from './errors.js';
import { ProblemCheck } from './problem-check.js';

/** A valid body of `POST /v1/jobs` or `POST /v1/check`. */
export interface Submission {
  readonly source: string;
  readonly files?: Readonly<Record<string, string>>;
  readonly options?: JobOptions & { readonly against?: OldVersion };
  readonly property?: string;
}

export interface AdmissionLimits {
  readonly maxQueued: number;
  /** Seconds: the default of a job's `timeout`, and its most. */
  readonly maxTimeout: number;
  /** With `false`, no job may run code, on whichever worker it lands. */
  readonly run?: boolean;
}

/** The way from a request to a stored job, which is the same for a search and a check. */
export class Admission {
  private readonly problems = new ProblemCheck();

  constructor(
    private readonly service: JobService,
    private readonly limits: AdmissionLimits,
    private readonly hasCvc5: boolean,
  ) {}

  /** Options in the body override those in the query string. */
  async admit(body: Submission, query: JobOptions): Promise<Job> {
    const { maxQueued, maxTimeout } = this.limits;
    const { source, files = {}, property } = body;
    const { against, ...asked } = { ...query, ...body.options };
    const options = {
      ...asked,
      timeout: Math.min(asked.timeout ?? maxTimeout, maxTimeout),
      ...(this.limits.run === false && { run: false }),
    };
    requireEngine(options, this.hasCvc5);
    const request: JobRequest = {
      input: { source, files, against, ...inputOptions(options) },
      options,
      property,
    };
    // A bad problem is refused now, not as a failed job.
    await this.problems.check(request);
    requireServing(this.service);
    const job = await this.service.submit(request, maxQueued);
    if (job) return job;
    throw new HttpError('queue-full', `the queue is at its limit of ${maxQueued}; try again`);
  }

  /** Reads the code, and runs none of it. */
  async functionsIn({ source, files = {} }: Submission): Promise<Choices> {
    const input = { source, files, language: 'typescript' } as const;
    return JSON.parse(`${await this.problems.check({ input, options: {}, form: 'functions' })}`);
  }

  close(): Promise<void> {
    return this.problems.close();
  }
}

/** The submission that makes the same job again. */
export function submissionOf({ input, options }: JobRequest): Submission {
  const { source, files = {}, against } = input;
  return { source, files, options: { ...options, ...(against && { against }) } };
}

export function requireServing(service: JobService): void {
  if (service.isDraining) throw new HttpError('unavailable', 'the service is stopping; try again');
}
