// The atoms of a user's vocabulary: each Boolean word, on each well-typed choice of terms.
import type TS from 'typescript';
import { ProblemError, quoted } from '../../../language/index.js';
import { product, times } from '../../../search/lists.js';
import { ts } from '../program/compiler.js';
import { functionsExportedBy, type Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import { isVariableName } from '../program/syntax.js';
import { includes } from './overloads.js';
import { BOOLEAN, outlineOf, type Shape, shapesIn } from './shape.js';
import { ShapeReader } from './shape-reader.js';

const MOST_ATOMS = 3000;

/** A parameter, `result` or `after.NAME`, or a word on such terms. */
export interface WordTerm {
  /** As JavaScript. */
  readonly text: string;
  readonly shape: Shape;
  readonly word?: Subject;
  readonly args?: readonly WordTerm[];
}

/** Throws a `ProblemError` if a vocabulary has none, or one that no atom could call. */
export function wordsOf(project: Project): Subject[] {
  if (project.vocabulary === undefined) return [];
  const file = project.program.getSourceFile(project.vocabulary) as TS.SourceFile;
  const words = functionsExportedBy(file, project).map((one) =>
    one.exportedAs === 'default' ? one : { ...one, name: one.exportedAs as string },
  );
  if (words.length === 0)
    throw new ProblemError('name', 'this vocabulary exports no function', project.placeAt(file, 0));
  for (const { name, declaration, signatures } of words) {
    const refuse = (why: string) => project.fault('unsupported', `a word ${why}`, declaration);
    if (!isVariableName(name)) throw refuse('needs a name that a variable could have');
    if (signatures.some((one) => one.declaration && ts.hasRestParameter(one.declaration)))
      throw refuse('cannot take any number of arguments');
  }
  return words;
}

export function atomsOver(
  variables: readonly WordTerm[],
  words: readonly Subject[],
  project: Project,
): WordTerm[] {
  const applied = words.flatMap((word) => applicationsOf(word, variables, project));
  const atoms: WordTerm[] = [];
  for (const word of words) {
    const terms = [...variables, ...applied.filter((term) => term.word !== word)];
    atoms.push(...applicationsOf(word, terms, project, MOST_ATOMS - atoms.length, isBoolean));
  }
  return atoms;
}

/** From left to right, each as often as it occurs. */
export function variablesIn(term: WordTerm): WordTerm[] {
  return term.args?.flatMap(variablesIn) ?? [term];
}

export function wordsIn({ word, args = [] }: WordTerm): Subject[] {
  return word ? [word, ...args.flatMap(wordsIn)] : [];
}

function isBoolean(shape: Shape): boolean {
  return includes(BOOLEAN, shape);
}

function applicationsOf(
  word: Subject,
  terms: readonly WordTerm[],
  project: Project,
  most = MOST_ATOMS,
  isWanted = (_: Shape) => true,
): WordTerm[] {
  const found = new Map<string, WordTerm>();
  for (const { parameters, shape } of instancesOf(word, terms, project)) {
    if (!isWanted(shape)) continue;
    const choices = parameters.map((one) => terms.filter((term) => isAssignable(term.shape, one)));
    for (const args of product(choices)) {
      const text = `${word.name}(${args.map((one) => one.text).join(', ')})`;
      if (!found.has(text)) found.set(text, { text, shape, word, args });
      if (found.size <= most) continue;
      const message = `with ${quoted(word.name)} the vocabulary has over ${MOST_ATOMS} atoms; use fewer words, or narrower types`;
      throw project.fault('limit', message, word.declaration);
    }
  }
  return [...found.values()];
}

/** One for each overload, number of optional arguments, and choice of types for its type parameters. */
function* instancesOf({ signatures }: Subject, terms: readonly WordTerm[], project: Project) {
  const parts = [...shapesIn(terms.map(({ shape }) => shape))];
  const shapes = [...new Map(parts.map((one) => [outlineOf(one), one])).values()];
  for (const signature of signatures) {
    const { typeParameters = [], parameters: symbols } = signature;
    const optional = symbols.filter(
      ({ valueDeclaration: node }) =>
        node && ts.isParameter(node) && (node.questionToken || node.initializer),
    );
    for (const chosen of product(typeParameters.map(() => shapes))) {
      const reader = new ShapeReader(project);
      for (const [i, type] of typeParameters.entries()) reader.bind(type, chosen[i]);
      const bounds = typeParameters.map((type) => type.getConstraint());
      if (bounds.some((bound, i) => bound && !isAssignable(chosen[i], reader.read(bound))))
        continue;
      const all = symbols.map((symbol) => reader.parameter(symbol));
      const shape = reader.read(signature.getReturnType());
      const fewest = symbols.findLastIndex((symbol) => !optional.includes(symbol)) + 1;
      yield* times(all.length - fewest + 1, (i) => ({
        parameters: all.slice(0, fewest + i),
        shape,
      }));
    }
  }
}

/** Structurally, as in TypeScript. `assumed` holds the pairs of records that are being compared. */
function isAssignable(from: Shape, to: Shape, assumed: readonly Shape[][] = []): boolean {
  const fits = (part: Shape, target: Shape) => isAssignable(part, target, [...assumed, [from, to]]);
  if (from.kind === 'unknown' || includes(to, from)) return true;
  if (assumed.some(([a, b]) => a === from && b === to)) return true;
  if (from.kind === 'union') return from.options.every((one) => fits(one, to));
  if (to.kind === 'union') return to.options.some((one) => fits(from, one));
  const isList = /^(array|tuple)$/.test(from.kind) || includes({ kind: 'string' }, from);
  if (to.kind === 'record')
    return to.fields.every(({ name, shape, isOptional }) => {
      if (name === 'length' && isList) return fits({ kind: 'number' }, shape);
      if (from.kind !== 'record') return false;
      const own = from.fields.find((field) => field.name === name);
      return own ? fits(own.shape, shape) : isOptional;
    });
  if (to.kind === 'string') return from.kind === 'string' && !to.pieces;
  if (to.kind === 'tuple')
    return (
      from.kind === 'tuple' &&
      from.items.length === to.items.length &&
      from.items.every((one, i) => fits(one, to.items[i]))
    );
  if ('key' in to)
    return from.kind === to.kind && fits(from.key, to.key) && fits(from.value, to.value);
  if (!('element' in to) || (to.minLength ?? 0) > leastLengthOf(from)) return false;
  if (from.kind === 'tuple')
    return to.kind !== 'set' && from.items.every((one) => fits(one, to.element));
  return (
    'element' in from &&
    (from.kind === to.kind || to.kind === 'iterable') &&
    fits(from.element, to.element)
  );
}

function leastLengthOf(shape: Shape): number {
  if (shape.kind === 'tuple') return shape.items.length;
  return ('element' in shape && shape.minLength) || 0;
}
