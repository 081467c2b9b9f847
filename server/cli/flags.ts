import { Option } from 'commander';
import {
  JOB_OPTIONS,
  type JobOptions,
  optionName,
  readSetting,
  SECONDS,
  type Setting,
  UsageError,
} from '../options.js';

const whole = (minimum: number, maximum: number) =>
  ({ type: 'integer', minimum, maximum }) as const;
const PORT = whole(0, 65535);
const AMOUNT = whole(1, 1_000_000_000);
const LOG_LEVEL = { type: 'string', enum: ['debug', 'info', 'warn', 'error', 'silent'] } as const;

/** What `serve` and `worker` both take. Times are in seconds. */
export interface ProcessFlags {
  readonly host: string;
  readonly allowHost: readonly string[];
  readonly redis?: string;
  readonly concurrency?: number;
  readonly maxMemory: number;
  readonly drain: number;
  readonly lease: number;
  readonly logLevel: string;
  readonly run: boolean;
}

export interface ServeFlags extends ProcessFlags {
  readonly port: number;
  readonly data: string;
  readonly retention: number;
  readonly maxQueued: number;
  readonly maxTimeout: number;
  readonly maxStreams: number;
  readonly rateLimit: number;
}

export interface WorkerFlags extends ProcessFlags {
  readonly healthPort?: number;
}

/** What `snapshot` and `verify` both take. */
export interface ProjectFlags {
  readonly file?: string;
  readonly json?: boolean;
  readonly cache: boolean;
  readonly projectCalls?: boolean;
  readonly timeout: number;
  readonly concurrency?: number;
}

export interface SnapshotFlags extends ProjectFlags, Pick<JobOptions, 'seed' | 'numbers'> {
  readonly fresh?: boolean;
  readonly server?: string;
}

export interface VerifyFlags extends ProjectFlags {
  readonly reporter?: 'text' | 'github';
  readonly strict?: boolean;
}

export interface DiffFlags
  extends Omit<VerifyFlags, 'file' | 'cache'>,
    Pick<JobOptions, 'function' | 'given' | 'seed' | 'numbers'> {}

export interface ReplayFlags {
  readonly solver?: string;
  readonly timeout: number;
  readonly json?: boolean;
}

/** What `run` and `check` both take. */
export function problemFlags(): Option[] {
  return [
    new Option('--json', 'print the answer as JSON, and nothing else, on standard output'),
    jobFlag('--timeout <seconds>', 'stop after this long'),
    jobFlag('--call-timeout <seconds>', 'limit one solver call (300)'),
    jobFlag('--engine <name>', 'auto, or paper, which needs cvc5'),
    jobFlag('--seed <n>', 'the seed of all random choices'),
    jobFlag('--max-size <n>', 'the bound on inputs of a recursive sort'),
    jobFlag('--goal <name>', 'consequences of the query, or its implicants'),
    jobFlag('--function <name>', 'the function to describe'),
    jobFlag('--class <name>', 'the class to describe: its invariants, methods and laws'),
    jobFlag(
      '--when <ending>',
      'for code: find when a call `throws`, or meets this property',
    ).conflicts('emit'),
    jobFlag('--given <condition>', 'for code: speak only of the calls whose arguments meet this'),
    jobFlag('--vocabulary <file>', 'for code: speak in the functions that this file exports'),
    jobFlag('--language <name>', 'tight or typescript, if the name does not tell'),
    jobFlag(
      '--disjuncts <n>',
      'without a grammar, or for spyro[Sketch]: the most atoms in a property',
    ),
    jobFlag('--numbers <kind>', 'integer or real, if the code does not tell'),
    noRunFlag(),
    noProjectCallsFlag(),
    certificateFlag(),
    new Option('--dump-queries <dir>', 'write each solver query to a file in this folder'),
    urlFlag('--server <url>', 'have a tightspec service do the work', 'http').conflicts(
      'dumpQueries',
    ),
  ];
}

