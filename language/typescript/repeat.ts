import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import type { Counting } from './counting.js';
import { natural } from './expressions.js';
import { andThen, capture, type Exit, type Flow, fill, land, leave } from './flow.js';
import type { Frame, Label, Value } from './frame.js';
import { Lifted, matchList } from './lifting.js';
import { refuse, writesIn } from './syntax.js';
import { type ArrayType, NUMBER } from './types.js';

/** What all loops come down to. */
export interface Plan {
  readonly node: Node;
  /** The array that is gone through, one element a turn. Recursion on it needs no bound on depth. */
  readonly over?: Value & { readonly type: ArrayType };
  readonly counting?: Counting;
  /** Whether `turn` needs the index. */
  readonly isIndexed?: boolean;
  /** One turn: it goes on to the next, or jumps to `end`. */
  turn(frame: Frame, end: Label, element: Value, index: Value): Flow;
}

/** A function with one recursive call, and its first call. `outside` has the scope after the loop. */
export function repeat(
  { node, over, counting, isIndexed, turn }: Plan,
  frame: Frame,
  outside: Frame,
): Flow {
  const lifted = new Lifted('loop', frame, node);
  const { changed, mutated } = writesIn(node);
  const before = [...frame.slots].filter(
    ([v]) => changed.has(v.name) && frame.around.scope.find(v.name) === v,
  );
  const rest = over && lifted.parameter('rest', over.type);
  const index = isIndexed ? natural(lifted.parameter('index', NUMBER).term) : natural('0');
  const [head, tail] = over
    ? [frame.unknown('element', over.type.element), frame.unknown('others', over.type)]
    : [];
  const start = frame.fork();
  for (const [variable, { type, isOwned }] of before) {
    const isCounter = variable === counting?.counter && head;
    const facts = isCounter && {
      isNatural: true,
      indexes: { array: counting.array.term, element: head.term },
    };
    start.slots.set(variable, { ...lifted.parameter(variable.name, type), isOwned, ...facts });
  }

  const [end, again] = [{ name: 'next' }, { name: 'again' }];
  const flow = andThen(turn(start.fork(), end, head ?? index, index), start, (after) =>
    leave(after, again),
  );
  const back = flow.exits.find(({ to }) => to === again);
  const shared = [...start.slots]
    .filter(([v, { isOwned }]) => isOwned && back && !back.slots.get(v)?.isOwned)
    .map(([v]) => v);
  const clash = shared.find(({ name }) => mutated.has(name));
  if (clash) refuse(node, `this loop both shares and changes ${quoted(clash.name)}; share a copy`);
  const steps = [...(tail ? [tail.term] : []), ...(isIndexed ? [['+', index.term, '1']] : [])];
  if (back)
    fill(back, lifted.again([...steps, ...before.map(([v]) => (back.slots.get(v) as Value).term)]));

  const finished = leave(start.fork(), end);
  const exits = [...flow.exits, ...(over ? finished.exits : [])]
    .filter((exit) => exit !== back)
    .map((exit): Exit => {
      const after = frame.fork({}, exit.slots);
      for (const variable of shared) after.share(variable);
      const value = exit.value && {
        ...exit.value,
        isOwned: exit.value.isOwned && shared.length === 0,
      };
      return { ...exit, value, slots: after.slots };
    });
  const { sort, resume } = capture(exits, outside);
  const body =
    rest && head && tail
      ? matchList(rest.term, finished.code, head.term, tail.term, flow.code)
      : flow.code;
  const firsts = [...(over ? [over.term] : []), ...(isIndexed ? ['0'] : [])];
  return land(
    resume(lifted.define(sort, body, [...firsts, ...before.map(([, { term }]) => term)])),
    end,
  );
}
