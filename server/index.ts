// The package's entry module. Everything else is private.
import { EventEmitter, on } from 'node:events';
import type { Comparison } from '../language/comparison.js';
import type { OldVersion, ProblemInput } from '../language/index.js';
import type {
  Progress,
  ReportedProperty,
  Result,
  SolveEvent,
  Verdict,
} from '../language/result.js';
import { check as checkProperty } from './check.js';
import {
  inputOptions,
  type JobOptions,
  readJobOptions,
  solveOptions,
  UsageError,
} from './options.js';
import { solve } from './solve.js';

export type {
  Comparison,
  Difference,
  DifferenceCondition,
  Remark,
} from '../language/comparison.js';
export {
  formatProblemError,
  type Place,
  ProblemError,
  type ProblemErrorCode,
} from '../language/errors.js';
export type {
  Bounds,
  Finding,
  Law,
  Obstacle,
  PartialReason,
  Progress,
  ReportedProperty,
  Result,
  Stats,
  Strength,
  TestedProperty,
  Verdict,
} from '../language/result.js';
export { StartError } from '../solvers/process/ending.js';
export { UsageError };

export interface Options extends JobOptions {
  /** The problem's name in error messages. */
  readonly file?: string;
  /** The texts that imports may name, by path. The disk is never read. */
  readonly files?: Readonly<Record<string, string>>;
  /** Stops the work. That is no error: the answer is then partial, or unknown. */
  readonly signal?: AbortSignal;
}

export interface SynthesisOptions extends Options {
  /** An old version of the code. The result then has `functions`, in place of properties. */
  readonly against?: Omit<OldVersion, 'absent'>;
  readonly onProgress?: (progress: Progress) => void;
}

/**
 * Yields each property as soon as it is best, and can be iterated once. Leaving the loop early
 * stops the search. A fault, such as a `ProblemError`, is thrown by the loop and by `result` alike.
 */
export interface Synthesis extends AsyncIterable<ReportedProperty> {
  /** Omits the properties that later ones imply. */
  readonly result: Promise<Result>;
}

/** Starts to search for the strongest specification of a problem. */
export function synthesize(source: string, options: SynthesisOptions = {}): Synthesis {
  const { onProgress, against, ...rest } = options;
  const left = new AbortController();
  const stream = new EventEmitter();
  const found = on(stream, 'property', { close: ['end'] });
  function onEvent(event: SolveEvent): void {
    if (event.type === 'property') stream.emit('property', event.data);
    else if (event.type === 'progress') onProgress?.(event.data);
  }
  async function search(): Promise<Result> {
    const { input, settings } = prepare(source, rest);
    const signal = AbortSignal.any([left.signal, ...(rest.signal ? [rest.signal] : [])]);
    if (against !== undefined && typeof against?.source !== 'string')
      throw new UsageError('`against.source` must be a string');
    return solve({ ...input, against }, { ...settings, signal, onEvent });
  }
  const result = search();
  const end = () => stream.emit('end');
  result.then(end, end);
  return {
    result,
    async *[Symbol.asyncIterator]() {
      try {
        for await (const [property] of found) yield property;
        await result;
      } finally {
        left.abort();
      }
    },
  };
}

/** Proves a Bool term over a problem's variables, or finds a positive example that it rejects. */
export async function check(
  source: string,
  property: string,
  options: Options = {},
): Promise<Verdict> {
  const { input, settings } = prepare(source, options);
  if (typeof property !== 'string') throw new UsageError('the property must be a string');
  return checkProperty(input, property, settings);
}

/** Compares each export of the source, or just `function`, with its old version. */
export async function compare(
  source: string,
  options: SynthesisOptions & Required<Pick<SynthesisOptions, 'against'>>,
): Promise<{ readonly functions: readonly Comparison[] }> {
  if (!options?.against) throw new UsageError('`against` must hold the old version');
  const { functions = [] } = await synthesize(source, options).result;
  return { functions };
}

/** Finds round trips and other laws among the exported functions. They are the result's `laws`. */
export function laws(source: string, options: Options = {}): Promise<Result> {
  return synthesize(source, { ...options, laws: true }).result;
}

function prepare(source: string, { file, files, signal, ...rest }: Options) {
  if (typeof source !== 'string') throw new UsageError('the source must be a string');
  const options = readJobOptions(rest);
  const input: ProblemInput = { source, file, files, ...inputOptions(options) };
  return { input, settings: { ...solveOptions(options), signal } };
}
