// Finds one operand of a comparison in the arguments, and puts there what the other asks for.
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Args } from '../calls/call.js';
import type { TracedComparison } from '../sandbox/protocol.js';
import type { Draw } from '../values/draw.js';
import { FORMATS } from '../values/formats.js';
import { fits, generate, narrowed, takeApart } from '../values/index.js';
import { fitted } from '../values/number.js';
import { fillerOf, nearMiss } from '../values/texts.js';
import { RegexSampler } from './regex-sampler.js';

/** An argument, or a value somewhere inside one. */
interface Slot<T = unknown> {
  readonly value: T;
  readonly shape: Shape;
  readonly isInteger: boolean;
  /** All arguments, with another value here. */
  put(value: unknown): Args;
}

const MOST_SLOTS = 200;
const LONGEST_TEXT = 1100;
const LONGEST_LIST = 130;
/** From a millisecond to a month, which a difference of dates may be counted in. */
const UNITS_OF_TIME = [1, 1000, 60_000, 3_600_000, 86_400_000, 86_400_000, 2_629_800_000];

/** Nothing, if the arguments have no place for it. They may not fit their types. */
export function splice(
  args: Args,
  shapes: readonly Shape[],
  comparison: TracedComparison,
  draw: Draw,
): Args | undefined {
  const { left, right, relation } = comparison;
  const slots = slotsIn(args, shapes, draw);
  if (typeof right === 'string' && typeof left !== 'number')
    return spliceText(slots, { ...comparison, left, right }, draw);
  const { random } = draw;
  if (left === null) return placeNumber(slots, Number(right), random);
  const [a, b] = [Number(left), Number(right)];
  if (Number.isNaN(a + b)) return undefined;
  const offset = relation === 'order' || comparison.isMet ? random.pick([0, 1, -1]) : 0;
  const [have, want] = random.chance(0.75) ? [a, b] : [b, a];
  return (
    replaceNumber(slots, have, want + offset, draw) ??
    replaceNumber(slots, want, have + offset, draw) ??
    shiftNumber(slots, want + offset - have, random)
  );
}

function slotsIn(args: Args, shapes: readonly Shape[], { space }: Draw): Slot[] {
  const slots: Slot[] = args.map((value, i) => ({
    value,
    shape: shapes[i],
    isInteger: !space.fractional.includes(i),
    put: (other) => args.with(i, other),
  }));
  for (const { value, shape, isInteger, put } of slots) {
    if (typeof value !== 'object' || slots.length > MOST_SLOTS) continue;
    const whole = takeApart(value, narrowed(value, shape), space);
    if (!whole) continue;
    for (const [i, part] of whole.parts.entries()) {
      const putPart = (other: unknown): Args => put(whole.rebuild(whole.parts.with(i, other)));
      slots.push({ value: part, shape: whole.shapeAt(i), isInteger, put: putPart });
    }
  }
  return slots;
}

function textsAmong(slots: readonly Slot[]): Slot<string>[] {
  return slots.filter((slot): slot is Slot<string> => typeof slot.value === 'string');
}

function spliceText(
  slots: readonly Slot[],
  comparison: TracedComparison & { left: string | null; right: string },
  draw: Draw,
): Args | undefined {
  const { random } = draw;
  const { relation, left, right, isMet } = comparison;
  const texts = textsAmong(slots);
  const isSymmetric = /^(equal|order|key)$/.test(relation);
  const vary = (text: string): string =>
    random.chance(isMet ? 0.7 : 0.08) ? nearMiss(text, draw) : text;
  const wanted = isSymmetric ? vary(right) : satisfying(comparison, draw);
  const forth = () => (left ? replaceText(texts, left, wanted, draw) : undefined);
  // What is sought may be the part that comes from the input.
  const back = () => {
    if (left === null || right === '' || /^(pattern|format)$/.test(relation)) return undefined;
    return replaceText(
      texts,
      right,
      isSymmetric ? vary(left) : pieceOf(left, relation, random),
      draw,
    );
  };
  const isBack = isSymmetric ? random.chance(0.5) : random.chance(0.2);
  const replaced = isBack ? (back() ?? forth()) : (forth() ?? back());
  if (replaced && random.chance(0.9)) return replaced;
  const free = slots.filter(({ shape }) => fits(wanted, shape));
  if (free.length === 0) return replaced;
  const { value, put } = random.pick(free);
  return put(
    typeof value === 'string' && random.chance(0.7) ? inserted(value, wanted, draw) : wanted,
  );
}

/** A text like the left operand, which is in the relation to the right one, or nearly so. */
function satisfying(
  { relation, left, right }: TracedComparison & { left: string | null; right: string },
  draw: Draw,
): string {
  const { random } = draw;
  const filler = fillerOf(draw);
  const old = left ?? '';
  const rest = (): string => random.pick([old, old, filler.word(), '']);
  if (relation === 'prefix') return right + rest();
  if (relation === 'suffix') return rest() + right;
  if (relation === 'member') {
    const joined = () =>
      [old || filler.word(), ...times(random.between(1, 2), filler.word)].join(right);
    return random.chance(0.5) ? joined() : inserted(old, right, draw);
  }
  const sample =
    relation === 'format'
      ? FORMATS[right].make(filler)
      : (RegexSampler.read(right)?.sample(random) ?? '');
  const text = random.chance(0.2) ? nearMiss(sample, draw) : sample;
  return random.chance(relation === 'format' ? 0.1 : 0.3) ? inserted(old, text, draw) : text;
}

