import { closeSync, fdatasync, openSync } from 'node:fs';
import { promisify } from 'node:util';
import { StorageError } from './storage.js';

const sync = promisify(fdatasync);

/** Gets a file's writes onto the disk, off the event loop. Writes that come together share a sync. */
export class FileSync {
  /** Resolves once everything that `request` has been told of is on the disk. */
  latest: Promise<void> = Promise.resolve();
  fault?: StorageError;
  private readonly descriptor: number;
  private isWaiting = false;

  constructor(private readonly path: string) {
    this.descriptor = openSync(path, 'r+');
  }

  /**
   * A sync that has begun may miss a later write, so that one waits for the next. After a failed
   * sync the kernel may have dropped the data, so every later request fails too.
   */
  request(): Promise<void> {
    if (this.isWaiting) return this.latest;
    this.isWaiting = true;
    this.latest = this.latest.then(() => {
      this.isWaiting = false;
      return sync(this.descriptor).catch(({ message }: Error) => {
        this.fault = new StorageError(`cannot sync ${this.path}: ${message}; restart the service`);
        throw this.fault;
      });
    });
    return this.latest;
  }

  async close(): Promise<void> {
    await this.latest.catch(() => {});
    closeSync(this.descriptor);
  }
}
