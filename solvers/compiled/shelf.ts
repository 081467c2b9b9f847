import { createHash } from 'node:crypto';
import {
  accessSync,
  constants,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';

const SEAL_BYTES = 20;
const MODULES = `${sep}node_modules${sep}`;

/**
 * Where V8's work on one file of a package is kept between processes. It is in the `node_modules`
 * that holds the package, so whoever can write the one could write the other.
 */
export class Shelf {
  private readonly path?: string;
  private readonly origin: string;

  /** V8's code is good only for one version of it, on one kind of processor, with the same flags. */
  constructor(file: string) {
    const { size, mtimeMs } = statSync(file);
    this.origin = `${process.version} ${size} ${mtimeMs}`;
    const at = file.lastIndexOf(MODULES);
    const name = `${basename(file)}-${cachedDataVersionTag()}`;
    if (at >= 0) this.path = join(file.slice(0, at), MODULES, '.cache', 'tightspec', name);
  }

  get isWritable(): boolean {
    return (
      this.using((path) => {
        mkdirSync(dirname(path), { recursive: true });
        accessSync(dirname(path), constants.W_OK);
        return true;
      }) === true
    );
  }

  read(): Buffer | undefined {
    const stored = this.using((path) => readFileSync(path));
    const data = stored?.subarray(SEAL_BYTES);
    return data && stored?.subarray(0, SEAL_BYTES).equals(this.sealOf(data)) ? data : undefined;
  }

  /** Other processes see the old data or the new, never a part. */
  write(data: Buffer): void {
    this.using((path) => {
      const draft = `${path}.${process.pid}`;
      mkdirSync(dirname(path), { recursive: true });
      try {
        writeFileSync(draft, Buffer.concat([this.sealOf(data), data]));
        renameSync(draft, path);
      } finally {
        rmSync(draft, { force: true });
      }
    });
  }

  /** V8 hardly looks at the source, and takes damaged data on trust. */
  private sealOf(data: Buffer): Buffer {
    return createHash('sha1').update(this.origin).update(data).digest();
  }

  private using<Result>(use: (path: string) => Result): Result | undefined {
    try {
      return this.path === undefined ? undefined : use(this.path);
    } catch {
      // Without its shelf, a package only starts more slowly.
      return undefined;
    }
  }
}
