// The commands `snapshot` and `verify`. Each gives its exit status.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { tellsOfCrash } from '../../solvers/process/ending.js';
import { EnvironmentError, UsageError, unlessTrue } from '../options.js';
import { operationOf } from '../pipeline/load.js';
import { Cache } from '../project/cache.js';
import { ConfigFile } from '../project/config-file.js';
import type { ProjectContext } from '../project/context.js';
import type { Search } from '../project/discovery.js';
import type { SnapshotSettings } from '../project/format/snapshot.js';
import { Selection } from '../project/selection.js';
import { SnapshotFile } from '../project/snapshot-file.js';
import type { Verification } from '../project/verification.js';
import { verify as verifyProject } from '../project/verify.js';
import { Workers } from '../project/workers.js';
import { EXIT, interruption } from './exit.js';
import type { ProjectFlags, SnapshotFlags, VerifyFlags } from './flags.js';
import { annotation } from './github.js';
import { ProgressBar } from './progress-bar.js';
import { noticeLines, noticesOf, updateLines, verificationSummary } from './project-report.js';

/** Enough to keep a few machines busy, and far below a service's limit on waiting jobs. */
const REMOTE_JOBS = 16;

export async function snapshot(paths: readonly string[], flags: SnapshotFlags): Promise<number> {
  const file = new SnapshotFile(flags.file);
  file.requireWritable();
  const stored = file.snapshot;
  const selection =
    selectionOf(file, paths) ??
    (stored
      ? new Selection(file.root, [...stored.paths, ...stored.sections.map((one) => one.file)])
      : Selection.typed(file.root, ['.'], []));
  file.requireSole(() => selection.files());
  const settings = {
    seed: flags.seed ?? stored?.settings.seed ?? 0,
    numbers: flags.numbers ?? stored?.settings.numbers,
  };
  const isFresh =
    flags.fresh === true || (stored !== undefined && settings.numbers !== stored.settings.numbers);
  const { update } = await import('../project/update.js');
  const { snapshot, report } = await inContext(file, settings, flags, async (context) => {
    const width = flags.concurrency ?? (flags.server ? REMOTE_JOBS : context.workers.size);
    return update(context, selection, { search: await searchFor(context, flags), isFresh, width });
  });
  if (snapshot.sections.length === 0 && report.skipped.length === 0 && !stored) {
    throw new UsageError(`found no exported function in ${paths.join(', ') || 'this folder'}`);
  }
  if (snapshot.sections.length + snapshot.paths.length === 0 && report.removed.length > 0) {
    throw new UsageError(
      `none of the code in ${file.name} was found, so it stays as it is; name the new place with \`tightspec snapshot PATH\`, or delete the file`,
    );
  }
  const isWritten = file.write(snapshot);
  print(
    flags.json
      ? [JSON.stringify({ ...report, written: isWritten }, null, 2)]
      : updateLines(report, file.name, isWritten),
  );
  return report.skipped.some(({ message }) => tellsOfCrash(message)) ? EXIT.failure : 0;
}

export async function verify(paths: readonly string[], flags: VerifyFlags): Promise<number> {
  const file = new SnapshotFile(flags.file);
  const stored = file.snapshot;
  if (!stored)
    throw new UsageError(
      `there is no snapshot in ${file.name}; make one with \`tightspec snapshot PATH\``,
    );
  const selection = selectionOf(file, paths);
  const report = await inContext(file, stored.settings, flags, (context) =>
    verifyProject(context, stored, selection),
  );
  const notices = noticesOf(report, flags.strict).flatMap((one) =>
    flags.reporter === 'github' ? annotation(one) : noticeLines(one),
  );
  print(
    flags.json
      ? [JSON.stringify(report, null, 2)]
      : [...notices, ...(notices.length > 0 ? [''] : []), ...verificationSummary(report)],
  );
  const status = statusOf(report, flags);
  // A hook may name just the file that was added. If stored code is missing, it has rather moved there.
  const isOnlyNew =
    selection &&
    report.new.length > 0 &&
    stored.sections.every((one) => existsSync(resolve(file.root, one.file)));
  if (report.stats.held > 0 || isOnlyNew || (status !== 0 && status !== EXIT.partial))
    return status;
  throw new UsageError(
    `nothing was checked: ${file.name} has no line for ${paths.join(', ') || 'any function'}`,
  );
}

function statusOf(report: Verification, { strict }: VerifyFlags): number {
  const { broken, gone, unchecked, skipped, unproved } = report;
  if (broken.length + gone.length > 0) return EXIT.refuted;
  if (unchecked.some(({ kind }) => kind === 'refused')) return EXIT.usage;
  if (unchecked.length > 0) return EXIT.failure;
  return strict && skipped.length + unproved.length > 0 ? EXIT.partial : 0;
}

function selectionOf(
  { root, snapshot }: SnapshotFile,
  paths: readonly string[],
): Selection | undefined {
  const known = snapshot?.sections.map(({ file }) => file) ?? [];
  return paths.length > 0 ? Selection.typed(root, paths, known) : undefined;
}

async function searchFor(
  context: ProjectContext,
  { server, timeout }: SnapshotFlags,
): Promise<Search> {
  if (!server) return (await import('../project/discovery.js')).localSearch(context);
  const { RemoteBackend } = await import('./remote.js');
  const { settings, projectCalls, workers } = context;
  return (input) => {
    const { function: name, class: owner, laws, given } = input;
    const options = {
      ...settings,
      timeout,
      projectCalls,
      function: name,
      class: owner,
      laws,
      given,
    };
    return new RemoteBackend(server, options, workers.asker).solve(input, workers.signal, () => {});
  };
}

/** However the work ends, nothing is left running, and what it has learned is kept. */
async function inContext<Done>(
  file: SnapshotFile,
  settings: SnapshotSettings,
  flags: ProjectFlags & { readonly server?: string },
  work: (context: ProjectContext) => Promise<Done>,
): Promise<Done> {
  if (operationOf({ source: '' }).input.run === false) {
    throw new UsageError(
      'a snapshot is made and verified by running the code, which TIGHTSPEC_NO_RUN forbids',
    );
  }
  const config = ConfigFile.find(file.home);
  const cores = availableParallelism();
  const { concurrency = cores } = flags;
  const interrupted = interruption();
  const workers = new Workers(
    flags.server ? Math.min(concurrency, cores) : concurrency,
    interrupted,
  );
  const cache = new Cache(file, flags.cache, config);
  const bar = new ProgressBar(process.stderr);
  try {
    return await work({
      file,
      config,
      settings,
      cache,
      workers,
      projectCalls: unlessTrue(flags.projectCalls),
      timeoutSeconds: flags.timeout,
      stage: (name, total) => bar.stage(name, total),
    });
  } catch (error) {
    throw interrupted.aborted
      ? new EnvironmentError(`interrupted; ${file.name} stays as it was`)
      : error;
  } finally {
    bar.stop();
    cache.save();
    await workers.close();
  }
}

function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.join('\n')}\n`);
}
