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

const CHECKSUM_BYTES = 20;
const MODULES = `${sep}node_modules${sep}`;

/**
 * Where V8's work on one file of a package is kept between processes. It is in the `node_modules`
 * that holds the package, so whoever can write the one could write the other.
 */
export class CodeCache {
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
    const data = stored?.subarray(CHECKSUM_BYTES);
    return data && stored?.subarray(0, CHECKSUM_BYTES).equals(this.checksumOf(data))
      ? data
      : undefined;
  }

  /** Other processes see the old data or the new, never a part. */
  write(data: Buffer): void {
    this.using((path) => {
      const temporary = `${path}.${process.pid}`;
      mkdirSync(dirname(path), { recursive: true });
      try {
        writeFileSync(temporary, Buffer.concat([this.checksumOf(data), data]));
        renameSync(temporary, path);
      } finally {
        rmSync(temporary, { force: true });
      }
    });
  }

  /** V8 hardly looks at the source, and takes damaged data on trust. */
  private checksumOf(data: Buffer): Buffer {
    return createHash('sha1').update(this.origin).update(data).digest();
  }

  private using<Result>(use: (path: string) => Result): Result | undefined {
    try {
      return this.path === undefined ? undefined : use(this.path);
    } catch {
      // Without its cache, a package only starts more slowly.
      return undefined;
    }
  }
}
