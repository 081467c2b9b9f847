// The command reads this before it starts the checker, so it loads no more than the limits.
import type { EmitForm, Goal, ProblemInput } from '../language/index.js';
import { LIMITS } from '../language/limits.js';
import type { Engine } from '../solvers/solver.js';

/** What a user may set for one job, on the command line and over HTTP alike. */
export interface JobOptions {
  readonly engine?: Engine;
  readonly seed?: number;
  /** Seconds for the whole job. */
  readonly timeout?: number;
  /** Seconds for one call of a primitive. */
  readonly callTimeout?: number;
  readonly maxSize?: number;
  /** What to seek, in place of the problem's own `:goal`. */
  readonly goal?: Goal;
  /** Asks that each property be best, even where plainer ones are exact together. */
  readonly eachBest?: boolean;
  readonly language?: ProblemInput['language'];
  /** The TypeScript function to describe. */
  readonly function?: string;
  /** The class to describe, in place of a function. */
  readonly class?: string;
  /** Asks for the laws among the exported functions. A property is then one such law. */
  readonly laws?: boolean;
  /** For code: `throws`, or a property. Asks for the conditions under which a call ends so. */
  readonly when?: string;
  /** For code: a condition on the arguments. Only the calls that meet it are made, and spoken of. */
  readonly given?: string;
  /** For code: the path, as in `files`, of a file whose exported functions are the only words. */
  readonly vocabulary?: string;
  /** Where no grammar is given: how many atoms a property may join. */
  readonly disjuncts?: number;
  /** How a function's `number` arguments are read, if not as its code suggests. */
  readonly numbers?: ProblemInput['numbers'];
  /** With `false`, code is only translated. */
  readonly run?: boolean;
  /** With `false`, the calls in the project's tests, examples and other code are no inputs. */
  readonly projectCalls?: boolean;
  /** A form to write the problem or its answer in. */
  readonly emit?: EmitForm;
  /** Asks for a certificate, which another solver can check. */
  readonly certificate?: boolean;
}

/** A fault in how tightspec was asked, as opposed to one in the problem. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** A fault of the surroundings, such as a busy port. Its message says all there is to say. */
export class EnvironmentError extends Error {}

/** The values that a setting takes. The fields mean what they do in JSON Schema. */
export type Setting =
  | { readonly type: 'boolean' }
  | { readonly type: 'string'; readonly enum: readonly string[] }
  | { readonly type: 'string'; readonly minLength: number; readonly maxLength: number }
  | { readonly type: 'integer'; readonly minimum: number; readonly maximum: number }
  | { readonly type: 'number'; readonly exclusiveMinimum: number; readonly maximum: number };

/** Node's timers fire at once when set past 2³¹ ms, which is a little over this. */
export const SECONDS = { type: 'number', exclusiveMinimum: 0, maximum: 2_000_000 } as const;

/** Each row serves the flags, the library, the API's validation and `/openapi.json`. */
export const JOB_OPTIONS = {
  engine: { type: 'string', enum: ['auto', 'paper'] },
  seed: { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 },
  timeout: SECONDS,
  callTimeout: SECONDS,
  maxSize: { type: 'integer', minimum: 0, maximum: LIMITS.maxSize },
  goal: { type: 'string', enum: ['consequences', 'implicants'] },
  eachBest: { type: 'boolean' },
  language: { type: 'string', enum: ['tight', 'typescript'] },
  function: { type: 'string', minLength: 1, maxLength: 200 },
  class: { type: 'string', minLength: 1, maxLength: 200 },
  laws: { type: 'boolean' },
  when: { type: 'string', minLength: 1, maxLength: 2000 },
  given: { type: 'string', minLength: 1, maxLength: 2000 },
  vocabulary: { type: 'string', minLength: 1, maxLength: 2000 },
  disjuncts: { type: 'integer', minimum: 1, maximum: 8 },
  numbers: { type: 'string', enum: ['integer', 'real'] },
  run: { type: 'boolean' },
  projectCalls: { type: 'boolean' },
  emit: { type: 'string', enum: ['tight', 'smtlib', 'dafny', 'fast-check'] },
  certificate: { type: 'boolean' },
} as const satisfies Record<keyof JobOptions, Setting>;

type ValueOf<S extends Setting> = S extends { enum: readonly (infer Choice)[] }
  ? Choice
  : S extends { type: 'string' }
    ? string
    : number;