export function runFlags(): Option[] {
  const forms = 'print the problem as tight, or the answer as smtlib, dafny or fast-check';
  return [
    ...problemFlags(),
    new Option('--each-best', 'make each property best, even in an exact answer'),
    jobFlag('--emit <form>', forms),
  ];
}

export function lawFlags(): Option[] {
  const shared = ['--json', '--timeout', '--seed', '--max-size', '--numbers', '--server'];
  return [
    ...problemFlags().filter(({ long = '' }) => shared.includes(long)),
    flag('--emit <form>', 'print the laws as fast-check tests', {
      type: 'string',
      enum: ['fast-check'],
    }),
  ];
}

export function replayFlags(): Option[] {
  return [
    textFlag('--solver <name>', 'z3, cvc5, or the path of a solver (default: z3, or else cvc5)'),
    flag('--timeout <seconds>', 'give up on an obligation after this long', SECONDS).default(120),
    new Option('--json', 'print the report as JSON, and nothing else, on standard output'),
  ];
}

export function serveFlags(): Option[] {
  return [
    flag('--port <n>', 'the port; 0 takes any free one', PORT).default(8080),
    textFlag('--data <dir>', 'the folder that keeps the jobs').default('.tightspec'),
    flag('--retention <seconds>', 'how long an ended job is kept', AMOUNT).default(7 * 86_400),
    flag('--max-queued <n>', 'jobs that may wait', AMOUNT).default(1000),
    flag('--max-timeout <seconds>', "the cap on a job's time", SECONDS).default(600),
    flag('--max-streams <n>', 'streams that may be open', AMOUNT).default(1000),
    flag('--rate-limit <n>', 'submissions a minute from one address', AMOUNT).default(6000),
    flag(
      '--concurrency <n>',
      'jobs that run here at once (default: one per core; with --redis, 0)',
      whole(0, 1024),
    ),
    ...processFlags(),
  ].map(withVariable);
}

export function workerFlags(): Option[] {
  return [
    flag('--health-port <n>', 'serve /healthz and /metrics on this port', PORT),
    flag('--concurrency <n>', 'jobs that run at once (default: one per core)', whole(1, 1024)),
    ...processFlags(),
  ].map(withVariable);
}

function processFlags(): Option[] {
  return [
    urlFlag('--redis <url>', 'keep and share the jobs in this Redis', 'redis'),
    textFlag('--host <address>', 'the address to listen on').default('127.0.0.1'),
    new Option('--allow-host <names>', 'more names to answer to, with commas between')
      .argParser(withHosts)
      .default([], 'none'),
    flag('--max-memory <mb>', 'the cap on each process of a job', whole(256, 2 ** 20)).default(
      2048,
    ),
    flag(
      '--drain <seconds>',
      'how long running jobs may go on after SIGTERM',
      whole(0, 86_400),
    ).default(5),
    flag('--lease <seconds>', 'how long a silent worker keeps its jobs', whole(1, 3600)).default(
      10,
    ),
    noRunFlag(),
    flag('--log-level <level>', LOG_LEVEL.enum.join(', '), LOG_LEVEL).default('info'),
  ];
}

export function snapshotFlags(): Option[] {
  return [
    ...projectFlags(),
    new Option('--fresh', 'search again even where the stored properties still hold'),
    jobFlag('--seed <n>', 'the seed of all random choices'),
    jobFlag('--numbers <kind>', 'integer or real, for every function'),
    urlFlag('--server <url>', 'have a tightspec service do the searching', 'http'),
  ];
}

export function verifyFlags(): Option[] {
  return [
    ...projectFlags(),
    new Option('--strict', 'fail if anything is skipped, or a proof is lost'),
    reporterFlag(),
  ];
}

export function diffFlags(): Option[] {
  return [
    jobFlag('--function <name>', 'compare only this function'),
    jobFlag('--given <condition>', 'compare only the calls whose arguments meet this'),
    new Option('--strict', 'fail if a function is unchecked, or a changed line unreached'),
    reporterFlag(),
    jobFlag('--seed <n>', 'the seed of all random choices'),
    jobFlag('--numbers <kind>', 'integer or real, for every function'),
    ...manyFunctionFlags(),
  ];
}

