// Equations between the parts of two programs on the same inputs, generalised as by Boyer and Moore.
import {
  bySimplicity,
  type Evaluator,
  freeVariables,
  isRecursive,
  rewrite,
  Shapes,
  substitute,
  subterms,
  type Term,
  type TermOf,
  termSize,
  type Variable,
  variable,
  withArgs,
} from '../../../language/index.js';
import { type Conjecture, onArguments } from '../../../sygus-templates/induction/claim.js';
import { integersIn } from '../../checker/pool/constants.js';
import { Experiment, FEWEST_ROWS, randomTrials } from './experiments.js';
import { changedParameters, equal, lawOf } from './terms.js';

const MOST_PARTS = 24;
const MOST_EQUATIONS = 5;
/** So many places that start with one value are shared out in 203 ways. */
const MOST_PLACES = 5;
const LARGEST_INLINED = 2000;

/** An argument of a recursive call that changes from turn to turn. */
interface Place {
  readonly call: Term;
  readonly position: number;
}

/** That a part of `program` is equal to a part of `other`, wherever it is defined. Small ones come first. */
export function* equationsBetween(
  program: readonly Term[],
  other: Term,
  inputs: readonly Variable[],
  evaluator: Evaluator,
): Iterable<Conjecture> {
  const shapes = new Shapes();
  const notable = integersIn([...program, other]);
  const experimentOn = (variables: readonly Variable[]) =>
    new Experiment(variables, evaluator, randomTrials(variables, notable));
  const partsOf = (terms: readonly Term[]): Term[] => {
    const all = [...subterms(...terms.map(inlined))].filter(
      (part) =>
        [...subterms(part)].some(isRecursiveCall) &&
        [...freeVariables(part)].every((one) => inputs.includes(one)),
    );
    const distinct = new Map(all.map((part) => [shapes.of(part), part]));
    return [...distinct.values()].sort(bySimplicity).slice(0, MOST_PARTS);
  };
  const experiment = experimentOn(inputs);
  const [ours, theirs] = [partsOf(program), partsOf([other])];
  const isShared = (part: Term) => theirs.some((one) => shapes.of(one) === shapes.of(part));
  const pairs = ours
    .filter((part) => !isShared(part))
    .flatMap((a) => theirs.filter((b) => a.sort === b.sort).map((b) => equal(a, b)))
    .filter((pair) => [...subterms(pair)].some(isLoop) && holds(pair, experiment))
    .sort((a, b) => termSize(a) - termSize(b));
  for (const pair of pairs.slice(0, MOST_EQUATIONS)) {
    const passes = (one: Term) => holds(one, experimentOn([...freeVariables(one)]));
    const [left, right] = generalised(pair, passes, shapes).args;
    const law = lawOf(left, (result) => equal(result, right));
    const whole = equal(left, right);
    yield { ...law, variables: [...freeVariables(whole)], trigger: outermostCalls(whole) };
  }
}

function holds({ args: [left, right] }: Term, experiment: Experiment): boolean {
  if (!experiment.mayAgree(right, left)) return false;
  const rows = experiment.rowsWhere(left);
  return rows.length >= FEWEST_ROWS && experiment.agreeIn(rows, left, right);
}

/**
 * A loop starts at constants, so induction on that claim says nothing of its later turns. This puts
 * as many variables in their places as the tests allow.
 */
function generalised(equation: Term, passes: (equation: Term) => boolean, shapes: Shapes): Term {
  const groups = new Map<number, Place[]>();
  for (const call of [...subterms(equation)].filter(isRecursiveCall))
    for (const position of changedParameters(call.definition)) {
      const start = call.args[position];
      const key = shapes.of(start);
      groups.set(key, [...(groups.get(key) ?? []), { call, position }]);
    }
  const chosen = new Map<Place, Term>();
  const withPlaces = (values: ReadonlyMap<Place, Term>): Term => {
    const visit = (term: Term): Term => {
      const own = [...values].filter(([{ call }]) => call === term);
      const argumentAt = (arg: Term, i: number) =>
        own.find(([{ position }]) => position === i)?.[1] ?? visit(arg);
      return withArgs(term, term.args.map(argumentAt));
    };
    return visit(equation);
  };
  for (const places of [...groups.values()].filter(({ length }) => length <= MOST_PLACES)) {
    const { sort } = places[0].call.args[places[0].position];
    const fresh = places.map(() => variable('any', sort));
    const entriesOf = (blocks: readonly number[]) =>
      places.flatMap((place, i) => (blocks[i] > 0 ? [[place, fresh[blocks[i] - 1]] as const] : []));
    const best = partitions(places.length)
      .sort((a, b) => Math.max(...b) - Math.max(...a) || kept(a) - kept(b))
      .find((blocks) => passes(withPlaces(new Map([...chosen, ...entriesOf(blocks)]))));
    for (const [place, value] of entriesOf(best ?? [])) chosen.set(place, value);
  }
  return withPlaces(chosen);
}

/** Each way to give so many places a variable, numbered from 1, or to keep what they have, as 0. */
function partitions(count: number): number[][] {
  if (count === 0) return [[]];
  return partitions(count - 1).flatMap((blocks) =>
    Array.from({ length: Math.max(0, ...blocks) + 2 }, (_, block) => [...blocks, block]),
  );
}

function kept(blocks: readonly number[]): number {
  return blocks.filter((block) => block === 0).length;
}

/** With the bodies of the program's plain functions, and the values of its `let`s, in their places. */
function inlined(term: Term): Term {
  return rewrite(term, (part) => {
    const isPlain = part.kind === 'call' && part.definition.place && !isRecursive(part.definition);
    const opened = isPlain
      ? onArguments(part.definition.body, part.definition, part.args)
      : part.kind === 'let' &&
        substitute(
          part.args[part.binders.length],
          new Map(part.binders.map((binder, i) => [binder, part.args[i]])),
        );
    return opened && termSize(opened) <= LARGEST_INLINED ? inlined(opened) : undefined;
  });
}

function outermostCalls(term: Term): Term[] {
  return isRecursiveCall(term) ? [term] : term.args.flatMap(outermostCalls);
}

function isRecursiveCall(term: Term): term is TermOf<'call'> {
  return term.kind === 'call' && isRecursive(term.definition);
}

function isLoop(term: Term): boolean {
  return isRecursiveCall(term) && term.definition.place !== undefined;
}
