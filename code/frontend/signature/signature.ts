import type TS from 'typescript';
import { clipped, quoted } from '../../../language/errors.js';
import { ts } from '../program/compiler.js';
import type { Subject } from '../program/functions.js';
import { hasReceiver, hasSecrets } from '../program/members.js';
import type { Project } from '../program/project.js';
import { hasBody } from '../program/syntax.js';
import { Coverage, primitivesOf } from './coverage.js';
import { type Earlier, isCoveredDefault } from './covered-defaults.js';
import { hasSureDefault, sharesArgument } from './defaults.js';
import { allowsArgument, type Overload } from './overloads.js';
import { parameterNames } from './parameter-names.js';
import { resultOf } from './result.js';
import { hasUnknown } from './rewrite.js';
import { sequenceSignatureOf } from './sequences.js';
import {
  arrayOf,
  isSubjectShape,
  isUndefined,
  optionsOf,
  type Shape,
  UNDEFINED,
  unionOf,
  without,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import { Usage } from './usage.js';

export interface Parameter {
  /** What properties call it. */
  readonly name: string;
  /** An array for a rest parameter. With `undefined` if it is optional and has no sure default. */
  readonly shape: Shape;
  readonly isRest: boolean;
  /** Whether a call may leave it out. */
  readonly isOptional: boolean;
  /** Whether leaving it out is the same as passing some value of its type. */
  readonly isDefaulted: boolean;
  /** Whether its default holds an object of another argument, so that no value can stand in for it. */
  readonly isShared?: boolean;
  /** Why a proof about its shape would leave out some calls. */
  readonly obstacle?: string;
  readonly declaration?: TS.ParameterDeclaration;
}

/** What a function takes and gives. */
export interface Signature {
  readonly parameters: readonly Parameter[];
  /** The arguments that each overload allows. Empty if there are no overloads. */
  readonly overloads: readonly Overload[];
  /** For an async function, what it resolves to. */
  readonly result: Shape;
  /** The declared result, if that shape has every value of the type. */
  readonly wholeResult?: Shape;
  /** Sentences that name values of the parameters' types which their shapes lack. */
  readonly assumptions: readonly string[];
  /** Whether it returns a promise. */
  readonly isAsync?: boolean;
}

const NO_NULL = 'No argument is or holds `null` or `undefined` unless its type says so.';

export function signatureOf(
  subject: Subject,
  reader: ShapeReader,
  checker: TS.TypeChecker,
): Signature {
  const { member } = subject;
  if (member && (member.kind !== 'static' || hasSecrets(member.owner))) reader.owner = member.owner;
  if (member?.kind === 'sequence') return sequenceSignatureOf(member.owner, reader);
  const self = member && hasReceiver(subject) && reader.read(member.owner.type);
  if (self && isSubjectShape(self) && self.maker.factories?.length === 0) {
    const message = `no ${quoted(member.owner.name)} can be made: it is abstract or its constructor is private, and no function of its file returns one`;
    throw reader.project.fault('unsupported', message, member.owner.declaration);
  }
  const { parameters, overloads, signature, coverages } = parametersOf(subject, reader, checker);
  const isLax = reader.project.settings.admitsNull(subject.declaration.getSourceFile().fileName);
  const receiver = { name: 'this', isRest: false, isOptional: false, isDefaulted: false };
  return {
    parameters: self ? [{ ...receiver, shape: self }, ...parameters] : parameters,
    overloads: overloads.map((one) =>
      self ? { ...one, parameters: [self, ...one.parameters] } : one,
    ),
    ...resultOf(
      subject,
      signature,
      reader,
      coverages.flatMap(({ narrowed }) => narrowed),
    ),
    assumptions: [
      ...new Set(coverages.flatMap(({ assumptions }) => [...assumptions])),
      ...(isLax && parameters.length > 0 ? [NO_NULL] : []),
    ],
  };
}

/** Those that are written, and so not `this`. */
export function parametersOf(subject: Subject, reader: ShapeReader, checker: TS.TypeChecker) {
  const { implementation, signatures } = subject;
  const isOverloaded = signatures.length > 1;
  const own = implementation && checker.getSignatureFromDeclaration(implementation);
  // A constant's own type says more than the function in it, which takes its types from there.
  const signature = isOverloaded && own ? own : signatures[signatures.length - 1];
  const declarations =
    implementation?.parameters.filter(({ name }) => name.getText() !== 'this') ?? [];
  const names = parameterNames(signature, declarations);
  const overloads = isOverloaded ? signatures.map((one) => reader.parametersOf(one)) : [];
  const coverages: Coverage[] = [];
  const earlier = new Map<string, Shape>();
  const parameters = signature.parameters.map((symbol, i): Parameter => {
    const typed = symbol.valueDeclaration;
    const written = typed && ts.isParameter(typed) ? typed : undefined;
    // A wrapped function has no implementation of its own, but its parameters are still written out.
    const isWritten = !implementation && written && hasBody(written.parent);
    const declaration: TS.ParameterDeclaration | undefined = isWritten ? written : declarations[i];
    const isRest = written !== undefined && ts.isRestParameter(written);
    const isOptional = written !== undefined && !isRest && isMarkedOptional(written);
    const declared = withTestedTypes(symbol, declaration, reader);
    const isDefaulted = declaration !== undefined && hasSureDefault(declaration, checker);
    let shape = isOptional ? unionOf([declared, UNDEFINED]) : declared;
    if (isDefaulted) shape = without(shape, isUndefined);
    if (isRest && !optionsOf(shape).every(({ kind }) => kind === 'array' || kind === 'tuple'))
      shape = arrayOf(shape);
    const isShared = declaration !== undefined && sharesArgument(declaration, checker);
    const parameter = {
      name: names[i],
      shape,
      isRest,
      isOptional,
      isDefaulted,
      isShared,
      declaration,
    };
    const coverage = new Coverage(reader);
    coverages.push(coverage);
    coverage.addParameter(symbol);
    for (const { parameters: all } of isOverloaded ? signatures : []) {
      // An overload's last parameter may be a rest that reaches this one.
      const from = Math.min(i, Math.max(0, all.length - 1));
      for (const one of all.slice(from, isRest ? undefined : from + 1)) coverage.addParameter(one);
    }
    // Code with a rest parameter can tell an argument that is missing from one that is `undefined`.
    const isCounted = isOptional && declarations.slice(0, i + 1).some(ts.isRestParameter);
    const isAllowed = !isCounted && overloads.every((one) => allowsArgument(parameter, i, one));
    const obstacle = obstacleTo(parameter, earlier, coverage, isAllowed, reader.project);
    // A pattern, or a default that is not sure, can change the parameters so far.
    const isPlain =
      declaration && ts.isIdentifier(declaration.name) && (isDefaulted || !declaration.initializer);
    if (isPlain && !isRest) earlier.set(declaration.name.getText(), shape);
    else earlier.clear();
    return { ...parameter, obstacle };
  });
  return { parameters, overloads, signature, coverages };
}

function obstacleTo(
  { name, shape, isDefaulted, declaration }: Parameter,
  earlier: Earlier,
  { narrowed: [narrowed] }: Coverage,
  isAllowed: boolean,
  project: Project,
): string | undefined {
  const { checker } = project;
  if (narrowed)
    return `${quoted(name)} has the type ${clipped(checker.typeToString(narrowed), 80)}, of which only some values are translated`;
  if (!isAllowed)
    return `callers may pass more for ${quoted(name)} than the implementation's type says`;
  const given = isDefaulted ? declaration?.initializer : undefined;
  if (given && !isCoveredDefault(given, shape, earlier, project)) return uncoveredDefault(name);
  return undefined;
}

function uncoveredDefault(name: string): string {
  return `the default of ${quoted(name)} may be a value that is not translated`;
}

/** The parameter with a guess, or its overloads' types, for its `any`. That may lack its default. */
export function withShape(parameter: Parameter, shape: Shape, project: Project): Parameter {
  const { name, isDefaulted, declaration, obstacle } = parameter;
  const given = isDefaulted && hasUnknown(parameter.shape) && declaration?.initializer;
  const isLost = given && !isCoveredDefault(given, shape, new Map(), project);
  return {
    ...parameter,
    shape,
    obstacle: obstacle ?? (isLost ? uncoveredDefault(name) : undefined),
  };
}

function isMarkedOptional(parameter: TS.ParameterDeclaration): boolean {
  const isBracketed = ts
    .getJSDocParameterTags(parameter)
    .some(
      ({ isBracketed, typeExpression }) =>
        isBracketed || (typeExpression && ts.isJSDocOptionalType(typeExpression.type)),
    );
  return Boolean(parameter.questionToken || parameter.initializer || isBracketed);
}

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
