import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { residentMb } from '../runner/memory.js';

export interface Load {
  readonly source: string;
  readonly jobs: number;
  readonly clients: number;
  /** Each client follows its job on this many streams at once. */
  readonly streamsPerClient: number;
}

export interface Measures {
  /** Jobs that were refused, or of which some stream was not whole or did not end `best`. */
  readonly lost: number;
  readonly jobsPerSecond: number;
  /** The most that were open at once. */
  readonly streams: number;
  readonly healthP99Ms: number;
  /** After a tenth of the jobs, half of them, and all. */
  readonly apiMb: readonly number[];
  /** The same for all the service's processes, solvers included. */
  readonly allMb: readonly number[];
}

const HEALTH_GAP_MS = 20;
const JOB_PATIENCE_MS = 120_000;
const WARM_UP_JOBS = 10;

/** Clients of one service. They use `node:http`, which takes less of the shared cores than `fetch`. */
export class Crowd {
  private readonly agent = new Agent({ keepAlive: true });
  private open = 0;
  private mostOpen = 0;

  constructor(
    private readonly url: string,
    private readonly load: Load,
  ) {}

  /** `pids` are the service's own processes, the API's first. */
  async measure(pids: readonly number[]): Promise<Measures> {
    const { jobs, clients } = this.load;
    await Promise.all(Array.from({ length: WARM_UP_JOBS }, () => this.job()));
    const marks = [jobs / 10, jobs / 2, jobs].map(Math.ceil);
    const [apiMb, allMb]: number[][] = [[], []];
    let [begun, ended, lost] = [0, 0, 0];
    const client = async (): Promise<void> => {
      while (begun++ < jobs) {
        if (!(await this.job().catch(() => false))) lost++;
        if (!marks.includes(++ended)) continue;
        apiMb.push(residentMb(pids[0]).own);
        allMb.push(pids.reduce((sum, pid) => sum + residentMb(pid).family, 0));
      }
    };
    const start = performance.now();
    const waits = this.probeHealth(() => ended < jobs);
    await Promise.all(Array.from({ length: clients }, client));
    const jobsPerSecond = (1000 * jobs) / (performance.now() - start);
    const sorted = (await waits).sort((a, b) => a - b);
    this.agent.destroy();
    const healthP99Ms = sorted[Math.ceil(0.99 * sorted.length) - 1];
    return { lost, jobsPerSecond, streams: this.mostOpen, healthP99Ms, apiMb, allMb };
  }

  private async job(): Promise<boolean> {
    const response = await this.send('/v1/jobs', this.load.source);
    const { id } = JSON.parse(await text(response));
    if (response.statusCode !== 202) return false;
    const streams = Array.from({ length: this.load.streamsPerClient }, () => this.follow(id));
    return (await Promise.all(streams)).every(isWhole);
  }

  private async follow(id: string): Promise<EventSourceMessage[]> {
    const response = await this.send(`/v1/jobs/${id}/events`);
    this.mostOpen = Math.max(this.mostOpen, ++this.open);
    const events: EventSourceMessage[] = [];
    const stream = await text(response).finally(() => this.open--);
    createParser({ onEvent: (event) => events.push(event) }).feed(stream);
    return events;
  }

  /** A probe that fails counts as one that never came back. */
  private async probeHealth(isLoaded: () => boolean): Promise<number[]> {
    const waits = [];
    while (isLoaded()) {
      const start = performance.now();
      const response = await this.send('/healthz').catch(() => undefined);
      response?.resume();
      waits.push(response?.statusCode === 200 ? performance.now() - start : Infinity);
      await sleep(HEALTH_GAP_MS);
    }
    return waits;
  }

  private send(path: string, body?: string): Promise<IncomingMessage> {
    const options = {
      method: body ? 'POST' : 'GET',
      agent: this.agent,
      signal: AbortSignal.timeout(JOB_PATIENCE_MS),
    };
    return new Promise((resolve, reject) => {
      request(this.url + path, options, resolve)
        .on('error', reject)
        .end(body);
    });
  }
}

function isWhole(events: readonly EventSourceMessage[]): boolean {
  const last = events.at(-1);
  const isNumbered = events.every(({ id }, i) => id === `${i + 1}`);
  return isNumbered && last?.event === 'done' && JSON.parse(last.data).status === 'best';
}
