// Texts with a structure: in a format, with the code's separators, or as a name suggests.
import { times } from '../../../search/lists.js';
import { shuffled } from '../../../search/random.js';
import { optionsOf, type Shape } from '../../frontend/signature/shape.js';
import type { Draw } from './draw.js';
import { type Filler, formatsNamedIn } from './formats.js';

const PLAIN = 'a a b b c x id foo bar Foo 1 2 42'.split(' ');
const IDENTIFIERS = [...'abcdefghijklmnop'];
/** As in `id`, `userId`, `parent_id` and `sku`. */
const IDENTIFIER = /(^|_)(id|key|sku|ID)$|[a-z](Id|ID|Key|By)$/;

export function fillerOf({ random, strings, space }: Draw): Filler {
  const { words, keys } = space.literals;
  const word = (): string => {
    const choice = random.fraction();
    if (choice < 0.3 && strings.length > 0) {
      const other = random.pick(strings);
      return other.length <= 8 ? other : random.pick(other.match(/\w+/g) ?? PLAIN);
    }
    return random.pick(choice < 0.5 && words.length > 0 ? words : PLAIN);
  };
  const key = (): string => (keys.length > 0 && random.chance(0.7) ? random.pick(keys) : word());
  return { random, word, key };
}

/** Lists inside lists, each level with one of the code's separators, as in `a=1;b=2`. */
export function separated(draw: Draw): string {
  const { random } = draw;
  const { separators, formats, patterns } = draw.space.literals;
  const filler = fillerOf(draw);
  const levels = shuffled(separators, random).slice(0, random.between(1, 2));
  const item = (): string => {
    if (formats.length > 0 && random.chance(0.15)) return random.pick(formats).make(filler);
    if (patterns.length > 0 && random.chance(0.2)) return random.pick(patterns).sample(random);
    return random.chance(0.06) ? '' : filler.word();
  };
  const list = (level: number): string => {
    if (level === levels.length) return item();
    const count = level === 0 ? random.between(1, 4) : random.pick([2, 2, 2, 1, 3]);
    return times(count, () => list(level + 1)).join(
      levels[level] + (random.chance(0.15) ? ' ' : ''),
    );
  };
  return list(0);
}

/** The text with a small flaw, which a check that is too lax lets through. */
export function nearMiss(text: string, { random, space }: Draw): string {
  const at = random.between(0, text.length);
  const extra = random.pick([...'a0 .-\n', ...space.literals.separators]);
  return random.pick([
    ...[text.slice(1), text.slice(0, -1), text + extra, extra + text, text + text],
    ...[text.toUpperCase(), text.slice(0, at) + extra + text.slice(at + random.between(0, 1))],
  ]);
}

/**
 * Often a value that suits a field or parameter of this name: a text in its format, or one of the few
 * identifiers of this call, so that joins and filters find something. `owner` is the field's record.
 */
export function suggestedBy(name: string, shape: Shape, draw: Draw, owner?: Shape): unknown {
  const { random } = draw;
  const has = (wanted: Shape['kind']) =>
    optionsOf(shape).some((one) => one.kind === wanted && !('pieces' in one));
  if (IDENTIFIER.test(name) && (has('string') || (owner && has('number')))) {
    if (!random.chance(shape.kind === 'union' ? 0.6 : owner ? 0.92 : 0.5)) return undefined;
    const index = owner && name === 'id' ? primaryKey(owner, draw) : random.between(0, 2);
    if (has('string')) draw.strings.push(IDENTIFIERS[index]);
    else draw.numbers.push(index + 1);
    return has('string') ? IDENTIFIERS[index] : index + 1;
  }
  const formats = has('string') ? formatsNamedIn(name) : [];
  if (formats.length === 0 || !random.chance(0.5)) return undefined;
  const text = random.pick(formats).make(fillerOf(draw));
  draw.strings.push(text);
  return text;
}

/** In half of the calls the records of one type are numbered in turn, as a table's rows are. */
function primaryKey(owner: Shape, { random, nextKeys }: Draw): number {
  if (!nextKeys.has(owner)) nextKeys.set(owner, random.chance(0.5) ? 0 : undefined);
  const next = nextKeys.get(owner);
  if (next === undefined) return random.between(0, 2);
  nextKeys.set(owner, (next + 1) % IDENTIFIERS.length);
  return next;
}
