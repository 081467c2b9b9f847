import type { WriteStream } from 'node:tty';
import { count } from '../../language/index.js';
import type { Progress } from '../../language/result.js';

const STEPS: Readonly<Record<string, string>> = {
  synthesize: 'synthesizing',
  checkSoundness: 'checking soundness',
  checkPrecision: 'checking precision',
  findExample: 'looking for an example',
  trySamples: 'trying samples',
  prove: 'proving',
  runCode: 'studying the code',
};

const REDRAW_MS = 100;
const FIRST_LINE_MS = 2000;
const LONGEST_GAP_MS = 60_000;

/** Live progress: a few rewritten lines on a terminal, and ever rarer lines in a file or a pipe. */
export class ProgressDisplay {
  private latest: Omit<Progress, 'seconds'> = { step: 'starting', calls: 0, properties: 0 };
  private readonly startedAt = Date.now();
  readonly isTerminal: boolean;
  /** What has been found so far. Some of it may yet give way to something stronger. */
  private readonly found: string[] = [];
  private drawnLines = 0;
  private timer: NodeJS.Timeout;

  /** Unless `isCounted`, the line says only what is being done. */
  constructor(
    private readonly stream: WriteStream,
    private readonly isCounted = true,
  ) {
    this.isTerminal = stream.isTTY && process.env.TERM !== 'dumb';
    // The clock is our own, because a long solver call sends no events.
    this.timer = this.isTerminal
      ? setInterval(() => this.redraw(), REDRAW_MS)
      : this.logAfter(FIRST_LINE_MS);
  }

  update(progress: Progress): void {
    this.latest = progress;
  }

  /** Keeps a line above the progress, until the work is over. */
  show(line: string): void {
    this.found.push(line);
  }

  /** Makes way for other output. The line comes back by itself. */
  clear(): void {
    if (this.drawnLines > 0) this.stream.write(this.erasure());
    this.drawnLines = 0;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.clear();
  }

  private redraw(): void {
    // A line that wraps cannot be rewritten.
    const width = (this.stream.columns || 80) - 1;
    const room = Math.max(1, (this.stream.rows || 24) - 2);
    const lines = [...this.found.slice(-room), this.line()].map((line) => line.slice(0, width));
    this.stream.write(`${this.erasure()}${lines.join('\n')}`);
    this.drawnLines = lines.length;
  }

  private erasure(): string {
    return `\r\x1b[K${'\x1b[A\x1b[K'.repeat(Math.max(0, this.drawnLines - 1))}`;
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
    const counts = this.isCounted ? `; ${count(calls, 'call')}, ${properties} found` : '';
    return `[${seconds} s] ${STEPS[step] ?? 'starting'}${counts}`;
  }
}
