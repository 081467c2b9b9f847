// Node 20 compiles a package anew in every process. V8 can keep that work, if it is given a place.
import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';

const SEAL_BYTES = 20;

export interface CachedPackage<Exports> {
  readonly exports: Exports;
  /** Stores all that has been compiled by now, unless the package came from the store. */
  keep(): void;
}

/**
 * Loads a package that is one CommonJS file. The store is in the `node_modules` that holds the
 * package, so whoever can write the one could write the other.
 */
export function requireWithCodeCache<Exports>(name: string): CachedPackage<Exports> {
  const { resolve } = createRequire(import.meta.url);
  const filename = resolve(name);
  const modules = dirname(dirname(resolve(`${name}/package.json`)));
  const store = join(modules, '.cache', 'tightspec', `${name}-${cachedDataVersionTag()}`);
  // V8 looks only at the length of the source, and takes damaged data on trust.
  const { size, mtimeMs } = statSync(filename);
  const sealOf = (data: Buffer): Buffer =>
    createHash('sha1').update(`${process.version} ${size} ${mtimeMs}`).update(data).digest();

  const bytes = readFileSync(filename);
  const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  const cachedData = unsealed(store, sealOf);
  const script = new Script(`(function (module, require, __filename, __dirname) {${source}\n})`, {
    filename,
    cachedData,
  });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(filename), filename, dirname(filename));

  let isKept = cachedData !== undefined && !script.cachedDataRejected;
  const keep = (): void => {
    if (isKept) return;
    isKept = true;
    writeIfAllowed(store, () => {
      const data = script.createCachedData();
      return Buffer.concat([sealOf(data), data]);
    });
  };
  return { exports: module.exports, keep };
}

function unsealed(store: string, sealOf: (data: Buffer) => Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(store);
    const data = stored.subarray(SEAL_BYTES);
    return sealOf(data).equals(stored.subarray(0, SEAL_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

function writeIfAllowed(store: string, content: () => Buffer): void {
  const draft = `${store}.${process.pid}`;
  try {
    mkdirSync(dirname(store), { recursive: true });
    try {
      writeFileSync(draft, content());
      renameSync(draft, store);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // An installation that cannot be written only starts more slowly.
  }
}
