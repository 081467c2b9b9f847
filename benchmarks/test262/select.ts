// Finds the tests of a Test262 checkout, and leaves out by their text those that cannot be translated.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { withSlashes } from '../../language/paths.js';

/** The paths under `test/` that contain one of the filters, or all of them if there is none. */
export function testsIn(checkout: string, filters: readonly string[]): string[] {
  return readdirSync(join(checkout, 'test'), { recursive: true, encoding: 'utf8' })
    .map(withSlashes)
    .filter((path) => path.endsWith('.js') && !path.includes('_FIXTURE'))
    .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)))
    .sort();
}

/** A syntax error, a module, sloppy mode, or a part of the suite's harness that the prelude lacks. */
const UNFIT =
  /^negative:|^flags:.*\b(async|module|raw|noStrict)\b|^includes:(?! *\[compareArray\.js\])/m;

/** What the translation always refuses. It only saves time to look for these first. */
const UNTRANSLATED =
  /\bfunction\s*\*|\btry\s*\{|\basync\s|\b(eval|Function)\(|\$262|\.prototype\b|\bObject\.definePropert|\b(Symbol|Proxy|Reflect|Promise|Date|Temporal|Intl|Atomics|DataView|\w*ArrayBuffer)[.(]/;

/** The code of a test, unless it is not worth trying. */
export function codeOf(source: string): string | undefined {
  const [, metadata, code] = /\/\*---(.*?)---\*\/(.*)/s.exec(source) ?? [];
  if (code === undefined || UNFIT.test(metadata) || UNTRANSLATED.test(code)) return undefined;
  return isStrictCode(code) ? code : undefined;
}

/** Some tests have syntax that is newer than Node, or that needs sloppy mode without saying so. */
function isStrictCode(code: string): boolean {
  try {
    return Boolean(new Script(`'use strict';${code}`));
  } catch {
    return false;
  }
}
