import type TS from 'typescript';
import type { Subject } from '../program/functions.js';
import { codeOf } from '../program/reach.js';
import { Coverage } from './coverage.js';
import { computesEnum } from './enums.js';
import { includes } from './overloads.js';
import { BIGINT, NUMBER, optionsOf, type Shape, showShape, UNKNOWN, unionOf } from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import type { Signature } from './signature.js';

/**
 * A result that is read too narrowly would have real calls dropped as mistyped, so it is left for
 * the calls to show. The types in `narrowed` are no reason, since the arguments have them too.
 */
export function resultOf(
  subject: Subject,
  signature: TS.Signature,
  reader: ShapeReader,
  narrowed: readonly TS.Type[],
): Pick<Signature, 'result' | 'wholeResult' | 'isAsync'> {
  const { project } = reader;
  const returned = reader.read(signature.getReturnType());
  const coverage = new Coverage(reader);
  coverage.add(signature.getReturnType());
  const isNarrow =
    coverage.narrowed.some((type) => !narrowed.includes(type) && !isPartial(reader.read(type))) ||
    (coverage.hasEnum && computesEnum(codeOf(project, subject), project.checker));
  const result = isNarrow ? UNKNOWN : asResult(awaited(returned));
  const isWhole = subject.signatures.every(
    (one) => one === signature || includes(result, awaited(reader.read(one.getReturnType()))),
  );
  return {
    result,
    wholeResult: isWhole ? result : undefined,
    isAsync: returned.kind === 'promise',
  };
}

/** Every value of its type fits it. */
function isPartial(shape: Shape): boolean {
  return shape.kind === 'record' && shape.isPartial === true;
}

function awaited(shape: Shape): Shape {
  return shape.kind === 'promise' ? shape.value : shape;
}

function asResult(shape: Shape): Shape {
  // The checker infers `{}` or `never[]` for what is filled after it is made.
  const isBlank = (one: Shape) =>
    (one.kind === 'record' && !one.maker && !one.isPartial && one.fields.length === 0) ||
    showShape(one) === 'never[]';
  if (optionsOf(shape).some(isBlank)) return UNKNOWN;
  // A typed array that is returned is read as its elements.
  const isTyped = (one: Shape) => one.kind === 'builtin' && /^Buffer$|Array$/.test(one.name);
  const options = optionsOf(shape);
  const elementsOf = (one: Shape): Shape => ({
    kind: 'iterable',
    element: showShape(one).startsWith('Big') ? BIGINT : NUMBER,
  });
  return options.some(isTyped)
    ? unionOf(options.map((one) => (isTyped(one) ? elementsOf(one) : one)))
    : shape;
}
