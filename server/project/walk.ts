import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { isCodePath } from '../../language/kinds.js';
import { causeOf } from '../../solvers/process/cause.js';
import { UsageError } from '../options.js';
import { bytesOf, pathFrom } from './disk.js';

const OTHER_FILE =
  /^\.|(^|\.)(test|spec)\.\w+$|\.(d|d\.\w+|test-d|bench|stories|config|min)\.\w+$/i;
const OTHER_FOLDER = /^(\..*|node_modules|tests?|__(tests?|mocks|fixtures|snapshots)__)$/;

interface Rules {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** The code below a folder, without tests, declarations, links and what git ignores. */
export function* sourcesIn(folder: string, outer = rulesAbove(folder)): Iterable<string> {
  const rules = [...rulesOf(folder), ...outer];
  for (const entry of entriesOf(folder)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (!OTHER_FOLDER.test(entry.name) && !isIgnored(path, '/', rules))
        yield* sourcesIn(path, rules);
    } else if (entry.isFile() && isSource(entry.name) && !isIgnored(path, '', rules)) yield path;
  }
}

/** By its name alone. */
export function isSource(name: string): boolean {
  return isCodePath(name) && !OTHER_FILE.test(name);
}

/** By its path from the project's folder alone. */
export function isSourcePath(path: string): boolean {
  const folders = path.split('/');
  return isSource(folders.pop() ?? '') && !folders.some((name) => OTHER_FOLDER.test(name));
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new UsageError(`cannot read ${pathFrom('.', folder)}: ${causeOf(error)}`);
  }
}

/** The nearest file that speaks of the path decides. */
function isIgnored(path: string, suffix: '' | '/', rules: readonly Rules[]): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(pathFrom(folder, path) + suffix);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function rulesOf(folder: string): Rules[] {
  const text = bytesOf(join(folder, '.gitignore'))?.toString();
  const options = { ignorecase: false, allowRelativePaths: true };
  return text === undefined ? [] : [{ folder, patterns: ignore(options).add(text) }];
}

/** Up to the top of the repository. A folder that is asked for counts even if it is ignored. */
function rulesAbove(start: string): Rules[] {
  const rules: Rules[] = [];
  for (let folder = start; !existsSync(join(folder, '.git')) && folder !== dirname(folder); ) {
    folder = dirname(folder);
    rules.push(...rulesOf(folder));
  }
  return rules.filter((one) => !isIgnored(start, '/', [one]));
}