function pieceOf(text: string, relation: TracedComparison['relation'], random: Random): string {
  const from = relation === 'prefix' ? 0 : random.between(0, text.length);
  const to = relation === 'suffix' ? text.length : random.between(from, text.length);
  return text.slice(from, to);
}

/** Mostly at an end or beside a separator, and at times with a separator of its own. */
function inserted(text: string, piece: string, { random, space }: Draw): string {
  const { separators } = space.literals;
  const edges = [...text.matchAll(/\b/g)].map(({ index }) => index);
  const at = random.pick([
    0,
    text.length,
    text.length,
    random.pick([0, ...edges]),
    random.between(0, text.length),
  ]);
  const glue = separators.length > 0 && random.chance(0.3) ? random.pick(separators) : '';
  return text.slice(0, at) + (at === 0 ? piece + glue : glue + piece) + text.slice(at);
}

function replaceText(
  texts: readonly Slot<string>[],
  have: string,
  want: string,
  { random, space }: Draw,
): Args | undefined {
  // The code may have changed the case of what it compares.
  const sought = have.toLowerCase();
  const places = texts.flatMap((slot) => {
    const text = slot.value.toLowerCase();
    const found: { slot: Slot<string>; at: number; rank: number }[] = [];
    for (let at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + sought.length)) {
      const isWord = !/\w/.test((text[at - 1] ?? '') + (text[at + sought.length] ?? ''));
      found.push({ slot, at, rank: Number(isWord) + Number(text === sought) });
    }
    return found;
  });
  if (places.length === 0) return undefined;
  const best = places.reduce((most, { rank }) => Math.max(most, rank), 0);
  const { slot, at } = random.pick(
    random.chance(0.8) ? places.filter(({ rank }) => rank === best) : places,
  );
  const { value, put } = slot;
  const changed = value.slice(0, at) + want + value.slice(at + have.length);
  // The old item of a list may be what an earlier comparison needs.
  const { separators } = space.literals;
  const isAdded = separators.length > 0 && value.length < 60 && random.chance(0.25);
  const text = isAdded ? value + random.pick(separators) + changed : changed;
  return text.length <= LONGEST_TEXT ? put(text) : undefined;
}

/** The number may be there as itself, a time, a length, a character's code or a numeral. */
function replaceNumber(
  slots: readonly Slot[],
  have: number,
  want: number,
  draw: Draw,
): Args | undefined {
  const { random } = draw;
  const texts = textsAmong(slots);
  const changes = slots.flatMap((slot) => {
    const { value } = slot;
    if (numberIn(value) === have) return [() => withNumber(slot, want)];
    const isLong = (typeof value === 'string' || Array.isArray(value)) && value.length === have;
    return isLong && Number.isInteger(want) && want >= 0 ? [() => resized(slot, want, draw)] : [];
  });
  const inText = (old: string, now: string): void => {
    if (texts.some(({ value }) => value.includes(old)))
      changes.push(() => replaceText(texts, old, now, draw));
  };
  inText(`${have}`, `${want}`);
  if (isCode(have) && isCode(want)) inText(String.fromCodePoint(have), String.fromCodePoint(want));
  return changes.length > 0 ? random.pick(changes)() : undefined;
}

/** For an operand without a value: an absent field, a text that is no numeral, or the code of no character. */
function placeNumber(slots: readonly Slot[], want: number, random: Random): Args | undefined {
  const free = slots.filter(({ value, shape }) => typeof value === 'string' || fits(want, shape));
  if (free.length === 0) return undefined;
  const { value, isInteger, put } = random.pick(free);
  if (typeof value !== 'string') return put(fitted(want, isInteger));
  const piece = isCode(want) && random.chance(0.5) ? String.fromCodePoint(want) : `${want}`;
  return put(random.pick([value, value, '']) + piece);
}

function isCode(n: number): boolean {
  return Number.isInteger(n) && n >= 9 && n <= 0x10ffff;
}

/** Right if the operand is a sum that has the number as a term. */
function shiftNumber(slots: readonly Slot[], distance: number, random: Random): Args | undefined {
  const numbers = slots.filter(({ value }) => numberIn(value) !== undefined);
  if (numbers.length === 0) return undefined;
  const slot = random.pick(numbers);
  const unit = slot.value instanceof Date ? random.pick(UNITS_OF_TIME) : 1;
  return withNumber(slot, (numberIn(slot.value) ?? 0) + unit * random.pick([distance, -distance]));
}

function numberIn(value: unknown): number | undefined {
  const isNumeric = typeof value === 'number' || typeof value === 'bigint' || value instanceof Date;
  return isNumeric ? Number(value) : undefined;
}

function withNumber({ value, isInteger, put }: Slot, n: number): Args {
  if (value instanceof Date) return put(new Date(fitted(n, true)));
  return put(typeof value === 'bigint' ? BigInt(fitted(n, true)) : fitted(n, isInteger));
}

function resized(
  { value, shape, isInteger, put }: Slot,
  length: number,
  draw: Draw,
): Args | undefined {
  if (typeof value === 'string')
    return length <= LONGEST_TEXT
      ? put(value.padEnd(length, value.at(-1) ?? 'a').slice(0, length))
      : undefined;
  const list = takeApart(value, narrowed(value, shape), draw.space);
  if (!list?.isList || length > LONGEST_LIST) return undefined;
  draw.isInteger = isInteger;
  const item = (i: number) =>
    i < list.parts.length ? list.parts[i] : generate(draw, list.shapeAt(0), 1);
  return put(list.rebuild(times(length, item)));
}
