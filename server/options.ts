// The command reads this before it starts the checker, so it loads no more than the limits.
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
}

/** A fault in how tightspec was asked, as opposed to one in the problem. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** The values that a setting takes. The fields mean what they do in JSON Schema. */
export type Setting =
  | { readonly type: 'string'; readonly enum: readonly string[] }
  | { readonly type: 'integer'; readonly minimum: number; readonly maximum: number }
  | { readonly type: 'number'; readonly exclusiveMinimum: number; readonly maximum: number };

/** Node's timers fire at once when set past 2³¹ ms, which is a little over this. */
const SECONDS = { type: 'number', exclusiveMinimum: 0, maximum: 2_000_000 } as const;

export const JOB_OPTIONS = {
  engine: { type: 'string', enum: ['auto', 'paper'] },
  seed: { type: 'integer', minimum: 0, maximum: 2 ** 32 - 1 },
  timeout: SECONDS,
  callTimeout: SECONDS,
  maxSize: { type: 'integer', minimum: 0, maximum: LIMITS.maxSize },
} as const satisfies Record<keyof JobOptions, Setting>;

type ValueOf<S extends Setting> = S extends { enum: readonly (infer Choice)[] } ? Choice : number;

/** Checks a value. A number may come as text, as it does from a flag or a query string. */
export function readSetting<S extends Setting>(name: string, setting: S, raw: unknown): ValueOf<S> {
  const isNumeral = typeof raw === 'string' && /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(raw);
  const value = isNumeral && setting.type !== 'string' ? Number(raw) : raw;
  if (allows(setting, value)) return value as ValueOf<S>;
  throw new UsageError(`${name} must be ${describe(setting)}, not ${shown(raw)}`);
}

/** Checks options by name. A name may be spelled as its flag is: `max-size` for `maxSize`. */
export function readJobOptions(raw: Readonly<Record<string, unknown>>): JobOptions {
  const settings = new Map<string, Setting>(Object.entries(JOB_OPTIONS));
  const entries = Object.entries(raw).map(([given, value]) => {
    const name = given.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
    const setting = settings.get(name);
    if (setting) return [name, readSetting(`\`${given}\``, setting, value)];
    const names = [...settings.keys()].join(', ');
    throw new UsageError(`unknown option ${shown(given)}; the options are ${names}`);
  });
  return Object.fromEntries(entries);
}

/** The options under the names that `solve` gives them. `maxSize` belongs to the input instead. */
export function solveOptions({ engine, seed, timeout, callTimeout }: JobOptions) {
  return { engine, seed, timeoutSeconds: timeout, callTimeoutSeconds: callTimeout };
}

export const HOW_TO_ADD_CVC5 = 'install it (apt install cvc5) or set TIGHTSPEC_CVC5 to its path';

export function requireEngine({ engine }: JobOptions, hasCvc5: boolean): void {
  if (engine === 'paper' && !hasCvc5) {
    throw new UsageError(`the engine \`paper\` needs cvc5; ${HOW_TO_ADD_CVC5}`);
  }
}

function allows(setting: Setting, value: unknown): boolean {
  if (setting.type === 'string') return setting.enum.some((choice) => choice === value);
  if (typeof value !== 'number' || value > setting.maximum) return false;
  if (setting.type === 'number') return value > setting.exclusiveMinimum;
  return Number.isInteger(value) && value >= setting.minimum;
}

function describe(setting: Setting): string {
  switch (setting.type) {
    case 'string':
      return `one of ${setting.enum.join(', ')}`;
    case 'integer':
      return `a whole number from ${setting.minimum} to ${setting.maximum}`;
    case 'number':
      return `a number above ${setting.exclusiveMinimum} and at most ${setting.maximum}`;
  }
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  return JSON.stringify(typeof value === 'string' ? value.slice(0, 60) : value);
}