/** Checks a value. A number may come as text, as it does from a flag or a query string. */
export function readSetting<S extends Setting>(name: string, setting: S, raw: unknown): ValueOf<S> {
  const value = typed(setting, raw);
  if (allows(setting, value)) return value as ValueOf<S>;
  throw new UsageError(`${name} must be ${describe(setting)}, not ${shown(raw)}`);
}

/** Text as the number or truth value that a schema asks for. Anything else stays as it is. */
export function typed({ type }: { readonly type?: string }, raw: unknown): unknown {
  if (typeof raw !== 'string') return raw;
  if (type === 'boolean' && (raw === 'true' || raw === 'false')) return raw === 'true';
  const isNumeral = /^-?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(raw);
  return isNumeral && (type === 'number' || type === 'integer') ? Number(raw) : raw;
}

/** A name may be spelled as its flag is: `max-size` for `maxSize`. */
export function optionName(given: string): string {
  return given.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** Checks options by name. One that is `undefined` counts as absent. */
export function readJobOptions(raw: Readonly<Record<string, unknown>>): JobOptions {
  const settings = new Map<string, Setting>(Object.entries(JOB_OPTIONS));
  const entries = Object.entries(raw)
    .filter(([, value]) => value !== undefined)
    .map(([given, value]) => {
      const name = optionName(given);
      const setting = settings.get(name);
      if (setting) return [name, readSetting(`\`${given}\``, setting, value)];
      const names = [...settings.keys()].join(', ');
      throw new UsageError(`unknown option ${shown(given)}; the options are ${names}`);
    });
  return Object.fromEntries(entries);
}

/** The job's options among a command's flags. */
export function jobOptionsIn(flags: JobOptions): JobOptions {
  const [run, projectCalls] = [flags.run, flags.projectCalls].map(unlessTrue);
  const given = Object.entries({ ...flags, run, projectCalls });
  return Object.fromEntries(given.filter(([name]) => name in JOB_OPTIONS));
}

/** The options that say which problem a text is. */
export function inputOptions(options: JobOptions): Partial<Omit<ProblemInput, 'source'>> {
  const { maxSize, goal, language, function: name, when, given, disjuncts, numbers, run } = options;
  const projectCalls = unlessTrue(options.projectCalls);
  return {
    maxSize,
    goal,
    eachBest: options.eachBest,
    language,
    function: name,
    class: options.class,
    laws: options.laws,
    when,
    given,
    vocabulary: options.vocabulary,
    disjuncts,
    numbers,
    run,
    projectCalls,
  };
}

/** A flag such as `--no-run` reads as `true` where it is not given. */
export function unlessTrue(flag?: boolean): false | undefined {
  return flag === false ? false : undefined;
}

/** The other options, under the names that `solve` gives them. */
export function solveOptions(options: JobOptions) {
  const { engine, seed, timeout, callTimeout, emit, certificate } = options;
  return {
    engine,
    seed,
    timeoutSeconds: timeout,
    callTimeoutSeconds: callTimeout,
    emit,
    certificate,
  };
}

export const HOW_TO_ADD_CVC5 =
  'install it (on Debian: apt install cvc5) or set TIGHTSPEC_CVC5 to its path';

export function requireEngine({ engine }: JobOptions, hasCvc5: boolean): void {
  if (engine === 'paper' && !hasCvc5) {
    throw new UsageError(`the engine \`paper\` needs cvc5; ${HOW_TO_ADD_CVC5}`);
  }
}

function allows(setting: Setting, value: unknown): boolean {
  if (setting.type === 'boolean') return typeof value === 'boolean';
  if ('enum' in setting) return setting.enum.some((choice) => choice === value);
  if (setting.type === 'string') {
    const length = typeof value === 'string' ? value.length : -1;
    return length >= setting.minLength && length <= setting.maxLength;
  }
  if (typeof value !== 'number' || value > setting.maximum) return false;
  if (setting.type === 'number') return value > setting.exclusiveMinimum;
  return Number.isInteger(value) && value >= setting.minimum;
}

export function describe(setting: Setting): string {
  switch (setting.type) {
    case 'string':
      if ('enum' in setting) return `one of ${setting.enum.join(', ')}`;
      return `text of ${setting.minLength} to ${setting.maxLength} characters`;
    case 'boolean':
      return 'true or false';
    case 'integer':
      return `a whole number from ${setting.minimum} to ${setting.maximum}`;
    case 'number':
      return `a number above ${setting.exclusiveMinimum} and at most ${setting.maximum}`;
  }
}

export function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  return JSON.stringify(typeof value === 'string' ? value.slice(0, 60) : value);
}
