import type { Definition, Term } from './term.js';
import { definitionsUsedBy, isRecursive, recursionGroup } from './traverse.js';

/** A value that is one of the caller's parameters, or lies strictly inside one. */
interface Origin {
  readonly parameter: number;
  readonly isInside: boolean;
}

interface RecursiveCall {
  readonly caller: Definition;
  readonly callee: Definition;
  readonly origins: readonly (Origin | undefined)[];
}

const verdicts = new WeakMap<Definition, boolean>();

/** Whether the function is recursive, and each recursive call takes its data apart. So it ends. */
export function isStructural(definition: Definition): boolean {
  let verdict = verdicts.get(definition);
  if (verdict === undefined) {
    const group = [...recursionGroup(definition)];
    const calls = group.flatMap((caller) => recursiveCalls(caller, group));
    verdict =
      group.length === 1
        ? shrinksInAll(calls) || shrinksInSum(definition, calls)
        : group.length > 1 && shrinksInOne(group, calls);
    for (const member of [definition, ...group]) verdicts.set(member, verdict);
  }
  return verdict;
}

/** Whether the term calls a recursive function that is not structural, and so might not end. */
export function mayRunAway(term: Term): boolean {
  return [...definitionsUsedBy(term)].some((used) => isRecursive(used) && !isStructural(used));
}

/** The positions of the parameters that a recursive call passes on a strict part of. */
export function shrinkingParameters(definition: Definition): number[] {
  const origins = recursiveCalls(definition, [...recursionGroup(definition)]).flatMap(
    (call) => call.origins,
  );
  return [...new Set(origins.flatMap((origin) => (origin?.isInside ? [origin.parameter] : [])))];
}

/** The arguments that no call enlarges include, for each call, one that it shrinks. */
function shrinksInAll(calls: readonly RecursiveCall[]): boolean {
  const neverGrows = (i: number) => calls.every(({ origins }) => origins[i]?.parameter === i);
  return calls.every(({ origins }) =>
    origins.some((origin, i) => origin?.isInside && neverGrows(i)),
  );
}

/** Some arguments only change places, and each call shrinks one of them, so their total size falls. */
function shrinksInSum({ parameters }: Definition, calls: readonly RecursiveCall[]): boolean {
  let positions = [...parameters.keys()];
  for (let before = -1; positions.length !== before; ) {
    const among = positions;
    before = among.length;
    positions = among.filter((i) =>
      calls.every(({ origins }) => among.includes(origins[i]?.parameter ?? -1)),
    );
  }
  return calls.every(({ origins }) => {
    const passed = positions.map((i) => origins[i] as Origin);
    const sources = new Set(passed.map(({ parameter }) => parameter));
    return sources.size === passed.length && passed.some(({ isInside }) => isInside);
  });
}

/** Each function has one argument, and every call passes on a strict part of it. */
function shrinksInOne(
  group: readonly Definition[],
  calls: readonly RecursiveCall[],
  chosen: ReadonlyMap<Definition, number> = new Map(),
): boolean {
  const isConsistent = calls.every(({ caller, callee, origins }) => {
    if (!chosen.has(caller) || !chosen.has(callee)) return true;
    const origin = origins[chosen.get(callee) as number];
    return origin?.isInside && origin.parameter === chosen.get(caller);
  });
  const next = group[chosen.size];
  if (!isConsistent || !next) return isConsistent;
  return next.parameters.some(
    ({ sort }, i) =>
      sort.kind === 'data' && shrinksInOne(group, calls, new Map([...chosen, [next, i]])),
  );
}

function recursiveCalls(caller: Definition, group: readonly Definition[]): RecursiveCall[] {
  const origins = new Map<Term, Origin | undefined>(
    caller.parameters.map((name, parameter) => [name, { parameter, isInside: false }]),
  );
  const inside = (origin?: Origin) => origin && { ...origin, isInside: true };
  const originOf = (term: Term): Origin | undefined =>
    term.kind === 'select' ? inside(originOf(term.args[0])) : origins.get(term);

  const calls: RecursiveCall[] = [];
  const visit = (term: Term): void => {
    if (term.kind === 'let') {
      for (const [i, binder] of term.binders.entries()) origins.set(binder, originOf(term.args[i]));
    } else if (term.kind === 'match') {
      const subject = originOf(term.args[0]);
      for (const { tag, binders } of term.cases) {
        for (const binder of binders) origins.set(binder, tag ? inside(subject) : subject);
      }
    } else if (term.kind === 'forall' || term.kind === 'exists') {
      origins.set(term.binder, inside(originOf(term.args[0])));
    } else if (term.kind === 'each') {
      origins.set(term.binders[0], inside(originOf(term.args[0])));
    } else if (term.kind === 'call' && group.includes(term.definition)) {
      const passed = term.args.map((arg) => (arg.sort.kind === 'data' ? originOf(arg) : undefined));
      calls.push({ caller, callee: term.definition, origins: passed });
    }
    term.args.forEach(visit);
  };
  visit(caller.body);
  return calls;
}
