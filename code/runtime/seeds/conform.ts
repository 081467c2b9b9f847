// A project's calls may be ill-typed on purpose, known only in part, or outside the assumptions.
// What does not fit is replaced by what the fuzzer itself might have made.
import { type FunctionShape, optionsOf, type Shape } from '../../frontend/signature/shape.js';
import type { Args } from '../calls/call.js';
import type { Caller } from '../calls/caller.js';
import { Callback } from '../values/callback.js';
import type { Draw } from '../values/draw.js';
import { builtinOf, fits, generate, keyOf, OPAQUE, takeApart } from '../values/index.js';
import { constructions } from '../values/instance.js';
import { fitted } from '../values/number.js';

/** Makes one call's arguments fit the signature. */
export class Conformer {
  /** Whether nothing had to be replaced. */
  isExact = true;
  /** Equal values get the same replacement, so that a call keeps its pattern of repeats. */
  private readonly replacements = new Map<Shape, Map<string, unknown>>();

  constructor(private readonly draw: Draw) {}

  argumentsOf(written: Args, { signature, defaultAfter }: Caller): Args {
    const args: unknown[] = [];
    for (const [i, { shape, isRest, isShared }] of signature.parameters.entries()) {
      const given = isRest ? written.slice(i) : written[i];
      const usual = given === undefined && !isShared ? defaultAfter(args) : undefined;
      this.draw.at(i);
      const isUsual = usual && fits(usual.value, shape);
      args.push(isUsual ? usual.value : this.conformed(given, shape, 0));
    }
    return args;
  }

  private conformed(value: unknown, declared: Shape, depth: number): unknown {
    if (isInstanceOf(value, declared)) return value;
    const shape = value === OPAQUE ? undefined : this.optionFor(value, declared);
    if (!shape) return this.replaced(value, declared, depth);
    if (shape.kind === 'promise') return this.conformed(value, shape.value, depth);
    if (shape.kind === 'function') return this.callback(value as Callback, shape, depth);
    if (typeof value === 'number' && shape.kind !== 'constant') {
      const { isInteger } = this.draw;
      if (isInteger ? Number.isSafeInteger(value) : Number.isFinite(value)) return value;
      this.isExact = false;
      return fitted(value, isInteger);
    }
    const isIterable = shape.kind === 'iterable' && fits(value, shape);
    const whole = takeApart(isIterable ? [...(value as unknown[])] : value, shape, this.draw.space);
    const parts = whole?.parts.map((part, i) => this.conformed(part, whole.shapeAt(i), depth + 1));
    const made = whole && parts ? whole.rebuild(parts) : value;
    const isInvalid = builtinOf(made) && keyOf(made).includes('NaN');
    return fits(made, shape) && !isInvalid ? made : this.replaced(value, declared, depth);
  }

  /** The option that fits the most of it. */
  private optionFor(value: unknown, declared: Shape): Shape | undefined {
    const scoreOf = (shape: Shape): number => {
      // An instance may have state that its fields do not show.
      const isClosed = shape.kind === 'record' && shape.maker && !isPlain(shape);
      if (isClosed || shape.kind === 'opaque') return 0;
      if (shape.kind === 'tuple' && (value as unknown[])?.length !== shape.items.length) return 0;
      const [tag] = shape.kind === 'tuple' ? shape.items : [];
      if (tag?.kind === 'constant' && tag.value !== (value as unknown[])[0]) return 0;
      const { parts, shapeAt } = takeApart(value, shape, this.draw.space) ?? {};
      const fitting =
        shape.kind === 'record' && shapeAt
          ? (parts ?? []).filter((part, i) => part !== undefined && fits(part, shapeAt(i)))
          : [];
      return (fits(value, shape) ? 1000 : parts ? 1 : 0) + fitting.length;
    };
    let [best, most]: [Shape | undefined, number] = [undefined, 0];
    for (const option of optionsOf(declared)) {
      const score = scoreOf(option);
      if (score > most) [best, most] = [option, score];
    }
    return best;
  }

  /** It answers as the recorded one did, and elsewhere as any other. */
  private callback({ arity, entries }: Callback, shape: FunctionShape, depth: number): Callback {
    const other = generate(this.draw, shape, depth) as Callback;
    const table = new Map(
      entries.map(({ args, value }) => [keyOf(args), this.conformed(value, shape.result, 1)]),
    );
    if (table.size === 0) return other;
    return new Callback(
      Math.min(arity, shape.rest ? arity : shape.parameters.length),
      (args, key) => (table.has(key) ? table.get(key) : other.apply(args)),
    );
  }

  private replaced(value: unknown, shape: Shape, depth: number): unknown {
    this.isExact = false;
    if (value === OPAQUE || value === undefined) return generate(this.draw, shape, depth);
    const known = this.replacements.get(shape) ?? new Map<string, unknown>();
    this.replacements.set(shape, known);
    const key = `${this.draw.isInteger} ${keyOf(value)}`;
    if (!known.has(key)) known.set(key, generate(this.draw, shape, depth));
    return known.get(key);
  }
}

/** A library's instance comes with a call that makes it again, if the sandbox has found one. */
function isInstanceOf(value: unknown, declared: Shape): boolean {
  const id = constructions.get(value as object)?.id;
  return optionsOf(declared).some((one) => id && one.kind === 'record' && one.maker?.id === id);
}

/** Whether any code may set its fields, and they are all data. */
function isPlain({ maker, fields }: Shape & { kind: 'record' }): boolean {
  const isOwn = maker?.isOpen === true && !maker.isForeign;
  return isOwn && fields.every(({ shape }) => shape.kind !== 'function');
}
