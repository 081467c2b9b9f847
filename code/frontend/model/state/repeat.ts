import type { Sexp } from '../../../../language/print/sexp.js';
import { withoutHoles } from '../logic/code.js';
import { closeLoop } from '../logic/recurrence.js';
import { compare, drop, lengthOf, matchList, plus, subtract } from '../logic/terms.js';
import { NUMBER, type Type } from '../types/types.js';
import { assumeSizes } from '../values/limits.js';
import { follow, type Label } from './flow.js';
import { Merge } from './merge.js';
import type { Path } from './path.js';
import { arrive, capture } from './regions.js';
import type { SymValue, VariableCell } from './value.js';

/** A counter that goes through the indices of a list. Recursion on the list needs no bound on depth. */
export interface ListCounter {
  readonly list: Sexp;
  readonly element: Type;
  readonly counter: VariableCell;
  /** Upwards it starts at no less than 0, and downwards at no more than the last index. */
  readonly step: 1 | -1;
  /** A test that holds wherever the counter is an index. */
  readonly given?: (head: Path) => Sexp;
}

/** What all loops come down to. */
export interface LoopPlan {
  /** What the definition is called. */
  readonly kind: string;
  readonly walk?: ListCounter;
  /** One turn. It goes on to the next, or jumps to `end` or further out. */
  turn(path: Path, end: Label): void;
  /** The loop's value if its walk ends. */
  last?(path: Path): SymValue;
  /** Looks for a walk in a turn that has gone from `head` to `back`. */
  findWalk?(head: ReadonlyMap<VariableCell, SymValue>, back: Path): ListCounter | undefined;
  /** Whether nothing reads the variable after the loop. */
  isDead?(cell: VariableCell): boolean;
}

const MOST_ROUNDS = 16;

/** Writes a loop as a function that calls itself. Gives the value with which it jumps to its end. */
export function repeat(path: Path, plan: LoopPlan): SymValue | undefined {
  const { unit } = path;
  const states = [path];
  unit.hasLooped = true;
  path.open();
  let { walk } = plan;
  let merge = new Merge(path, states);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const first = unit.symbols.count;
    const name = unit.symbols.global(`${path.around.owner}.${plan.kind}`);
    const turn = readTurn(path, merge, plan, walk);
    const { back } = turn;
    const next = back ? new Merge(path, [...states, back]).withBounds(true) : merge;
    if (back && next.key !== merge.key) {
      states.push(back);
      merge = next;
      continue;
    }
    if (!walk && back) {
      walk = plan.findWalk?.(turn.head, back);
      if (walk) continue;
    }
    assumeSizes(merge.merged, path);
    const args = [...(walk ? [startOf(walk, path)] : []), ...merge.termsOn(path)];
    if (back) follow(() => back.write([name, ...turn.others, ...merge.termsOn(back)]));
    for (const { path: left } of turn.exits.filter(({ to }) => to === turn.end)) {
      for (const { cells } of merge.merged) forget(cells, left, plan);
    }
    const { sort, resume } = capture(path, turn.exits);
    const loop = { name, parameters: turn.parameters, sort, body: withoutHoles(turn.code), args };
    const { definition, call } = closeLoop(loop, first, unit.symbols);
    unit.define({ ...definition, isProgram: true, mayDiverge: !walk });
    return arrive(path, resume(call), turn.end);
  }
  return path.refuse('the types of the variables in this loop do not settle');
}

function forget(cells: readonly VariableCell[], path: Path, plan: LoopPlan): void {
  for (const cell of cells.filter((one) => plan.isDead?.(one)))
    path.slots.set(cell, {
      term: '0',
      type: NUMBER,
      fault: 'is no longer followed after its loop',
    });
}

function startOf({ list, counter, step }: ListCounter, path: Path): Sexp {
  const { term } = path.read(counter);
  return step > 0
    ? drop(list, term)
    : drop(['reverse', list], subtract(plus(lengthOf(list), -1), term));
}

function readTurn(entry: Path, merge: Merge, plan: LoopPlan, walk: ListCounter | undefined) {
  const [end, again]: Label[] = [
    { name: 'next', cells: new Set(entry.slots.keys()) },
    { name: 'again' },
  ];
  const start = entry.fork([]);
  const [code, values] = [start.hole, merge.values()];
  merge.enter(start, values);
  const head = new Map(start.slots);
  const parameters = values.map(({ term }) => term as string);
  const others: Sexp[] = [];
  let path = start;
  if (walk) {
    const { list, counter, step } = walk;
    const type = start.unit.types.arrayOf(walk.element);
    const [rest, element] = [start.unknown('rest', type), start.unknown('element', walk.element)];
    const [index, done] = [start.read(counter).term, start.fork()];
    path = start.fork();
    parameters.unshift(rest);
    others.push(start.unknown('others', type));
    start.write(matchList(rest, done.hole, element, others[0], path.hole));
    done.assume(step > 0 ? compare('>=', index, lengthOf(list)) : compare('<', index, '0'));
    follow(() => done.jump(end, plan.last?.(done)));
    path.assume(['has-index', list, index]);
    if (walk.given) path.assume(walk.given(path));
    path.facts = path.facts.equating(['nth', list, index], element);
  }
  follow(() => {
    plan.turn(path, end);
    path.jump(again);
  });
  const back = start.exits.find(({ to }) => to === again)?.path;
  const exits = start.exits.filter(({ to }) => to !== again);
  return { code, head, parameters, others, back, exits, end };
}
