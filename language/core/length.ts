import { listConstructors } from './sort.js';
import { type Definition, isApplicationOf, type Term } from './term.js';

/** Whether the function is a list's length, as that is usually defined, whatever its name. */
export function isLength(definition: Definition): boolean {
  const { parameters, body } = definition;
  const list = parameters.length === 1 ? listConstructors(parameters[0].sort) : undefined;
  if (!list || body.kind !== 'match' || body.args[0] !== parameters[0]) return false;
  const [empty, longer] = [list.nil, list.cons].map((tag) =>
    body.cases.findIndex((option) => option.tag === tag),
  );
  if (body.cases.length !== 2 || empty < 0 || longer < 0) return false;
  const is = (n: number) => (term: Term) => term.kind === 'literal' && term.value === n;
  const isRest = (term: Term): boolean =>
    term.kind === 'call' &&
    term.definition === definition &&
    term.args[0] === body.cases[longer].binders[1];
  const step = body.args[longer + 1];
  return (
    is(0)(body.args[empty + 1]) &&
    isApplicationOf(step, '+') &&
    step.args.length === 2 &&
    step.args.some(is(1)) &&
    step.args.some(isRest)
  );
}
