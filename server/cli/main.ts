#!/usr/bin/env node
// Each command imports its own modules when it runs, because start-up is most of a run's time.
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { JOB_OPTIONS, readSetting, type Setting } from '../options.js';
import { EXIT, Failure, report } from './exit.js';
import type { RunFlags } from './run.js';
import type { ServeFlags } from './serve.js';

const PORT = { type: 'integer', minimum: 0, maximum: 65535 } as const;
const CONCURRENCY = { type: 'integer', minimum: 1, maximum: 1024 } as const;
const LOG_LEVEL = { type: 'string', enum: ['debug', 'info', 'warn', 'error', 'silent'] } as const;

function flag(flags: string, description: string, setting: Setting): Option {
  const option = new Option(flags, description);
  return option.argParser((text) => {
    const isFromVariable = option.envVar && process.env[option.envVar] === text;
    return readSetting(`${isFromVariable ? option.envVar : option.long}`, setting, text);
  });
}

function withVariable(option: Option): Option {
  const name = `TIGHTSPEC_${option.name().toUpperCase().replaceAll('-', '_')}`;
  // An empty variable is an unset one. An empty host would otherwise mean every address.
  if (process.env[name] === '') delete process.env[name];
  return option.env(name);
}

const { description, version } = createRequire(import.meta.url)('#package');
const program = new Command('tightspec')
  .description(description)
  .version(version)
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'tightspec:')) })
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride();

program
  .command('run')
  .description('solve one problem, and print its properties as they are found')
  .argument('<file>', 'a .tight or spyro[SMT] file; - reads standard input')
  .option('--json', 'print the result as JSON, and nothing else, on standard output')
  .addOption(flag('--timeout <seconds>', 'stop with a partial result', JOB_OPTIONS.timeout))
  .addOption(
    flag('--call-timeout <seconds>', 'limit one solver call (300)', JOB_OPTIONS.callTimeout),
  )
  .addOption(flag('--engine <name>', 'auto, or paper, which needs cvc5', JOB_OPTIONS.engine))
  .addOption(flag('--seed <n>', 'the seed of all random choices', JOB_OPTIONS.seed))
  .addOption(flag('--max-size <n>', 'the bound on inputs of a recursive sort', JOB_OPTIONS.maxSize))
  .option('--dump-queries <dir>', 'write each solver query to a file in this folder')
  .addHelpText('after', '\nExit status: 0 best, 3 partial, 2 bad input or usage, 1 anything else.')
  .action(async (file: string, flags: RunFlags) => {
    const { CheckerChild } = await import('../../solvers/checker-child.js');
    // z3 starts in the checker while this process loads the rest and reads the problem.
    const child = new CheckerChild();
    const { CheckerProcess } = await import('../../solvers/checker-process.js');
    const checker = new CheckerProcess({ child });
    try {
      const { run } = await import('./run.js');
      process.exitCode = await run(file, flags, checker);
    } finally {
      await checker.close();
    }
  });

const serve = program
  .command('serve')
  .description('start the HTTP service (the default command)')
  .action(async (flags: ServeFlags) => (await import('./serve.js')).serve(flags));
for (const option of [
  flag('--port <n>', 'the port; 0 takes any free one', PORT).default(8080),
  new Option('--host <address>', 'the address to listen on').default('127.0.0.1'),
  flag('--concurrency <n>', 'jobs that run at once (default: one per core)', CONCURRENCY),
  flag('--log-level <level>', LOG_LEVEL.enum.join(', '), LOG_LEVEL).default('info'),
]) {
  serve.addOption(withVariable(option));
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  const cause = error.code === 'EPIPE' ? 'its reader has closed it' : error.message;
  report(new Failure(`cannot write to standard output: ${cause}`));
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
