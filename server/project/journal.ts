import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bytesOf, hash, writeAtomically } from './disk.js';

/**
 * An append-only log in a folder that git ignores. A line's checksum covers the lines before it, so
 * one that is torn, damaged, or from another run at the same time is passed over.
 */
export class Journal<Entry> {
  /** Those that were there at the start. */
  readonly entries: Entry[] = [];
  private checksum: string;
  /** The file's one line, as long as that is all that it has. */
  private whole?: string;

  /** What was written under another `salt` is not read. */
  constructor(
    private readonly path: string,
    private readonly salt: string,
  ) {
    this.checksum = salt;
    this.whole = `${bytesOf(path) ?? ''}`;
    for (const line of this.whole.split('\n')) {
      const body = line.slice(line.indexOf(' ') + 1);
      if (line !== lineOf(this.checksum, body)) continue;
      this.checksum = line.slice(0, -body.length - 1);
      this.entries.push(JSON.parse(body));
    }
  }

  append(entry: Entry): void {
    const line = lineOf(this.checksum, JSON.stringify(entry));
    this.checksum = line.slice(0, line.indexOf(' '));
    this.write(() => appendFileSync(this.path, `\n${line}`));
    this.whole = undefined;
  }

  /** Puts one entry in the place of all. Nothing may be appended afterwards. */
  compact(entry: Entry): void {
    const line = lineOf(this.salt, JSON.stringify(entry));
    if (line !== this.whole) this.write(() => writeAtomically(this.path, line));
  }

  private write(action: () => void): void {
    try {
      if (this.whole !== undefined) {
        mkdirSync(dirname(this.path), { recursive: true });
        writeFileSync(join(dirname(this.path), '.gitignore'), '*\n');
      }
      action();
    } catch {
      // A checkout that cannot be written can still be verified.
    }
  }
}

function lineOf(before: string, body: string): string {
  return `${hash(`${before} ${body}`)} ${body}`;
}
