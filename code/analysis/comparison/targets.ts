import { type CodeUnit, changesBetween, hasRun } from './changes.js';
import type { PairedCall } from './paired-calls.js';
import type { Version } from './version.js';
import type { Versions } from './versions.js';

const MOST_CALLS = 24;
const ABOUT_ODD_VALUES =
  /NaN|Infinity|INFINITY|isFinite|Integer|Object \. is\b|typeof|instanceof|catch/;

/** The changed code of both versions, with the first calls that have run each piece of it. */
export class Targets {
  private readonly all: { version: Version; unit: CodeUnit; calls: PairedCall[] }[];

  constructor(private readonly versions: Versions) {
    const { before, after } = versions;
    this.all = changesBetween(before, after).flatMap((units, i) =>
      units.map((unit) => ({ version: [before, after][i], unit, calls: [] })),
    );
  }

  /** The calls of each piece that has any. */
  get reached(): PairedCall[][] {
    return this.all.map(({ calls }) => calls).filter(({ length }) => length > 0);
  }

  /** Whether changed code tests for the values that contracts assume away. */
  get isAboutOddValues(): boolean {
    return this.all.some(({ unit }) => ABOUT_ODD_VALUES.test(unit.text));
  }

  record(call: PairedCall): void {
    for (const { version, unit, calls } of this.all) {
      const { reply } = version === this.versions.before ? call.before : call.after;
      if (calls.length < MOST_CALLS && hasRun(unit, reply.meter)) calls.push(call);
    }
  }

  /** A line is named once. */
  unreachedIn(version: Version): { file: string; line: number }[] {
    const places = this.all
      .filter((target) => target.version === version && target.calls.length === 0)
      .map(({ unit }) => ({ file: unit.place.file, line: unit.place.line }));
    return [...new Map(places.map((place) => [`${place.file}:${place.line}`, place])).values()];
  }
}
