import { times } from '../../../search/lists.js';
import { type Random, shuffled } from '../../../search/random.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Signature } from '../../frontend/signature/signature.js';
import type { Args } from '../calls/call.js';
import type { TracedComparison } from '../sandbox/protocol.js';
import { Draw, type InputSpace } from '../values/draw.js';
import { canMake } from '../values/height.js';
import {
  fits,
  generate,
  isMeantFor,
  mutate,
  partsIn,
  same,
  shrinks,
  sizeOf,
} from '../values/index.js';
import { repeatedIn, withShared } from '../values/sharing.js';
import { suggestedBy } from '../values/texts.js';
import { splice } from './splices.js';

type Overload = Signature['overloads'][number];

/** The default of the parameter that follows these arguments, if it has one. */
export type DefaultAfter = (earlier: Args) => { readonly value: unknown } | undefined;

const MOST_REJECTIONS = 10;

/** The lists of arguments that a function's types allow. */
export class Arguments {
  private readonly shapes: readonly Shape[];
  private readonly overloads: readonly Overload[];
  private readonly hasRest: boolean;

  constructor(
    private readonly signature: Signature,
    private readonly space: InputSpace,
    private readonly defaultAfter: DefaultAfter,
  ) {
    this.shapes = signature.parameters.map(({ shape }) => shape);
    this.overloads = signature.overloads.filter(({ parameters }) => parameters.every(canMake));
    this.hasRest = signature.parameters.at(-1)?.isRest ?? false;
  }

  generate(random: Random, scale: number): Args {
    const draw = new Draw(this.space, random, scale);
    for (let tries = this.overloads.length > 0 ? 4 : 0; tries > 0; tries--) {
      const args = this.ofOverload(draw, random.pick(this.overloads));
      if (args.every((arg, i) => fits(arg, this.shapes[i]))) return args;
    }
    // Whichever is made later can be related to the others, as an index or a member is.
    const args: unknown[] = this.shapes.map(() => undefined);
    const indices = this.shapes.map((_, i) => i);
    const isNumber = (i: number): number => Number(this.shapes[i].kind === 'number');
    const order = random.chance(0.7)
      ? indices.sort((a, b) => isNumber(a) - isNumber(b))
      : shuffled(indices, random);
    for (const i of order) {
      const { name, shape } = this.signature.parameters[i];
      args[i] = suggestedBy(name, shape, draw) ?? generate(draw.at(i), shape);
    }
    const share = random.pick([0, 0.5, 1]);
    return this.withDefaults(args, (i) => args[i] === undefined || random.chance(share));
  }

  /** With a small change or two. */
  mutate(args: Args, random: Random, scale: number): Args {
    if (args.length === 0) return [];
    const draw = new Draw(this.space, random, scale);
    for (const arg of args) recall(draw, arg);
    for (let tries = 0; tries < 5; tries++) {
      let changed = args;
      do {
        const at = random.between(0, args.length - 1);
        const other = random.between(0, args.length - 1);
        const isSwap = at !== other && this.areAlike(at, other) && random.chance(0.1);
        changed = isSwap
          ? changed.with(at, changed[other]).with(other, changed[at])
          : changed.with(at, mutate(draw.at(at), changed[at], this.shapes[at]));
      } while (random.chance(0.3));
      if (this.admits(changed)) return changed;
    }
    return this.generate(random, scale);
  }

  /** Changed so that a comparison that their call made is likely to come out otherwise. */
  spliced(
    args: Args,
    comparison: TracedComparison,
    random: Random,
    scale: number,
  ): Args | undefined {
    const draw = new Draw(this.space, random, scale);
    for (const arg of args) recall(draw, arg);
    const changed = splice(args, this.shapes, comparison, draw);
    return changed && this.admits(changed) ? changed : undefined;
  }

  /**
   * Rejection sampling. It proposes arguments that pass the test, if a few tries find any: new ones,
   * mutations of the `seeds`, which need not pass it, and mutations of those that have passed.
   */
  satisfying(passes: (args: Args) => boolean, seeds: readonly Args[], random: Random) {
    const passed: Args[] = [];
    return (scale: number): Args => {
      for (let tries = 1; ; tries++) {
        const from = random.pick([[], seeds, seeds, passed]);
        const args =
          from.length > 0
            ? this.mutate(random.pick(from), random, scale)
            : this.generate(random, scale);
        const isPassing = passes(args);
        if (isPassing) passed.push(args);
        if (isPassing || tries === MOST_REJECTIONS) return args;
      }
    };
  }

