import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const TESTS = fileURLToPath(new URL('..', import.meta.url));

/** The files of `npm run test:quick`, which have the line `// @quick`. Each takes a few seconds at most. */
export function quickTests(): string[] {
  return readdirSync(TESTS, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.test.ts'))
    .filter((name) => /^\/\/ @quick$/m.test(readFileSync(join(TESTS, name), 'utf8')))
    .map((name) => `test/${name.replaceAll(sep, '/')}`);
}
