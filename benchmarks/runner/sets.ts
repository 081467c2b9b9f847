import { FILE_WIDTH, type Selection } from './benchmark.js';
import {
  allBest,
  allSound,
  bestAtLeast,
  eachAtMost,
  eachFasterThanPaper,
  meanAtMost,
  memoryAtMost,
  provedAtLeast,
  speedUpAtLeast,
  type Target,
} from './targets.js';

export interface BenchmarkSet extends Selection {
  readonly name: string;
  /** In seconds, for each problem. */
  readonly timeout: number;
  readonly targets: readonly Target[];
  /** Also runs `--engine paper`. */
  readonly hasBaseline?: boolean;
  /** Posts to a running service instead of starting a process. */
  readonly isWarm?: boolean;
  /** A partial answer is no failure. */
  readonly mayBePartial?: boolean;
}

const WITHIN_1_GB = memoryAtMost(1024);

export const SETS: readonly BenchmarkSet[] = [
  {
    name: 'smt',
    folder: 'smt',
    timeout: 60,
    hasBaseline: true,
    targets: [allBest, meanAtMost(1.2), eachAtMost(3), memoryAtMost(500), speedUpAtLeast(20)],
  },
  {
    name: 'warm',
    folder: 'smt',
    names: ['max2'],
    timeout: 60,
    isWarm: true,
    targets: [eachAtMost(0.1)],
  },
  { name: 'scaling', folder: 'scaling', timeout: 60, targets: [eachAtMost(5)] },
  {
    name: 'mining',
    folder: 'mining',
    timeout: 60,
    targets: [allBest, meanAtMost(2.5), eachAtMost(30), WITHIN_1_GB, provedAtLeast(30)],
  },
  ...[5, 10, 20].map((maxSize) => ({
    name: `growth-${maxSize}`,
    folder: 'mining',
    names: ['list-append', 'list-delete', 'list-reverse'],
    maxSize,
    timeout: 120,
    targets: [allBest],
  })),
  {
    name: 'algebraic',
    folder: 'algebraic',
    timeout: 60,
    targets: [allBest, meanAtMost(2), eachAtMost(20), WITHIN_1_GB],
  },
  {
    name: 'typescript',
    folder: 'typescript',
    timeout: 60,
    targets: [allBest, meanAtMost(4), WITHIN_1_GB],
  },
  {
    name: 'hidden',
    folder: 'hidden',
    timeout: 60,
    targets: [allBest, meanAtMost(2), eachAtMost(30), WITHIN_1_GB],
  },
  { name: 'algebraic-faulty', folder: 'algebraic/faulty', timeout: 60, targets: [allBest] },
  {
    name: 'sensitivity-5',
    folder: 'sensitivity',
    maxSize: 5,
    timeout: 60,
    targets: [allBest, meanAtMost(4), WITHIN_1_GB],
  },
  {
    name: 'sensitivity-7',
    folder: 'sensitivity',
    maxSize: 7,
    timeout: 240,
    targets: [allBest, eachFasterThanPaper, WITHIN_1_GB],
  },
  {
    name: 'polyhedra-4',
    folder: 'polyhedra',
    width: FILE_WIDTH,
    timeout: 60,
    targets: [allBest, meanAtMost(1.5), eachAtMost(4), WITHIN_1_GB],
  },
  {
    name: 'polyhedra-5',
    folder: 'polyhedra',
    width: 5,
    timeout: 60,
    targets: [allBest, eachAtMost(60), WITHIN_1_GB],
  },
  {
    name: 'polyhedra-8',
    folder: 'polyhedra',
    width: 8,
    timeout: 60,
    mayBePartial: true,
    targets: [allSound, bestAtLeast(5), WITHIN_1_GB],
  },
];
