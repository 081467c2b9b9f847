import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isCodePath } from '../../language/kinds.js';
import { causeOf } from '../../solvers/process/cause.js';
import { UsageError } from '../options.js';
import { pathFrom } from './disk.js';
import { type IgnoreRules, ignoreRulesIn } from './ignored.js';

const OTHER_FILE =
  /^\.|(^|\.)(test|spec)\.\w+$|\.(d|d\.\w+|test-d|bench|stories|config|min)\.\w+$/i;
const OTHER_FOLDER = /^(\..*|node_modules|tests?|__(tests?|mocks|fixtures|snapshots)__)$/;

/** The code below a folder, without tests, declarations, links and what git ignores. */
export function* sourcesIn(folder: string, outer?: IgnoreRules): Iterable<string> {
  const rules = ignoreRulesIn(folder, outer);
  for (const entry of entriesOf(folder)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (!OTHER_FOLDER.test(entry.name) && !rules.ignores(path, '/'))
        yield* sourcesIn(path, rules);
    } else if (entry.isFile() && isSource(entry.name) && !rules.ignores(path, '')) yield path;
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
