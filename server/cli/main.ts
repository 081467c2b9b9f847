#!/usr/bin/env node
// Each command imports its own modules when it runs, because start-up is most of a run's time.
import { createRequire } from 'node:module';
import { Command, type Option } from 'commander';
import type { CheckerProcess } from '../../solvers/checker-process.js';
import { EnvironmentError } from '../options.js';
import type { Backend, ProblemFlags } from './backend.js';
import type { CheckFlags } from './check.js';
import { EXIT, report } from './exit.js';
import {
  type DiffFlags,
  diffFlags,
  lawFlags,
  problemFlags,
  type ReplayFlags,
  replayFlags,
  runFlags,
  type ServeFlags,
  type SnapshotFlags,
  serveFlags,
  snapshotFlags,
  type VerifyFlags,
  verifyFlags,
  type WorkerFlags,
  workerFlags,
} from './flags.js';

const FILE = 'a TypeScript, JavaScript, .tight or spyro file; - reads standard input';
const LIBRARIES = 'the other files of a spyro[Sketch] or Aspire problem';
const PATHS = 'files, folders and globs (default: those of the snapshot)';

const { description, version } = createRequire(import.meta.url)('#package');
const program = new Command('tightspec')
  .description(description)
  .version(version)
  .configureOutput({
    // A mistyped flag is quoted, and may hold a URL with a password.
    outputError: (text, write) =>
      write(text.replace(/^error:/, 'tightspec:').replace(/\/\/\S*@/g, '//…@')),
  })
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride();

function command(name: string, summary: string, options: readonly Option[]): Command {
  const added = program.command(name).description(summary);
  for (const option of options) added.addOption(option);
  return added;
}

/** Sets the exit status to what `use` gives. */
async function withBackend(
  file: string,
  flags: ProblemFlags,
  use: (backend: Backend) => Promise<number>,
) {
  const { CodeProcess } = await import('../../code/reader/process.js');
  const reader = new CodeProcess();
  // The compiler loads in the reader while this process loads the rest.
  if (/\.[cm]?[jt]sx?$/.test(file) && flags.language !== 'tight')
    reader.asker.ask('load').catch(() => {});
  let checker: CheckerProcess | undefined;
  try {
    if (flags.server) {
      const { RemoteBackend } = await import('./remote.js');
      process.exitCode = await use(new RemoteBackend(flags.server, flags, reader.asker));
      return;
    }
    const { startChecker } = await import('../../solvers/checker-child.js');
    // z3 starts in the checker while this process loads the rest and reads the problem.
    const child = startChecker();
    checker = new (await import('../../solvers/checker-process.js')).CheckerProcess({ child });
    const { LocalBackend } = await import('./local.js');
    process.exitCode = await use(new LocalBackend(checker, reader, flags));
  } finally {
    await Promise.all([checker?.close(), reader.close()]);
  }
}

command('run', 'solve one problem, and print its properties as they are found', runFlags())
  .argument('<file>', FILE)
  .argument('[libraries...]', LIBRARIES)
  .addHelpText(
    'after',
    '\nExit status: 0 finished, 3 partial, 2 bad input or usage, 1 anything else.',
  )
  .action((file: string, libraries: string[], flags: ProblemFlags) =>
    withBackend(file, flags, async (backend) =>
      (await import('./run.js')).run(file, { ...flags, libraries }, backend),
    ),
  );

command('check', 'prove one property of a problem, or show a counterexample', problemFlags())
  .argument('<file>', FILE)
  .argument('[libraries...]', LIBRARIES)
  .option('--laws', 'the property is a law among the exported functions')
  .requiredOption(
    '--property <term>',
    "a Bool term such as '(<= x o)'; for a function, also 'result >= x'",
  )
  .addHelpText(
    'after',
    '\nExit status: 0 proved, bounded or tested, 4 false, 3 unknown, 2 bad input or usage, 1 anything else.',
  )
  .action((file: string, libraries: string[], flags: CheckFlags) =>
    withBackend(file, flags, async (backend) =>
      (await import('./check.js')).check(file, { ...flags, libraries }, backend),
    ),
  );

command('replay', 'check a certificate with your own z3 or cvc5', replayFlags())
  .argument('<dir>', 'a folder that --certificate wrote')
  .addHelpText(
    'after',
    '\nExit status: 0 all claims hold, 4 one fails or does not match, 3 the solver gave up or there is no claim, 2 bad input or usage, 1 anything else.',
  )
  .action(async (folder: string, flags: ReplayFlags) => {
    process.exitCode = await (await import('./replay.js')).replay(folder, flags);
  });

command('laws', 'find round trips and other laws among the functions of a file', lawFlags())
  .argument('<files...>', 'TypeScript or JavaScript files')
  .addHelpText('after', '\nExit status: as for run.')
  .action((files: string[], given: ProblemFlags) => {
    const flags = { ...given, laws: true };
    return withBackend(files[0], flags, async (backend) =>
      (await import('./laws.js')).laws(files, flags, backend),
    );
  });

command('diff', 'show which functions a change makes behave differently', diffFlags())
  .usage(
    '[options] [revision] [-- paths...]\n   or: tightspec diff [options] <old file> <new file>',
  )
  .argument('[operands...]')
  .addHelpText(
    'after',
    '\nThe revision is HEAD by default.\nExit status: 0 no difference found, 4 a function differs or is gone, 3 with --strict something is unchecked or unreached, 2 bad input or usage, 1 anything else.',
  )
  .action(async (operands: string[], flags: DiffFlags) => {
    // The parser drops the `--`, which tells a path from a revision.
    const paths = words.includes('--') ? words.slice(words.indexOf('--') + 1) : [];
    const versions = operands.slice(0, operands.length - paths.length);
    process.exitCode = await (await import('./diff.js')).diff(versions, paths, flags);
  });

command('snapshot', 'record what each exported function promises', snapshotFlags())
  .argument('[paths...]', PATHS)
  .action(async (paths: string[], flags: SnapshotFlags) => {
    process.exitCode = await (await import('./project.js')).snapshot(paths, flags);
  });

command('verify', 'hold the code to its snapshot', verifyFlags())
  .argument('[paths...]', PATHS)
  .addHelpText(
    'after',
    '\nExit status: 0 all holds, 4 a property is broken or its function is gone, 2 bad input or usage, 1 anything else.',
  )
  .action(async (paths: string[], flags: VerifyFlags) => {
    process.exitCode = await (await import('./project.js')).verify(paths, flags);
  });

const serve = command('serve', 'start the HTTP service (the default command)', serveFlags())
  .addHelpText(
    'after',
    '\nWith TIGHTSPEC_TOKEN set, /v1 needs the header Authorization: Bearer TOKEN.',
  )
  .action(async (flags: ServeFlags) => (await import('./serve.js')).serve(flags));

command('worker', 'run the jobs of the services that share a Redis', workerFlags()).action(
  async (flags: WorkerFlags) => (await import('./serve.js')).work(flags),
);

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  const cause = error.code === 'EPIPE' ? 'its reader has closed it' : error.message;
  report(new EnvironmentError(`cannot write to standard output: ${cause}`));
  process.exit(EXIT.failure);
});
// Progress that nobody reads is no reason to lose a result.
process.stderr.on('error', () => {});

const words = process.argv.slice(2);
const isServe =
  words.length === 0 || serve.options.some(({ long }) => long === words[0].split('=')[0]);
try {
  await program.parseAsync(isServe ? ['serve', ...words] : words, { from: 'user' });
} catch (error) {
  process.exitCode = report(error);
}
