// Settles, for each parameter, whether its numbers are integers: by the text, and then by coverage.

import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { Footprint } from '../../frontend/signature/footprint.js';
import {
  ingredientsIn,
  isScalar,
  optionsOf,
  type Shape,
  suppliedIn,
} from '../../frontend/signature/shape.js';
import { Arguments } from '../fuzzer/arguments.js';
import { type Campaign, runCampaign } from '../fuzzer/campaign.js';
import { Fuzzer } from '../fuzzer/fuzzer.js';
import { literalsIn } from '../fuzzer/literals.js';
import { fractionWitnesses } from '../numbers/fraction-search.js';
import { NumberUses } from '../numbers/number-uses.js';
import { untakenBranches } from '../numbers/untaken-branches.js';
import { runSeeds, type Seed, type WrittenCall, withWordsOf } from '../seeds/corpus.js';
import type { InputSpace } from '../values/draw.js';
import type { Args } from './call.js';
import type { Caller } from './caller.js';
import { settleObservers } from './observers.js';
import { withGuessedTypes } from './untyped-parameters.js';

export interface NumberOptions {
  readonly seed: number;
  /** For all parameters, whatever the code says. */
  readonly numbers?: 'real' | 'integer';
  /** The positions of the only parameters that take fractions. It comes before `numbers`. */
  readonly fractional?: readonly number[];
}

/** A campaign, and the inputs that it was made with. */
export interface NumberReading {
  readonly uses: NumberUses;
  readonly space: InputSpace;
  readonly fuzzer: Fuzzer;
  readonly campaign: Campaign;
  readonly seeds: readonly Seed[];
}

/** Settles the caller's signature too. A campaign is made again only if a fraction has shown it wrong. */
export function readNumbers(
  caller: Caller,
  project: Project,
  { seed, numbers, fractional: stored }: NumberOptions,
  written: readonly WrittenCall[],
  given = '',
): NumberReading {
  const { subject } = caller;
  const uses = new NumberUses(project, subject);
  const condition = ts.createSourceFile('given.js', given, ts.ScriptTarget.Latest, true);
  const literals = withWordsOf(written, literalsIn([...codeOf(project, subject), condition]));
  const holdsObjects = caller.shapes.some((shape) => !optionsOf(shape).every(isScalar));
  const sharesObjects = holdsObjects && new Footprint(project, subject).comparesIdentity;
  const spaceFor = (fractional: readonly number[]): InputSpace => ({
    literals,
    fractional,
    sharesObjects,
    instances: new Map(),
    construct: caller.construct,
    placeOf(part) {
      const holder = caller.signature.parameters.find(({ shape }) =>
        [...ingredientsIn([shape])].includes(part),
      );
      return project.placeOf(holder?.declaration ?? subject.declaration);
    },
  });
  const told = stored ?? (numbers && (numbers === 'real' ? [...caller.shapes.keys()] : []));
  const first = spaceFor(told ?? uses.fractional());
  settleObservers(caller, { ...first, instances: new Map() });
  const signature = withGuessedTypes(caller, project, first, written);
  const shapes = signature.parameters.map(({ shape }) => shape);
  let space = { ...first, fractional: told ?? withCallbacks(first.fractional, shapes) };
  const witnesses: Args[] = [];
  for (;;) {
    const { fractional } = space;
    caller.signature = signature;
    caller.exactness = 'none';
    const fuzzer = new Fuzzer(caller, new Arguments(signature, space, caller.defaultAfter));
    const seeds = runSeeds(written, caller, fuzzer.inputs, space);
    const campaign = runCampaign(fuzzer, fractional.length === 0, seed, witnesses, seeds);
    const reading = { uses, space, fuzzer, campaign, seeds };
    const open = told ? [] : integralIn(shapes, fractional);
    const branches = open.length > 0 ? untakenBranches(caller, campaign.runs, fuzzer.covered) : [];
    if (branches.length === 0) return reading;
    // One field of a record may be an index, and another a fraction.
    const integers = uses.integers();
    const positions = open.filter((i) => !integers.has(i) || has('record', shapes[i]));
    const found = fractionWitnesses(caller, campaign, space, branches, positions);
    if (found.length === 0) return reading;
    witnesses.push(...found.map(({ args }) => args));
    const more = uses.withTheirLike([...fractional, ...found.map(({ position }) => position)]);
    space = spaceFor(withCallbacks(more, shapes));
  }
}

/** The positions of the parameters that hold numbers, and no fractions. */
export function integralIn(shapes: readonly Shape[], fractional: readonly number[]): number[] {
  return [...shapes.keys()].filter((i) => has('number', shapes[i]) && !fractional.includes(i));
}

/** Those of the positions that hold numbers. A callback may hand a fraction of theirs back. */
function withCallbacks(positions: readonly number[], shapes: readonly Shape[]): number[] {
  const numeric = integralIn(shapes, []);
  if (!numeric.some((i) => positions.includes(i))) return [];
  return numeric.filter((i) => positions.includes(i) || has('function', shapes[i]));
}

function has(kind: Shape['kind'], root: Shape): boolean {
  return [...suppliedIn([root])].some((shape) => shape.kind === kind);
}
