import { Option } from 'commander';
import { JOB_OPTIONS, type JobOptions, SECONDS } from '../options.js';
import { flag, textFlag, urlFlag, whole } from './flags.js';

/** What `snapshot` and `verify` both take. */
export interface ProjectFlags {
  readonly file: string;
  readonly json?: boolean;
  readonly cache: boolean;
  readonly timeout: number;
  readonly concurrency?: number;
}

export interface SnapshotFlags extends ProjectFlags, Pick<JobOptions, 'seed' | 'numbers'> {
  readonly fresh?: boolean;
  readonly server?: string;
}

export interface VerifyFlags extends ProjectFlags {
  readonly reporter?: 'text' | 'github';
}

export function snapshotFlags(): Option[] {
  return [
    ...projectFlags(),
    new Option('--fresh', 'search again even where the stored properties still hold'),
    flag('--seed <n>', 'the seed of all random choices', JOB_OPTIONS.seed),
    flag('--numbers <kind>', 'integer or real, for every function', JOB_OPTIONS.numbers),
    urlFlag('--server <url>', 'have a tightspec service do the searching', 'http'),
  ];
}

export function verifyFlags(): Option[] {
  const reporters = { type: 'string', enum: ['text', 'github'] } as const;
  return [
    ...projectFlags(),
    flag('--reporter <name>', 'text, or github to annotate a pull request', reporters).conflicts(
      'json',
    ),
  ];
}

function projectFlags(): Option[] {
  return [
    textFlag('--file <path>', 'the snapshot').default('tightspec.snap'),
    new Option('--json', 'print the report as JSON, and nothing else, on standard output'),
    new Option('--no-cache', 'do not skip what is unchanged, and write no cache'),
    // All work is limited by counts. This must be too long for a busy machine to change a snapshot.
    flag('--timeout <seconds>', 'give up on a function after this long', SECONDS).default(300),
    flag('--concurrency <n>', 'functions at a time (default: one per core)', whole(1, 1024)),
  ];
}
