// Random sequences of calls, with values for a law's variables, and smaller ones like them.
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import { type Shape, showShape } from '../../frontend/signature/shape.js';
import { Callback } from '../../runtime/values/callback.js';
import { Draw, type InputSpace, TINY } from '../../runtime/values/draw.js';
import { contains, generate, showValue, shrinks, sizeOf } from '../../runtime/values/index.js';
import { shorterLists } from '../../runtime/values/lists.js';
import {
  type ClassInterface,
  callOf,
  type MemberVariable,
  type PublicMember,
} from './interface.js';

export interface MemberCall {
  readonly member: PublicMember;
  readonly args: readonly unknown[];
}

/** The constructor's call, and then those of methods. */
export type CallSequence = readonly MemberCall[];

/** An object, and a value for each variable. */
export interface LawCase {
  readonly calls: CallSequence;
  readonly values: readonly unknown[];
  /** Expressions about `$s`, by which two objects are compared. */
  readonly later?: readonly string[];
}

const TRIES_OF_CALLBACKS = 20;

/** Swarm testing: each sequence has its own range of values, and its own weights of methods. */
export function randomSequence(
  api: ClassInterface,
  members: readonly PublicMember[],
  random: Random,
  longest: number,
): CallSequence {
  const { creation } = api;
  const phase = (length: number, isGrowing: boolean) => {
    const weighted = members.flatMap((member) => {
      // What takes a value mostly adds it, and an object that stays empty shows little.
      const isFavoured = member.required > 0 === isGrowing;
      return times(random.pick(isFavoured ? [0, 1, 4, 8] : [0, 1, 2]), () => member);
    });
    return times(weighted.length > 0 ? length : 0, () => random.pick(weighted));
  };
  const length = random.between(0, longest);
  // A faulty removal may show only once the object is nearly empty, or is being filled again.
  const turns = times(random.pick([0, 0, 0, 1, 2, 3]), () => random.between(1, length + 1));
  const ends = [...turns.filter((one) => one < length), length].sort((a, b) => a - b);
  const steps = ends.flatMap((end, i) => phase(end - (ends[i - 1] ?? 0), i % 2 === 0));
  const make = valueMaker(api, random, [], length);
  return [creation, ...steps].map((member) => {
    const count = random.chance(0.6) ? member.required : member.parameters.length;
    const args = member.parameters.slice(0, count).map(({ shape }) => {
      const isCapacity = member === creation && shape.kind === 'number' && random.chance(0.7);
      return isCapacity ? random.between(1, 8) : make(shape);
    });
    return { member, args };
  });
}

/** The values are often each other's, or those that the calls have had. */
export function caseFor(
  calls: CallSequence,
  variables: readonly MemberVariable[],
  api: ClassInterface,
  random: Random,
  reuse?: number,
): LawCase {
  const make = valueMaker(api, random, valuesIn(calls), calls.length, reuse);
  const values: unknown[] = [];
  for (const { shape } of variables) {
    const alike = values.filter((_, i) => areAlike(variables[i].shape, shape));
    values.push(alike.length > 0 && random.chance(0.3) ? random.pick(alike) : make(shape));
  }
  return { calls, values };
}

export function valuesIn(calls: CallSequence): { value: unknown; shape: Shape }[] {
  return calls.flatMap(({ member, args }) =>
    args.map((value, i) => ({ value, shape: member.parameters[i].shape })),
  );
}

export function areAlike(a: Shape, b: Shape): boolean {
  return a === b || (a.kind === b.kind && showShape(a) === showShape(b));
}

export function valueMaker(
  { space, largest }: ClassInterface,
  random: Random,
  used: { value: unknown; shape: Shape }[],
  length: number,
  reuse = random.pick([0.1, 0.4, 0.6]),
): (shape: Shape) => unknown {
  const scale = random.pick([TINY, TINY, 0.1, 0.3, 0.6, 1]);
  const draw = new Draw(space, random, scale);
  const indices = random.pick([0, 0.5, 0.9]);
  const anew = (shape: Shape): unknown => {
    if (shape.kind === 'number' && random.chance(indices))
      return random.between(0, random.between(1, length + 1));
    // An instance is made by calls of its own, whose arguments may be instances again.
    draw.partsLeft = shape.kind === 'record' && shape.maker ? random.between(1, 2) : 12;
    if (shape.kind === 'number') return (generate(draw, shape) as number) % largest || 0;
    const tries = times(shape.kind === 'function' ? TRIES_OF_CALLBACKS : 1, () =>
      generate(draw, shape),
    );
    const value = tries.find((one) => (one as Callback | undefined)?.text) ?? tries[0];
    // A callback without a text is a table. With one entry, it is written as a constant function.
    contains(value, (part) => part instanceof Callback && !part.text && part.apply([]) === part);
    return value;
  };
  return (shape) => {
    const known = random.chance(reuse) ? used.filter((one) => areAlike(one.shape, shape)) : [];
    const old = known.length > 0 ? random.pick(known).value : undefined;
    // Words that start alike meet in a trie, and lie side by side in any order.
    const isVaried = shape.kind === 'string' && !shape.pieces && random.chance(0.3);
    if (known.length > 0 && !isVaried) return old;
    const variants = typeof old === 'string' && [old.slice(0, -1), `${old}a`, `${old}b`];
    const value = variants ? random.pick(variants) : anew(shape);
    used.push({ value, shape });
    return value;
  };
}

/** With fewer calls first, and then with smaller values. A value shrinks everywhere at once, too. */
export function* smallerCases(
  { calls, values, later }: LawCase,
  variables: readonly MemberVariable[],
  space: InputSpace,
): Generator<LawCase> {
  const [first, ...rest] = calls;
  for (const fewer of shorterLists(rest))
    yield { calls: [first, ...(fewer as MemberCall[])], values, later };
  for (const fewer of shorterLists(later ?? [])) yield { calls, values, later: fewer as string[] };
  for (const [i] of rest.entries())
    for (let j = i + 1; j < rest.length; j++)
      yield { calls: [first, ...rest.toSpliced(j, 1).toSpliced(i, 1)], values, later };
  const lists = [...calls.map(({ args }) => args), values];
  const caseOf = (all: readonly (readonly unknown[])[]): LawCase => ({
    calls: calls.map(({ member }, i) => ({ member, args: all[i] })),
    values: all[calls.length],
    later,
  });
  for (const [i, list] of lists.entries()) {
    for (const [j, value] of list.entries()) {
      const { shape } = (calls[i]?.member.parameters ?? variables)[j];
      for (const smaller of shape.kind === 'function' ? [] : shrinks(value, shape, space)) {
        if (sizeOf(smaller) >= sizeOf(value)) continue;
        yield caseOf(lists.map((all) => all.map((one) => (one === value ? smaller : one))));
        yield caseOf(lists.with(i, list.with(j, smaller)));
      }
    }
  }
}

/** As statements, of which the first declares the object. */
export function statementsOf(calls: CallSequence, receiver = 's'): string[] {
  return calls.map(({ member, args }, i) => {
    const call = callOf(member, receiver, args.map(showValue));
    return `${i === 0 ? `const ${receiver} = ` : ''}${call};`;
  });
}
