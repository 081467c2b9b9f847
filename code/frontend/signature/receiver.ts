// The objects of the class that is being described: made by real calls, and seen by public members.
import type TS from 'typescript';
import { quoted } from '../../../language/errors.js';
import { times } from '../../../search/lists.js';
import { ts } from '../program/compiler.js';
import type { Subject } from '../program/functions.js';
import {
  type ClassSubject,
  classesOf,
  codeOfMember,
  isClosed,
  membersOf,
  publicMembersOf,
} from '../program/members.js';
import type { Project } from '../program/project.js';
import { codeOf } from '../program/reach.js';
import { ownFactories } from './factories.js';
import { guessesFor } from './guesses.js';
import { isReadOnly } from './purity.js';
import type { RecordUnderway } from './records.js';
import { withKnown } from './rewrite.js';
import {
  type Factory,
  type Field,
  type MethodShape,
  NUMBER,
  type RecordShape,
  type Shape,
  shapesIn,
  UNDEFINED,
  unionOf,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import { type Parameter, parametersOf } from './signature.js';

/** What stands for a type that only calls can show. */
export const UNSETTLED: Shape = { kind: 'opaque', name: 'unknown' };

const IMPOSSIBLE: Shape = { kind: 'opaque', name: 'never' };
const NO_DATA = /^(function|promise|iterable|opaque)$/;

/** Fills in the shape, which its own parts may lead back to. */
export function describeReceiver(owner: ClassSubject, shape: RecordUnderway, reader: ShapeReader) {
  const { project } = reader;
  const { checker } = project;
  const [methods, factories]: [MethodShape[], Factory[]] = [[], []];
  const parameters: Shape[] = [];
  const isMade = owner.literal !== undefined || isClosed(owner);
  const members = membersOf(owner, project);
  const marks = owner.literal && members.filter(isMethod).map((one) => one.member?.key as string);
  const base = { id: owner.id, parameters, methods, isOpen: false, isSubject: true, marks };
  Object.assign(shape, { name: owner.name, maker: isMade ? { ...base, factories } : base });

  if (isClosed(owner) && ts.isClassDeclaration(owner.declaration))
    factories.push(...ownFactories(owner.declaration, owner.type, reader));
  else if (!isMade) parameters.push(...argumentsOf(owner, reader));
  else {
    const origin = { name: owner.name, id: owner.id };
    factories.push({ callee: owner.name, origin, parameters: argumentsOf(owner, reader) });
  }
  const uncalled: string[] = [];
  for (const one of members.filter((member) => isStep(member, checker))) {
    const [name, shapes] = [one.name.slice(owner.name.length + 1), argumentsOf(one, reader)];
    if (shapes.some((part) => isInternal(part, owner, project))) uncalled.push(quoted(name));
    else methods.push({ name, parameters: shapes });
  }
  shape.fields = publicMembersOf(owner.type).flatMap((one) => observerOf(one, owner, reader) ?? []);

  const makers = isMade ? factories.map(({ callee }) => callee) : [`new ${owner.name}`];
  const but = uncalled.length > 0 ? ` None is changed by ${uncalled.join(' or ')}.` : '';
  shape.assumption = assumptionOfObjects(makers) + but;
  shape.isPartial = true;
}

/** Which objects a class's lines, its methods' contracts and their proofs all speak of. */
export function assumptionOfObjects(makers: readonly string[]): string {
  return `Each object is made by ${makers.map(quoted).join(' or ')}, and changed only by calls of its public methods that return.`;
}

/** Whether it is an instance of a class that the file keeps to itself, so that no caller can make one. */
export function isInternal(shape: Shape, owner: ClassSubject, project: Project): boolean {
  const made =
    shape.kind === 'record' && classesOf(project).find(({ id }) => id === shape.maker?.id);
  return !!made && made.exportedAs === undefined && owner.exportedAs !== undefined;
}

function isAnything({ declaration, isRest }: Parameter): boolean {
  const type = declaration && !isRest ? ts.getJSDocType(declaration) : undefined;
  return type?.kind === ts.SyntaxKind.JSDocAllType;
}

function isOpaque({ kind }: Shape): boolean {
  return kind === 'opaque';
}

function isMethod({ member }: Subject): boolean {
  return member?.kind === 'method';
}

/** Whether a call may change its object. That of a generator runs none of its code. */
export function isChange(
  { member, implementation: code }: Subject,
  checker: TS.TypeChecker,
): boolean {
  if (!member || !code || !/^(method|setter)$/.test(member.kind)) return false;
  return !code.asteriskToken && !isReadOnly(code, member.owner.type, checker);
}

/** An object is made at once, and so cannot wait for a promise. */
function isStep(subject: Subject, checker: TS.TypeChecker): boolean {
  const result = subject.signatures[0].getReturnType();
  return result.symbol?.name !== 'Promise' && isChange(subject, checker);
}

/** Those of its longest call. Each that may be left out may be `undefined`. */
function argumentsOf(subject: Subject, reader: ShapeReader): Shape[] {
  const lists = argumentListsOf(subject, reader).sort((a, b) => b.length - a.length);
  const [longest = [IMPOSSIBLE]] = lists;
  const least = (subject.signatures.length > 1 ? longest : (lists.at(-1) ?? longest)).length;
  return longest.map((shape, i) => (i < least ? shape : unionOf([shape, UNDEFINED])));
}

/** What calls may pass, with the likeliest type for each parameter that has none. */
export function argumentListsOf(subject: Subject, reader: ShapeReader): Shape[][] {
  const { project } = reader;
  const { parameters, overloads } = parametersOf(subject, reader, project.checker);
  const listed = overloads.map((one) =>
    [...one.parameters, ...(one.rest ? [one.rest] : [])].map((shape) => withKnown(shape, NUMBER)),
  );
  if (listed.length > 0) return listed.filter((list) => !list.some(isOpaque));
  const shapes = guessesFor({ parameters }, codeOf(project, subject), reader).map(
    // What JSDoc calls `*` is mostly an element, whatever the nodes that hold it suggest.
    ([one], i) => (isAnything(parameters[i]) && one.kind !== 'string' ? NUMBER : one),
  );
  const rest = parameters.at(-1)?.isRest ? shapes.pop() : undefined;
  if (rest?.kind === 'tuple')
    return [[...shapes, ...rest.items]].filter((list) => !list.some(isOpaque));
  const all = [...shapes, ...(rest && 'element' in rest ? [rest.element] : [])];
  const least = parameters.findLastIndex(({ isOptional, isRest }) => !isOptional && !isRest) + 1;
  return times(all.length - least + 1, (more) => all.slice(0, least + more)).filter(
    (list) => !list.some(isOpaque),
  );
}

/** A field, a getter, or a method that needs no argument, if it gives data and changes nothing. */
function observerOf(
  symbol: TS.Symbol,
  owner: ClassSubject,
  reader: ShapeReader,
): Field | undefined {
  const { checker } = reader.project;
  const type = checker.getTypeOfSymbol(symbol);
  const all = codeOfMember(owner, symbol.name, checker);
  const code = all.find((one) => !ts.isSetAccessor(one));
  const isCalled = code !== undefined && !ts.isGetAccessor(code);
  const call = type.getCallSignatures().find((one) => one.parameters.every(isOptional));
  if (isCalled ? !call : all.length > 0 && !code) return undefined;
  if (code && !isReadOnly(code, owner.type, checker)) return undefined;
  const shape = reader.read(isCalled && call ? call.getReturnType() : type);
  if (shape === UNDEFINED || !isData(shape)) return undefined;
  const name = `${symbol.name}${isCalled ? '()' : ''}`;
  return { name, shape: withKnown(shape, UNSETTLED), isOptional: false, isObserver: true };

  function isOptional({ valueDeclaration: node }: TS.Symbol): boolean {
    return !!node && ts.isParameter(node) && checker.isOptionalParameter(node);
  }
}

/** The nodes of a linked structure are its insides, even where JavaScript leaves them public. */
function isData(shape: Shape): boolean {
  const isLinked = ({ fields, maker }: RecordShape, self: Shape) =>
    maker?.isSubject || maker?.methods.length || shapesIn(fields.map((one) => one.shape)).has(self);
  return [...shapesIn([shape])].every(
    (one) => !NO_DATA.test(one.kind) && !(one.kind === 'record' && isLinked(one, one)),
  );
}
