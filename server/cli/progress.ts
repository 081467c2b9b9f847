import type { WriteStream } from 'node:tty';
import { count } from '../../language/index.js';
import type { Progress } from '../result.js';

const STEPS: Readonly<Record<string, string>> = {
  synthesize: 'synthesizing',
  checkSoundness: 'checking soundness',
  checkPrecision: 'checking precision',
  findExample: 'looking for an example',
};

const REDRAW_MS = 100;
const FIRST_LINE_MS = 2000;
const LONGEST_GAP_MS = 60_000;

/** Live progress: one rewritten line on a terminal, and ever rarer lines in a file or a pipe. */
export class ProgressDisplay {
  private latest: Omit<Progress, 'seconds'> = { step: 'starting', calls: 0, properties: 0 };
  private readonly startedAt = Date.now();
  private readonly isTerminal: boolean;
  private isDrawn = false;
  private timer: NodeJS.Timeout;

  constructor(private readonly stream: WriteStream) {
    this.isTerminal = stream.isTTY && process.env.TERM !== 'dumb';
    // The clock is our own, because a long solver call sends no events.
    this.timer = this.isTerminal
      ? setInterval(() => this.redraw(), REDRAW_MS)
      : this.logAfter(FIRST_LINE_MS);
  }

  update(progress: Progress): void {
    this.latest = progress;
  }

  /** Makes way for other output. The line comes back by itself. */
  clear(): void {
    if (this.isDrawn) this.stream.write('\r\x1b[K');
    this.isDrawn = false;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.clear();
  }

  private redraw(): void {
    // A line that wraps cannot be rewritten.
    const width = (this.stream.columns || 80) - 1;
    this.stream.write(`\r${this.line().slice(0, width)}\x1b[K`);
    this.isDrawn = true;
  }

  private logAfter(gap: number): NodeJS.Timeout {
    return setTimeout(() => {
      this.stream.write(`${this.line()}\n`);
      this.timer = this.logAfter(Math.min(2 * gap, LONGEST_GAP_MS));
    }, gap);
  }

  private line(): string {
    const { step, calls, properties } = this.latest;
    const seconds = ((Date.now() - this.startedAt) / 1000).toFixed(1);
    return `[${seconds} s] ${STEPS[step] ?? step}; ${count(calls, 'call')}, ${properties} found`;
  }
}
