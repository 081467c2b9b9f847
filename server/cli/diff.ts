// The command `diff`, and its report.
import { availableParallelism } from 'node:os';
import type { Comparison } from '../../language/comparison.js';
import { count } from '../../language/errors.js';
import { changeBetween, changeSince } from '../diff/change.js';
import { type DiffReport, diffOf, WHOLE_FILE } from '../diff/diff.js';
import { detailsOf, headlineOf, isBreaking, isOpen, unreachedIn } from '../diff/wording.js';
import { EnvironmentError, UsageError, unlessTrue } from '../options.js';
import { operationOf } from '../pipeline/load.js';
import { ConfigFile } from '../project/config-file.js';
import { Workers } from '../project/workers.js';
import { printable } from '../summary.js';
import { EXIT, interruption, report as reportError } from './exit.js';
import type { DiffFlags } from './flags.js';
import { annotation } from './github.js';
import { ProgressBar } from './progress-bar.js';
import { type Notice, noticeLines, tally } from './project-report.js';

/** `versions` are a revision or none, or else two files. Gives the exit status. */
export async function diff(
  versions: readonly string[],
  paths: readonly string[],
  flags: DiffFlags,
): Promise<number> {
  if (versions.length > (paths.length > 0 ? 1 : 2))
    throw new UsageError('diff takes one revision, with any paths after --, or else two files');
  if (operationOf({ source: '' }).input.run === false)
    throw new UsageError('versions are compared by running them, which TIGHTSPEC_NO_RUN forbids');
  const config = ConfigFile.find();
  const [revision = 'HEAD'] = versions;
  const change =
    versions.length === 2 ? changeBetween(versions) : await changeSince(revision, paths, config);
  const interrupted = interruption();
  const workers = new Workers(flags.concurrency ?? availableParallelism(), interrupted);
  const bar = new ProgressBar(process.stderr);
  const { given, numbers, seed, timeout: timeoutSeconds } = flags;
  const projectCalls = unlessTrue(flags.projectCalls);
  const options = { function: flags.function, given, numbers, projectCalls };
  let report: DiffReport;
  try {
    const stage = bar.stage.bind(bar);
    report = await diffOf(change, { workers, config, options, seed, timeoutSeconds, stage });
  } catch (error) {
    throw interrupted.aborted ? new EnvironmentError('interrupted') : error;
  } finally {
    bar.stop();
    await workers.close();
  }
  const { functions, faults } = report;
  const [fault] = faults;
  if (fault) reportError(fault);
  const lines = flags.json ? [JSON.stringify({ functions }, null, 2)] : diffLines(functions, flags);
  process.stdout.write(`${lines.join('\n')}\n`);
  return statusOf(report, flags);
}

export function statusOf(
  { functions, faults }: DiffReport,
  { strict }: Partial<DiffFlags>,
): number {
  if (functions.some(isBreaking)) return EXIT.refuted;
  if (faults.length > 0) return EXIT.usage;
  return strict && functions.some(isOpen) ? EXIT.partial : 0;
}

export function diffLines(functions: readonly Comparison[], flags: Partial<DiffFlags>): string[] {
  if (functions.length === 0)
    return [
      printable(
        `The change reaches ${flags.function ? `no function ${flags.function}` : 'no exported function'}.`,
      ),
    ];
  const notices = functions.map(noticeOf);
  const lines =
    flags.reporter === 'github' ? notices.map(annotation) : notices.flatMap(noticeLines);
  return functions.length > 1 ? [...lines, '', summaryOf(functions)] : lines;
}

function noticeOf(one: Comparison): Notice {
  return {
    level: isBreaking(one) ? 'error' : isOpen(one) ? 'warning' : 'notice',
    file: one.file,
    line: one.line,
    headline: `${one.function === WHOLE_FILE ? 'the file' : one.function} ${headlineOf(one)}`,
    details: detailsOf(one),
  };
}

function summaryOf(functions: readonly Comparison[]): string {
  const total = (word: string) =>
    functions.filter((one) => (one.verdict === 'same' ? one.soundness : one.verdict) === word)
      .length;
  const counts = tally({
    different: total('differs'),
    gone: total('gone'),
    'proved the same': total('proved'),
    'the same within the bounds': total('bounded'),
    'the same in tests': total('tested'),
    unchecked: total('unchecked'),
    new: total('new'),
  });
  const unreached = functions.filter((one) => unreachedIn(one).length > 0).length;
  const rest = unreached > 0 ? `; ${unreached} with changed lines that no call reached` : '';
  return `${count(functions.length, 'export')}: ${counts.join(', ')}${rest}`;
}
