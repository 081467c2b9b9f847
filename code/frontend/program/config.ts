// A project's `tightspec.config.json`. The command reads it too, so this must not load the compiler.
import { ProblemError, quoted } from '../../../language/index.js';
import { pathBeside } from '../../../language/paths.js';
import { Source } from '../../../language/reader/source.js';
import { didYouMean } from '../../../language/smtlib/hints.js';

export const CONFIG_NAME = 'tightspec.config.json';

/** How a message starts that blames a `tsconfig.json` or a `package.json`, and so no one function. */
export const MALFORMED = 'these settings are malformed: ';

export interface ProjectConfig {
  /** Globs of files, and `FILE#NAME` for one export, from the config's folder. */
  readonly exclude: readonly string[];
  /** Whether `snapshot` adds examples to a contract that lets a mutant through. */
  readonly examples: boolean;
  readonly env: Readonly<Record<string, string>>;
  /** Each module's name, with the whole path of the file that stands in for it. */
  readonly alias: ReadonlyMap<string, string>;
  /** Whole paths. */
  readonly setup: readonly string[];
}

export const NO_CONFIG: ProjectConfig = {
  exclude: [],
  env: {},
  alias: new Map(),
  setup: [],
  examples: true,
};

const KEYS = Object.keys(NO_CONFIG);

interface ConfigFile {
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  readonly text: string;
}

/** Throws a `ProblemError` at the first fault. `exists` is asked about each file that it names. */
export function parseConfig(file: ConfigFile, exists: (path: string) => boolean): ProjectConfig {
  const source = new Source(file.name, file.text);
  const json = jsonIn(source);

  /** Points at the last of the keys and values, each of which follows the one before. */
  function fail(message: string, ...steps: unknown[]): never {
    const next = (at: number, step: unknown) =>
      Math.max(at, source.text.indexOf(JSON.stringify(step), at));
    throw new ProblemError('syntax', message, source.placeOf(steps.reduce(next, 0)));
  }

  if (!isRecord(json)) fail(`the settings must be an object, with the keys ${KEYS.join(', ')}`);
  for (const key of Object.keys(json).filter((one) => ![...KEYS, '$schema'].includes(one))) {
    const hint = didYouMean(key, KEYS) || `; the keys are ${KEYS.join(', ')}`;
    fail(`unknown key ${quoted(key)}${hint}`, key);
  }

  const listAt = (key: string, example: string): string[] => {
    const { [key]: list = [] } = json;
    if (Array.isArray(list) && list.every((one) => typeof one === 'string' && one.trim() !== ''))
      return list;
    return fail(`${quoted(key)} must be a list of paths, as in ["${example}"]`, key);
  };
  const entriesAt = (key: string, example: string): [string, string][] => {
    const { [key]: record = {} } = json;
    if (!isRecord(record)) fail(`${quoted(key)} must be an object, as in { ${example} }`, key);
    return Object.entries(record).map(([name, value]) =>
      typeof value === 'string'
        ? [name, value]
        : fail(`${quoted(name)} in ${quoted(key)} must be a string, as in ${example}`, key, name),
    );
  };
  const fileAt = (key: string, written: string): string => {
    const path = pathBeside(file.path, written);
    if (!exists(path))
      fail(`${quoted(key)} names ${quoted(written)}, which is no file`, key, written);
    if (/\.([cm]?[jt]s|[jt]sx)$/.test(path) && !/\.d\.[cm]?ts$/.test(path)) return path;
    if (key === 'alias' && path.endsWith('.json')) return path;
    return fail(`${quoted(key)} names ${quoted(written)}, which is no code`, key, written);
  };

  const exclude = listAt('exclude', 'src/generated/**", "src/io.ts#save');
  for (const one of exclude.filter((pattern) => /^[!#]|#$/.test(pattern)))
    fail(`${quoted(one)} is neither a glob of files nor FILE#NAME`, 'exclude', one);
  const aliases = entriesAt('alias', '"pg": "test/fake-pg.ts"');
  const { examples = true } = json;
  if (typeof examples !== 'boolean') fail('`examples` must be true or false', 'examples');
  return {
    exclude,
    examples,
    env: Object.fromEntries(entriesAt('env', '"PORT": "3000"')),
    alias: new Map(aliases.map(([name, path]) => [name, fileAt('alias', path)])),
    setup: listAt('setup', 'test/setup.ts').map((path) => fileAt('setup', path)),
  };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function jsonIn(source: Source): unknown {
  const { text } = source;
  const faultIn = (length: number): string | undefined => {
    try {
      return void JSON.parse(text.slice(0, length));
    } catch (error) {
      return (error as Error).message;
    }
  };
  if (faultIn(text.length) === undefined) return JSON.parse(text);
  // Not every message has a position, so this bisects for the longest start that could go on.
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    const mayGoOn = new RegExp(`^$|end of JSON input|position ${middle}\\b`);
    if (mayGoOn.test(faultIn(middle) ?? '')) good = middle;
    else bad = middle;
  }
  const found = good < text.length ? quoted([...text.slice(good)][0]) : 'end of the file';
  throw new ProblemError('syntax', `this is not JSON: unexpected ${found}`, source.placeOf(good));
}
