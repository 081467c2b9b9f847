import type { JobQueue } from './queue.js';
import type { Worker } from './worker.js';

/** Feeds this process's worker, in the order of arrival. The store refills it after a restart. */
export class LocalQueue implements JobQueue {
  private readonly waiting = new Set<string>();
  private readonly running = new Map<string, Promise<unknown>>();
  private isOpen = false;

  constructor(private readonly worker: Worker) {}

  start(): void {
    this.isOpen = true;
    this.feed();
  }

  async add(ids: readonly string[]): Promise<void> {
    for (const id of ids) if (!this.running.has(id)) this.waiting.add(id);
    this.feed();
  }

  async remove(id: string): Promise<void> {
    this.waiting.delete(id);
  }

  async close(): Promise<void> {
    this.isOpen = false;
    await Promise.all(this.running.values());
  }

  private feed(): void {
    for (const id of this.waiting) {
      if (!this.isOpen || this.running.size >= this.worker.concurrency) return;
      this.waiting.delete(id);
      const run = this.worker.run(id).then(() => {
        this.running.delete(id);
        this.feed();
      });
      this.running.set(id, run);
    }
  }
}
