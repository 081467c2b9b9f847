import { geometricMean, isSolved, type Measurement } from './targets.js';

/** One problem under both builds. */
export type Compared = Measurement & { readonly other: Measurement };

const SLOWEST = 4;

export function isCompared(one: Measurement): one is Compared {
  return one.other !== undefined;
}

/** This build against the other, on the same problems. A ratio above 1 means that this one is faster. */
function comparisonLine(name: string, all: readonly Compared[]): string {
  const both = (figure: (runs: readonly Measurement[]) => number): number[] =>
    [all, all.map(({ other }) => other)].map(figure);
  const [own, other] = both((runs) => sum(runs.map(({ seconds }) => seconds)));
  const [ownCpu, otherCpu] = both((runs) => sum(runs.map((run) => run.cpuSeconds ?? Number.NaN)));
  const peaks = both((runs) => Math.max(...runs.map(({ megabytes = 0 }) => megabytes)));
  const mean = geometricMean(all.map((one) => one.other.seconds / one.seconds));
  const figures = [
    `${own.toFixed(2)} s against ${other.toFixed(2)} s`,
    `${times(other / own)} in sum`,
    `${times(mean)} in geometric mean`,
    ownCpu > 0 && `${times(otherCpu / ownCpu)} in CPU time`,
    peaks[0] > 0 && `${peaks.map((peak) => peak.toFixed(0)).join(' against ')} MB`,
    `${both((runs) => runs.filter(isSolved).length).join(' against ')} best`,
  ];
  return `${name}: ${figures.filter(Boolean).join(', ')}`;
}

/** A line for each set, one for the problems that the other build is slowest on, and one for all. */
export function comparisonLines(sets: ReadonlyMap<string, readonly Compared[]>): string[] {
  const all = [...sets.values()].flat();
  const slowest = all.toSorted((a, b) => b.other.seconds - a.other.seconds).slice(0, SLOWEST);
  const names = slowest.map(({ benchmark }) => benchmark.name).join(', ');
  return [
    ...[...sets].map(([name, set]) => comparisonLine(name, set)),
    ...(all.length > SLOWEST ? [comparisonLine(`the other's slowest (${names})`, slowest)] : []),
    comparisonLine(`all ${all.length}`, all),
  ];
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