function reporterFlag(): Option {
  const reporters = { type: 'string', enum: ['text', 'github'] } as const;
  const description = 'text, or github to annotate a pull request';
  return flag('--reporter <name>', description, reporters).conflicts('json');
}

function projectFlags(): Option[] {
  return [
    textFlag('--file <path>', 'the snapshot (default: tightspec.snap, here or in a folder above)'),
    new Option('--no-cache', 'do not skip what is unchanged, and write no cache'),
    ...manyFunctionFlags(),
  ];
}

function manyFunctionFlags(): Option[] {
  return [
    new Option('--json', 'print the report as JSON, and nothing else, on standard output'),
    noProjectCallsFlag(),
    // All work is limited by counts. This must be too long for a busy machine to change a snapshot.
    flag('--timeout <seconds>', 'give up on a function after this long', SECONDS).default(300),
    flag('--concurrency <n>', 'functions at a time (default: one per core)', whole(1, 1024)),
  ];
}

/** The folder is the command's business. The job is only told to make a certificate. */
function certificateFlag(): Option {
  const option = textFlag('--certificate <dir>', 'write proofs for another solver to this folder');
  option.attributeName = () => 'certificateFolder';
  return option.implies({ certificate: true });
}

function noRunFlag(): Option {
  return new Option('--no-run', 'only translate code, and never run it');
}

function noProjectCallsFlag(): Option {
  return new Option('--no-project-calls', 'take no inputs from tests, examples and other code');
}

/** The flag for the job's option of the same name. */
function jobFlag(flags: string, description: string): Option {
  const name = optionName(flags.slice(2, flags.indexOf(' ')));
  return flag(flags, description, JOB_OPTIONS[name as keyof JobOptions]);
}

export function flag(flags: string, description: string, setting: Setting): Option {
  return parsed(flags, description, (name, text) => readSetting(name, setting, text));
}

function textFlag(flags: string, description: string): Option {
  return parsed(flags, description, (name, text) => {
    if (text.trim() === '') throw new UsageError(`${name} must not be empty`);
    return text;
  });
}

/** The message does not repeat the URL, which may hold a password. */
function urlFlag(flags: string, description: string, scheme: string): Option {
  return parsed(flags, description, (name, text) => {
    if (URL.canParse(text) && new RegExp(`^${scheme}s?://[^/]`).test(text)) return text;
    if (text.startsWith(scheme) && text.includes('@'))
      throw new UsageError(
        `${name} is not a valid URL; in a password, write / ? and # as %2F, %3F and %23`,
      );
    throw new UsageError(`${name} must be a URL that starts with ${scheme}:// or ${scheme}s://`);
  });
}

function withHosts(text: string, earlier: readonly string[]): string[] {
  const hosts = text.split(',').map((host) => host.trim());
  const odd = hosts.find((host) => /[/*@]/.test(host) || !URL.canParse(`http://${host}`));
  if (odd === undefined) return [...earlier, ...hosts];
  throw new UsageError(
    `--allow-host takes names such as example.org or example.org:8443, not "${odd}"`,
  );
}

/** `read` gets the name under which the user gave the value: the flag's, or its variable's. */
function parsed(flags: string, description: string, read: (name: string, text: string) => unknown) {
  const option = new Option(flags, description);
  return option.argParser((text) => {
    const isFromVariable = option.envVar && process.env[option.envVar] === text;
    return read(`${isFromVariable ? option.envVar : option.long}`, text);
  });
}

function withVariable(option: Option): Option {
  const name = `TIGHTSPEC_${option.name().toUpperCase().replaceAll('-', '_')}`;
  // An empty variable is an unset one. An empty host would otherwise mean every address.
  const isOff = option.negate && /^(0|false|no)$/i.test(process.env[name] ?? '');
  if (process.env[name] === '' || isOff) delete process.env[name];
  return option.env(name);
}
