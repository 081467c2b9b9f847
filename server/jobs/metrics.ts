import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { unlessAborted } from '../../solvers/abort.js';
import type { Job } from './job.js';
import type { Storage } from './storage.js';

/** A silent store must not cost a scrape all the other metrics. */
const TIMEOUT_MS = 1000;
const JOB_BUCKETS = [0.01, 0.05, 0.25, 1, 5, 30, 120, 600];
const REQUEST_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 30];

/** What one process tells Prometheus. */
export class Metrics {
  readonly registry = new Registry();
  readonly requests = new Histogram({
    name: 'tightspec_http_request_seconds',
    help: 'Time to answer a request.',
    labelNames: ['method', 'route', 'status'],
    buckets: REQUEST_BUCKETS,
    registers: [this.registry],
  });
  readonly streams = new Gauge({
    name: 'tightspec_open_streams',
    help: 'Event streams, and requests that wait for a job.',
    registers: [this.registry],
  });
  private readonly ended = new Counter({
    name: 'tightspec_jobs_ended_total',
    help: 'Jobs and checks that this process has ended.',
    labelNames: ['kind', 'state'],
    registers: [this.registry],
  });
  private readonly rerun = new Counter({
    name: 'tightspec_jobs_rerun_total',
    help: 'Those of them that had lost a worker.',
    registers: [this.registry],
  });
  private readonly seconds = new Histogram({
    name: 'tightspec_job_seconds',
    help: "Time from a job's arrival to its end.",
    buckets: JOB_BUCKETS,
    registers: [this.registry],
  });

  constructor(storage: Storage) {
    collectDefaultMetrics({ register: this.registry });
    new Gauge({
      name: 'tightspec_jobs',
      help: 'Unfinished jobs of the whole service. Absent while the store is unreachable.',
      labelNames: ['state'],
      registers: [this.registry],
      async collect() {
        const asked = storage.counts().catch(() => undefined);
        const counts = (await unlessAborted(asked, AbortSignal.timeout(TIMEOUT_MS))) ?? {};
        this.reset();
        for (const [state, count] of Object.entries<number>(counts)) this.set({ state }, count);
      },
    });
  }

  countEnd({ kind, state, createdAt, attempts }: Job): void {
    this.ended.inc({ kind, state });
    if (attempts > 1) this.rerun.inc();
    this.seconds.observe((Date.now() - Date.parse(createdAt)) / 1000);
  }
}
