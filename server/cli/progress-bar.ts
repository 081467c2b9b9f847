import type { WriteStream } from 'node:tty';

const WIDTH = 24;
const REDRAW_MS = 200;
const LINE_MS = 10_000;

/** One rewritten line on a terminal, and a line now and then in a file or a pipe. */
export class ProgressBar {
  private state = { name: 'files', done: 0, total: 0 };
  private readonly startedAt = performance.now();
  private readonly isTerminal: boolean;
  private readonly timer: NodeJS.Timeout;
  private isDrawn = false;

  constructor(private readonly stream: WriteStream) {
    this.isTerminal = stream.isTTY && process.env.TERM !== 'dumb';
    this.timer = setInterval(() => this.draw(), this.isTerminal ? REDRAW_MS : LINE_MS);
  }

  /** Gives what to call after each of the stage's items. */
  stage(name: string, total: number): () => void {
    const state = { name, done: 0, total };
    this.state = state;
    return () => void state.done++;
  }

  stop(): void {
    clearInterval(this.timer);
    if (this.isDrawn) this.stream.write('\r\x1b[K');
  }

  private draw(): void {
    const { name, done, total } = this.state;
    const seconds = Math.round((performance.now() - this.startedAt) / 1000);
    const words = `${done} of ${total} ${name}, ${seconds} s`;
    if (!this.isTerminal) {
      this.stream.write(`${words}\n`);
      return;
    }
    const bar = '█'.repeat(Math.floor((WIDTH * done) / Math.max(1, total))).padEnd(WIDTH, '░');
    // A line that wraps cannot be rewritten.
    this.stream.write(`\r\x1b[K${`${bar} ${words}`.slice(0, (this.stream.columns || 80) - 1)}`);
    this.isDrawn = true;
  }
}
