// The inputs on which two versions are compared, the likeliest and plainest first.
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import type { Args } from '../../runtime/calls/call.js';
import { Draw } from '../../runtime/values/draw.js';
import { oddValuesOf, withOddPart } from '../../runtime/values/odd.js';
import type { RealRuns } from '../oracles/real-runs.js';
import type { Version } from './version.js';

/** Those of the version's first campaign, and the project's own calls. */
export function firstInputs({ runner }: Version): Args[] {
  return [...runner.calls, ...runner.seeded].map(({ args }) => args);
}

export function freshInputs({ analysis }: Version): Args[] {
  const oracle = analysis.oracle as RealRuns;
  return oracle.fresh.map(({ row }) => oracle.callOf(row).args);
}

export function mutated({ runner }: Version, args: Args, random: Random): Args {
  return runner.fuzzer.inputs.mutate(args, random, random.pick([0.2, 0.5, 1]));
}

/** Each odd value in turn, in place of each argument. */
export function withEachOddArgument(version: Version, args: Args): Args[] {
  return version.shapes.flatMap((shape, at) => oddValuesOf(shape).map((odd) => args.with(at, odd)));
}

/** With one odd part or a few, which are often the same. */
export function withOddParts(version: Version, args: Args, random: Random): Args {
  const draw = new Draw(version.runner.reading.space, random, 0.3);
  const used: unknown[] = [];
  const positions = times(args.length > 0 ? random.pick([1, 1, 1, 2, 2, 3]) : 0, () =>
    random.between(0, args.length - 1),
  );
  return positions.reduce(
    (all, at) => all.with(at, withOddPart(draw.at(at), all[at], version.shapes[at], used)),
    args,
  );
}