  /** Each is smaller than `args`, and allowed. */
  *smaller(args: Args): Generator<Args> {
    const size = sizeOf(args);
    for (const candidate of this.candidates(args)) {
      if (sizeOf(candidate) < size && this.admits(candidate)) yield candidate;
    }
  }

  /** The arguments as a call writes them: a rest parameter spread, and what is absent left out. */
  written(args: Args): unknown[] {
    const { parameters } = this.signature;
    const rest = this.hasRest ? (args.at(-1) as Args) : [];
    const flat = this.hasRest ? args.slice(0, -1) : [...args];
    while (rest.length === 0 && flat.length > 0 && parameters[flat.length - 1]?.isOptional) {
      const usual = !parameters[flat.length - 1].isShared && this.defaultAfter(flat.slice(0, -1));
      if (flat.at(-1) !== undefined && !(usual && same(usual.value, flat.at(-1)))) break;
      flat.pop();
    }
    return [...flat, ...rest];
  }

  /** Those that may be smaller, and may be allowed. */
  *candidates(args: Args): Generator<Args> {
    for (const [i, arg] of args.entries()) {
      for (const less of shrinks(arg, this.shapes[i], this.space)) yield args.with(i, less);
    }
    for (const object of repeatedIn(args)) {
      const at = args.indexOf(object);
      for (const less of at < 0 ? [] : shrinks(object, this.shapes[at], this.space))
        yield withShared(args, object, less);
    }
    const numbers = args.flat(3).filter((part) => typeof part === 'number');
    const repeated = numbers.filter((n, i) => numbers.indexOf(n) < i);
    for (const old of new Set(repeated)) {
      for (const by of [0, 1, 2, -1, Math.trunc(old / 2), old - Math.sign(old)]) {
        yield replaced(args, old, by || 0) as Args;
      }
    }
  }

  admits(args: Args): boolean {
    if (!args.every((arg, i) => fits(arg, this.shapes[i]))) return false;
    if (this.overloads.length === 0) return true;
    const flat = this.written(args);
    return this.overloads.some(({ parameters, rest }) =>
      times(Math.max(flat.length, parameters.length), (i) => parameters[i] ?? rest).every(
        (shape, i) => shape && fits(flat[i], shape) && isMeantFor(flat[i], shape),
      ),
    );
  }

  private areAlike(a: number, b: number): boolean {
    const { fractional } = this.space;
    return this.shapes[a] === this.shapes[b] && fractional.includes(a) === fractional.includes(b);
  }

  private ofOverload(draw: Draw, { parameters, rest }: Overload): Args {
    const more = rest ? times(draw.random.between(0, 3), () => rest) : [];
    const last = this.shapes.length - 1;
    const flat = [...parameters, ...more].map((shape, i) =>
      generate(draw.at(Math.min(i, last)), shape),
    );
    const args = this.shapes.map((_, i) => (this.hasRest && i === last ? flat.slice(i) : flat[i]));
    return this.withDefaults(args, (i) => args[i] === undefined);
  }

  private withDefaults(args: unknown[], isWanted: (index: number) => boolean): Args {
    for (const [i, { declaration, isShared }] of this.signature.parameters.entries()) {
      if (!declaration?.initializer || isShared || !isWanted(i)) continue;
      const usual = this.defaultAfter(args.slice(0, i));
      if (usual && fits(usual.value, this.shapes[i])) args[i] = usual.value;
    }
    return args;
  }
}

/** Lets what is made next be related to a value that was made earlier. */
function recall(draw: Draw, value: unknown, depth = 0): void {
  if (typeof value === 'number') draw.numbers.push(value);
  else if (typeof value === 'string') draw.strings.push(value);
  const hasLength = typeof value === 'string' || Array.isArray(value);
  if (hasLength && depth === 0) draw.lengths.push(value.length);
  if (typeof value === 'object') for (const part of partsIn(value)) recall(draw, part, depth + 1);
}

/** The value with each occurrence of one number replaced, so that equal parts stay equal. */
function replaced(value: unknown, old: number, by: number): unknown {
  if (Array.isArray(value)) return value.map((part) => replaced(part, old, by));
  return value === old ? by : value;
}
