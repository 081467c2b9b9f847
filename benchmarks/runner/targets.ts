import type { Benchmark } from './benchmark.js';
import type { Verdict } from './check.js';
import type { Run } from './process.js';

export interface Measurement extends Run, Verdict {
  readonly benchmark: Benchmark;
  /** The time of `--engine paper`, which is a lower bound if it was cut short. */
  readonly baseline?: { readonly seconds: number; readonly isCut: boolean };
  /** The same problem under the build that `--against` names. */
  readonly other?: Measurement;
}

export interface Target {
  readonly text: string;
  /** `undefined` if the run did not measure it. */
  judge(all: readonly Measurement[]): { figure: string; isMet: boolean } | undefined;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function isSolved({ result, faults }: Measurement): boolean {
  return result?.status === 'best' && faults.length === 0;
}

export function isFullyProved(measurement: Measurement): boolean {
  const properties = measurement.result?.properties ?? [];
  return isSolved(measurement) && properties.every(({ soundness }) => soundness === 'proved');
}

function count(text: string, test: (one: Measurement) => boolean, least?: number): Target {
  return {
    text,
    judge(all) {
      const passed = all.filter(test).length;
      return { figure: `${passed} of ${all.length}`, isMet: passed >= (least ?? all.length) };
    },
  };
}

/** A time counts only if every answer is best and right. */
function time(text: string, limit: number, summarise: (times: number[]) => number): Target {
  return {
    text: `${text} at most ${limit} s`,
    judge(all) {
      const seconds = summarise(all.map((one) => one.seconds));
      return { figure: `${seconds.toFixed(3)} s`, isMet: seconds <= limit && all.every(isSolved) };
    },
  };
}

export const allBest = count('all best and right', isSolved);

export const allSound = count(
  'all sound and honestly labelled',
  ({ result, faults }) => result !== undefined && faults.length === 0,
);

export const eachFasterThanPaper = count(
  "each faster than the paper's time",
  (one) => isSolved(one) && one.seconds < (one.benchmark.expected.paperSeconds ?? Infinity),
);

export const bestAtLeast = (least: number): Target =>
  count(`at least ${least} best and right`, isSolved, least);

export const provedAtLeast = (least: number): Target =>
  count(`at least ${least} with every property proved`, isFullyProved, least);

export const meanAtMost = (seconds: number): Target =>
  time('geometric mean', seconds, geometricMean);

export const eachAtMost = (seconds: number): Target =>
  time('each', seconds, (times) => Math.max(...times));

export function memoryAtMost(limit: number): Target {
  return {
    text: `memory at most ${limit} MB`,
    judge(all) {
      const peak = Math.max(...all.map(({ megabytes }) => megabytes ?? Number.NaN));
      if (Number.isNaN(peak)) return undefined;
      return { figure: `${peak.toFixed(0)} MB`, isMet: peak <= limit };
    },
  };
}

export function speedUpAtLeast(least: number): Target {
  return {
    text: `at least ${least}× faster than --engine paper`,
    judge(all) {
      const ratio = geometricMean(all.map((one) => (one.baseline?.seconds ?? NaN) / one.seconds));
      if (Number.isNaN(ratio)) return undefined;
      const atLeast = all.some((one) => one.baseline?.isCut) ? '≥ ' : '';
      const isMet = ratio >= least && all.every(isSolved);
      return { figure: `${atLeast}${ratio.toFixed(1)}×`, isMet };
    },
  };
}
