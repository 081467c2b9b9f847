import { readFileSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { MALFORMED } from '../../code/frontend/program/config.js';
import type { Export } from '../../code/frontend/program/outline.js';
import { Interruption } from '../../code/reader/process.js';
import { ProblemError, quoted } from '../../language/errors.js';
import type { ProblemInput } from '../../language/index.js';
import { isCodePath } from '../../language/kinds.js';
import { decodeSource } from '../../language/reader/source.js';
import { causeOf } from '../../solvers/process/cause.js';
import { tellsOfCrash } from '../../solvers/process/ending.js';
import { EnvironmentError } from '../options.js';
import type { Cache } from './cache.js';
import type { ConfigFile } from './config-file.js';
import { hash, kindOf, pathFrom } from './disk.js';
import { printSection } from './format/print.js';
import type { Section, SnapshotSettings } from './format/snapshot.js';
import type { SnapshotFile } from './snapshot-file.js';
import type { Workers } from './workers.js';

/** What one run of `snapshot` or `verify` works with. */
export interface ProjectContext {
  readonly file: SnapshotFile;
  readonly config?: ConfigFile;
  readonly settings: SnapshotSettings;
  readonly cache: Cache;
  readonly workers: Workers;
  readonly projectCalls?: false;
  /** For each step on one function. */
  readonly timeoutSeconds: number;
  /** Starts a stage, and gives what to call after each of its items. */
  stage(name: 'files' | 'functions', total: number): () => void;
}

/** Why a file or a function got no answer. It stops nothing else. */
export interface FunctionFailure {
  /** `refused`: the code or the snapshot is to blame. `stopped`: time or memory ran out, or a process died. */
  readonly kind: 'refused' | 'stopped';
  readonly message: string;
  /** As messages name it. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** For `catch`. It throws again what is no matter of one function. */
export function failureOf(error: unknown): FunctionFailure {
  if (error instanceof Interruption) {
    const isTimeout = error.why.cause === 'cancelled';
    return { kind: 'stopped', message: isTimeout ? 'time ran out' : error.message };
  }
  // A service has told of a crash of its own.
  if (error instanceof EnvironmentError && tellsOfCrash(error.message))
    return { kind: 'stopped', message: error.message };
  if (!(error instanceof ProblemError) || error.message.startsWith(MALFORMED)) throw error;
  const { file, line, column } = error.place ?? {};
  return { kind: 'refused', message: error.message, file, line, column };
}

export function inputOf(context: ProjectContext, file: string): ProblemInput {
  const { file: snapshotFile, config, projectCalls } = context;
  try {
    const path = resolve(snapshotFile.root, file);
    const source = decodeSource(readFileSync(path));
    const [name, files] = [snapshotFile.shown(file), config?.filesFor(path)];
    return { source, file: name, files, language: 'typescript', onDisk: true, projectCalls };
  } catch (error) {
    throw new ProblemError('import', `cannot read the file: ${causeOf(error)}`);
  }
}

/** The input of a job about the target, under the directives of its section. */
export function inputFor(
  context: ProjectContext,
  { file, subject, selector, section }: Export & { file: string; section?: Section },
): ProblemInput {
  const about = subject === 'laws' ? { laws: true } : { [subject ?? 'function']: selector };
  const options = (section?.directives ?? []).map(({ keyword, text }) => [
    keyword,
    keyword === 'vocabulary' ? vocabularyFor(context.file, file, text) : text,
  ]);
  return { ...inputOf(context, file), ...about, ...Object.fromEntries(options) };
}

/** A snapshot has a path from its own folder, and an input one from that of its file. */
function vocabularyFor(snapshotFile: SnapshotFile, file: string, path: string): string {
  const [folder, words] = [dirname(file), path].map((one) => resolve(snapshotFile.root, one));
  if (kindOf(words) === 'file' && isCodePath(path))
    return pathFrom(realpathSync(folder), realpathSync(words));
  const message = `there is no TypeScript or JavaScript file ${quoted(snapshotFile.shown(path))} for its vocabulary`;
  throw new ProblemError('import', message);
}

/** All that an answer depends on, besides the code. */
export function keyOf({ settings, projectCalls }: ProjectContext, section?: Section): string {
  const lines = section ? printSection(section) : '';
  return hash(`${settings.seed} ${settings.numbers} ${projectCalls} ${lines}`);
}
