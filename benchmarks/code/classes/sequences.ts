// Fresh sequences of calls, as JavaScript. They share only the types with those of the search.
import type { ClassInterface, PublicMember } from '../../../code/analysis/classes/interface.js';
import { callOf } from '../../../code/analysis/classes/interface.js';
import type { Shape } from '../../../code/frontend/signature/shape.js';
import { Draw } from '../../../code/runtime/values/draw.js';
import { generate, showValue } from '../../../code/runtime/values/index.js';
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';

export interface FreshSequence {
  /** The first makes the object, which the others call `s`. */
  readonly calls: readonly { readonly member: PublicMember; readonly code: string }[];
  /** One more value, from the same range as the arguments. */
  drawn(shape: Shape): string;
}

const LONGEST = [2, 5, 12, 12, 30, 60];
const RANGES = [
  [0, 2],
  [0, 5],
  [1, 9],
  [-3, 6],
  [0, 30],
  [-200, 200],
];
const ALPHABETS = ['a', 'ab', 'abc', 'catr', 'aB1 -é'];

export function freshSequence(api: ClassInterface, random: Random): FreshSequence {
  const [[least, most], alphabet] = [random.pick(RANGES), [...random.pick(ALPHABETS)]];
  function drawn(shape: Shape): string {
    if (shape.kind === 'number') return `${random.between(least, most)}`;
    if (shape.kind === 'union') return drawn(random.pick(shape.options));
    if (shape.kind === 'array')
      return `[${times(random.between(0, 6), () => drawn(shape.element))}]`;
    if (shape.kind === 'string' && !shape.pieces)
      return JSON.stringify(times(random.between(0, 3), () => random.pick(alphabet)).join(''));
    return showValue(generate(new Draw(api.space, random, 0.1), shape));
  }
  const some = api.members.filter(() => random.chance(0.3));
  const members = [...api.members, ...some, ...some, ...some];
  const length = members.length > 0 ? random.between(0, random.pick(LONGEST)) : 0;
  const calls = [api.creation, ...times(length, () => random.pick(members))].map((member) => {
    const passed = member.parameters.slice(
      0,
      random.between(member.required, member.parameters.length),
    );
    return {
      member,
      code: callOf(
        member,
        's',
        passed.map(({ shape }) => drawn(shape)),
      ),
    };
  });
  return { calls, drawn };
}
