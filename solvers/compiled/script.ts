// Node 20 compiles a package anew in every process. V8 can keep that work, if it is given a place.
import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { CodeCache } from './code-cache.js';

export interface CachedPackage<Exports> {
  readonly exports: Exports;
  /** Stores all that has been compiled by now, unless the package came from the cache. */
  keep(): void;
}

/** Loads a package that is one CommonJS file. */
export function requireWithCodeCache<Exports>(name: string): CachedPackage<Exports> {
  const filename = createRequire(import.meta.url).resolve(name);
  const cache = new CodeCache(filename);
  const bytes = readFileSync(filename);
  const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  const cachedData = cache.read();
  const script = new Script(`(function (module, require, __filename, __dirname) {${source}\n})`, {
    filename,
    cachedData,
  });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(filename), filename, dirname(filename));

  let isKept = cachedData !== undefined && !script.cachedDataRejected;
  const keep = (): void => {
    if (!isKept && cache.isWritable) cache.write(script.createCachedData());
    isKept = true;
  };
  return { exports: module.exports, keep };
}
