import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const TESTS = fileURLToPath(new URL('..', import.meta.url));

/** The test files that have the line `// @quick`, or `// @slow`. */
export function testsTagged(tag: 'quick' | 'slow'): string[] {
  return readdirSync(TESTS, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .filter((name) => readFileSync(join(TESTS, name), 'utf8').split(/\r?\n/).includes(`// @${tag}`))
    .map((name) => `test/${name.replaceAll(sep, '/')}`);
}
