// Compares each export that a change can reach.
import { posix } from 'node:path';
import { DISK } from '../../code/frontend/program/files.js';
import type { Change, DefinitionSite, Impact, ReachedExport } from '../../code/impact/impact.js';
import { byCodeUnits } from '../../language/collections.js';
import type { Comparison } from '../../language/comparison.js';
import { ProblemError } from '../../language/errors.js';
import type { OldVersion, ProblemInput } from '../../language/index.js';
import { withSlashes } from '../../language/paths.js';
import type { ConfigFile } from '../project/config-file.js';
import { failureOf, type ProjectContext } from '../project/context.js';
import { pathFrom } from '../project/disk.js';
import type { ChangeToCompare } from './change.js';

export interface DiffContext extends Pick<ProjectContext, 'workers' | 'timeoutSeconds' | 'stage'> {
  readonly config?: ConfigFile;
  readonly options: Pick<ProblemInput, 'function' | 'given' | 'numbers' | 'projectCalls'>;
  readonly seed?: number;
}

export interface DiffReport {
  /** By file and line. */
  readonly functions: readonly Comparison[];
  /** The faults of syntax, each of which has left something `unchecked`. */
  readonly faults: readonly ProblemError[];
}

/** In place of a function's name, for a file that cannot be read. */
export const WHOLE_FILE = '*';

const UNCHECKED = {
  object:
    'it is an object that holds functions, and only exported functions and classes are compared',
  unknown: 'it is not known to be a function',
};

export async function diffOf(change: ChangeToCompare, context: DiffContext): Promise<DiffReport> {
  const { workers, config, options } = context;
  const { exports, faults: unparsed } = await impactOf(change, context);
  const wanted = exports.filter(
    ({ path, exportedAs, before, after }) =>
      !config?.excludes(path, exportedAs, (after ?? before)?.name ?? exportedAs),
  );
  const faults = unparsed.map(({ code, message, place, isOld }) => {
    const shown = place && { ...place, file: pathFrom('.', place.file) };
    return new ProblemError(code, isOld ? `in the old version, ${message}` : message, shown);
  });
  const unread = [
    ...change.unread.map(({ path, reason }) => wholeFile(pathFrom('.', path), 1, reason)),
    ...faults.map(({ place, message }) =>
      wholeFile(place?.file ?? '', place?.line ?? 1, `it does not parse: ${message}`),
    ),
  ];
  const tick = context.stage('functions', wanted.length);
  const misfits: ProblemError[] = [];
  const compared = await workers.map(wanted, async (one) => {
    try {
      return await comparisonOf(one, change, context);
    } catch (error) {
      const { message, file, line } = failureOf(error);
      const isOfGiven = file === 'given';
      if (error instanceof ProblemError)
        (error.code === 'syntax' && !isOfGiven ? faults : misfits).push(error);
      const reason = file && !isOfGiven ? `${file}:${line}: ${message}` : message;
      return { ...siteOf(one), verdict: 'unchecked', reason } as const;
    } finally {
      tick();
    }
  });
  // A condition may name the parameters of only some of the functions.
  const isAnswered = compared.some(({ verdict }) => verdict === 'same' || verdict === 'differs');
  if (options.given !== undefined && !isAnswered && misfits.length > 0) throw misfits[0];
  const functions = [...compared, ...unread];
  return {
    functions: functions.sort((a, b) => byCodeUnits(a.file, b.file) || a.line - b.line),
    faults,
  };
}

function wholeFile(file: string, line: number, reason: string): Comparison {
  return { file, line, function: WHOLE_FILE, verdict: 'unchecked', reason };
}

async function impactOf(
  change: Change,
  { workers, config, options, stage }: DiffContext,
): Promise<Impact> {
  stage('files', Object.keys(change.overlay).length);
  const isEmpty = Object.keys(change.overlay).length === 0 && change.oldFile === undefined;
  if (isEmpty && options.function === undefined) return { exports: [], faults: [] };
  const settings = { config: config && withSlashes(config.path), function: options.function };
  return workers.asker.ask('impact', { ...change, ...settings });
}

async function comparisonOf(
  reached: ReachedExport,
  { overlay }: Change,
  { workers, config, options, seed, timeoutSeconds }: DiffContext,
): Promise<Comparison> {
  const { kind, before, after } = reached;
  const site = siteOf(reached);
  if (!before || !after) return { ...site, verdict: after ? 'new' : 'gone' };
  if (kind !== 'function' && kind !== 'class')
    return { ...site, verdict: 'unchecked', reason: UNCHECKED[kind] };
  const member = /\..*/.exec(options.function ?? '')?.[0] ?? '';
  const input = {
    ...options,
    ...versionAt({ ...after, name: after.name + member }, {}, config),
    against: versionAt({ ...before, name: before.name + member }, overlay, config),
    language: 'typescript' as const,
    onDisk: true,
  };
  const { compare } = await import('../compare.js');
  const comparison = await workers.use(({ reader, checker }) =>
    compare(input, { reader, checker, seed, timeoutSeconds, signal: workers.signal }),
  );
  return { ...comparison, ...site, function: site.function + member };
}

function versionAt(
  { path, name }: DefinitionSite,
  overlay: Change['overlay'],
  config?: ConfigFile,
): OldVersion {
  const folder = posix.dirname(path);
  const others = Object.entries(overlay).map(([one, text]) => ({
    at: pathFrom(folder, one),
    text,
  }));
  const texts = others.flatMap(({ at, text }) => (text === null ? [] : [[at, text]]));
  return {
    source: overlay[path] ?? DISK.read(path) ?? '',
    file: pathFrom('.', path),
    function: name,
    files: {
      ...Object.fromEntries(texts),
      ...(config && { [pathFrom(folder, config.path)]: config.text }),
    },
    absent: others.flatMap(({ at, text }) => (text === null ? [at] : [])),
  };
}

/** An export that a file no longer passes on is missed there, and not where it is declared. */
function siteOf({ path, exportedAs, before, after }: ReachedExport) {
  const site = (after ?? before) as DefinitionSite;
  const name = exportedAs === 'default' && (after || site.path === path) ? site.name : exportedAs;
  if (!after && site.path !== path) return { file: pathFrom('.', path), line: 1, function: name };
  return { file: pathFrom('.', site.path), line: site.line, function: name };
}
