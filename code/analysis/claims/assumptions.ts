import { suppliedLists } from '../../frontend/model/arguments.js';
import { ASSUMPTIONS } from '../../frontend/model/unit.js';
import { optionsOf, type Shape, suppliedIn } from '../../frontend/signature/shape.js';
import type { Signature } from '../../frontend/signature/signature.js';
import { type Expression, isUseOf, partsIn, Use } from '../../infer/vocabulary/expression.js';
import { comparesRecords } from '../../infer/vocabulary/print/representation.js';
import { mayRound } from '../../infer/vocabulary/rounding.js';
import { W } from '../../infer/vocabulary/table.js';

const NO_ROUNDING = 'No number that a property computes is beyond ±2^53.';
const NOT_TOO_LONG = 'No string that a property makes is longer than JavaScript allows.';

/**
 * What the property could tell of the logic's values, though the function may not. A term that the
 * vocabulary cannot read has no `property`. Its numbers are exact, and it may look into any argument.
 */
export function assumptionsOfProof(
  property: Expression | undefined,
  { parameters }: Signature,
): string[] {
  const given = [...suppliedIn(parameters.map(({ shape }) => shape))];
  const hasLists = suppliedLists(parameters).length > 0;
  const hasRecords = given.some(({ kind }) => kind === 'record');
  if (!property)
    return [...(hasLists ? [ASSUMPTIONS.dense] : []), ...(hasRecords ? [ASSUMPTIONS.plain] : [])];
  const parts = partsIn(property);
  const seesHoles = hasLists && parts.some((one) => looksInto(one, 'array', 'tuple'));
  const seesGetters = hasRecords && parts.some((one) => looksInto(one, 'record'));
  return [
    ...(mayRound(property) ? [NO_ROUNDING] : []),
    ...(mayOutgrow(property) ? [NOT_TOO_LONG] : []),
    ...(seesHoles ? [ASSUMPTIONS.dense] : []),
    ...(seesGetters || comparesRecords(property) ? [ASSUMPTIONS.plain] : []),
    ...(parts.some(mayPassSurplus) ? [ASSUMPTIONS.arity] : []),
  ];
}

/** Whether it reads what is inside an operand of such a kind. */
function looksInto(part: Expression, ...kinds: Shape['kind'][]): boolean {
  if (part.kind !== 'application' || part.word === W.length) return false;
  return part.args.some(
    ({ shape, uses }) => uses !== 0 && optionsOf(shape).some(({ kind }) => kinds.includes(kind)),
  );
}

/** `xs.map(f)` is read as `xs.map(e => f(e))`, though JavaScript passes the index and the array too. */
function mayPassSurplus(part: Expression): boolean {
  if (part.kind !== 'application' || !part.bound) return false;
  const [list, body] = part.args;
  if (body.kind !== 'application' || body.args[0]?.shape.kind !== 'function') return false;
  const [callee, ...passed] = body.args;
  const usual = [part.bound.element, part.bound.index, list];
  return (
    callee.uses !== Use.self &&
    passed.length < usual.length &&
    passed.every((arg, i) => arg === usual[i])
  );
}

/** A string that is equal to an output has been made once, so it is not too long. */
function mayOutgrow(part: Expression): boolean {
  if (part.kind !== 'application') return false;
  if (isUseOf(part, W.equal) && part.args.some(({ kind }) => kind === 'name')) return false;
  const isStretched =
    isUseOf(part, W.repeat, W.padStart, W.padEnd) && part.args[1].kind !== 'constant';
  return isStretched || part.args.some(mayOutgrow);
}
