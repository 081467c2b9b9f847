import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { primitivesOf } from './coverage.js';
import { optionsOf, type Shape, unionOf } from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import { Usage } from './usage.js';

/**
 * The parameter's shape. A string is a `{ length: number }` too, so tests pass one to code that
 * asks what type it was given.
 */
export function withTestedTypes(
  symbol: TS.Symbol,
  declaration: TS.ParameterDeclaration | undefined,
  reader: ShapeReader,
): Shape {
  const { checker } = reader.project;
  const shape = reader.parameter(symbol);
  const hasRecord = optionsOf(shape).some(({ kind }) => kind === 'record');
  if (!hasRecord || !declaration?.type || ts.isRestParameter(declaration)) return shape;
  const accepted = primitivesOf(checker.getTypeOfSymbol(symbol), checker)
    .map((type) => reader.read(type))
    .filter((primitive) => !optionsOf(shape).includes(primitive));
  const isAsked = accepted.length > 0 && new Usage(checker).testsOf(declaration).length > 0;
  return isAsked ? unionOf([shape, ...accepted]) : shape;
}
