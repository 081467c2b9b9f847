import { createInterface } from 'node:readline';
import { type Child, type Ending, startProcess } from '../../solvers/process.js';
import type { SolveEvent } from '../result.js';
import type { JobRequest, Outcome } from './job.js';
import type { FromRunner, ToRunner } from './runner-messages.js';

interface Listener {
  onEvent(event: SolveEvent): void;
  onOutcome(outcome: Outcome | undefined): void;
}

/** One process of a runner, from its start to its death. */
export class RunnerChild {
  /** Whether it became warm. False if it died first. */
  readonly ready: Promise<boolean>;
  readonly ended: Promise<Ending>;
  isAlive = true;
  private readonly process: Child;
  private settleReady = (_: boolean): void => {};
  private listener?: Listener;

  constructor(script: string, memoryMb: number) {
    this.ready = new Promise((resolve) => {
      this.settleReady = resolve;
    });
    this.process = startProcess(process.execPath, [script, String(memoryMb)], { memoryMb });
    createInterface({ input: this.process.stdout }).on('line', (line) => this.hear(line));
    this.ended = this.process.ended.finally(() => this.kill());
  }

  /** The job's outcome, or nothing if the process dies first. */
  async run(request: JobRequest, onEvent: Listener['onEvent']): Promise<Outcome | undefined> {
    if (!this.isAlive) return undefined;
    this.send({ type: 'run', request });
    const outcome = await new Promise<Outcome | undefined>((onOutcome) => {
      this.listener = { onEvent, onOutcome };
    });
    this.listener = undefined;
    return outcome;
  }

  residentMb(): number {
    return this.process.residentMb();
  }

  cancel(): void {
    this.send({ type: 'cancel' });
  }

  kill(): void {
    this.isAlive = false;
    this.process.stop();
    this.settleReady(false);
    this.listener?.onOutcome(undefined);
  }

  private send(message: ToRunner): void {
    this.process.stdin.write(`${JSON.stringify(message)}\n`);
  }

  private hear(line: string): void {
    const message = parseMessage(line);
    if (message?.type === 'ready') this.settleReady(true);
    else if (message?.type === 'event') this.listener?.onEvent(message.event);
    else if (message?.type === 'outcome') this.listener?.onOutcome(message.outcome);
    else this.kill();
  }
}

function parseMessage(line: string): FromRunner | undefined {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
