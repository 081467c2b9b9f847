// What a caller can do with a class: how an object is made, and its public members.
import { quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import {
  type ClassSubject,
  hasReceiver,
  membersOf,
  publicMembersOf,
} from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { isWritten, nodesIn } from '../../frontend/program/syntax.js';
import { guessesFor } from '../../frontend/signature/guesses.js';
import { assumptionOfObjects, isInternal } from '../../frontend/signature/receiver.js';
import {
  ingredientsIn,
  isUndefined,
  NUMBER,
  optionsOf,
  type Shape,
  UNDEFINED,
  without,
} from '../../frontend/signature/shape.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';
import {
  type Parameter,
  parametersOf,
  type Signature,
} from '../../frontend/signature/signature.js';
import { assumptionsOf } from '../../runtime/calls/assumptions.js';
import { literalsIn } from '../../runtime/fuzzer/literals.js';
import type { InputSpace } from '../../runtime/values/draw.js';
import { canMake } from '../../runtime/values/height.js';
import { BUILTIN_NAMES } from '../../runtime/values/index.js';
import { classNameIn, constructions } from '../../runtime/values/instance.js';

/** It has the type of one parameter of a member. */
export interface MemberVariable {
  readonly name: string;
  readonly shape: Shape;
  readonly member: string;
  readonly index: number;
}

export interface PublicMember {
  readonly key: string;
  /** A getter is a `property`, as a field is. */
  readonly kind: 'creation' | 'method' | 'property' | 'setter';
  /** For a creation, the code before the arguments: `new Stack`, or a factory. */
  readonly callee?: string;
  readonly parameters: readonly MemberVariable[];
  /** How many of them a call must have. */
  readonly required: number;
}

export function callOf(member: PublicMember, receiver: string, args: readonly string[]): string {
  const { kind, key, callee = `${receiver}.${key}` } = member;
  if (kind === 'setter') return `${callee} = ${args[0]}`;
  return kind === 'property' ? callee : `${callee}(${args.join(', ')})`;
}

export class ClassInterface {
  readonly name: string;
  readonly creation: PublicMember;
  readonly members: readonly PublicMember[];
  /** The methods and the constructor, as functions. */
  readonly subjects: readonly Subject[];
  /** All their parameters as one list, by which the sandbox knows the classes of the arguments. */
  readonly signature: Signature;
  readonly space: InputSpace;
  /** What no number among the arguments reaches. */
  readonly largest: number;
  readonly assumptions: string[];
  /** The methods that cannot be called, each with the reason. */
  readonly uncalled = new Map<string, string>();

  /** Throws a `ProblemError` if no object can be made. */
  constructor(
    readonly project: Project,
    readonly owner: ClassSubject,
  ) {
    this.name = owner.name === 'default' ? 'defaultExport' : owner.name;
    this.subjects = membersOf(owner, project);
    const reader = new ShapeReader(project, BUILTIN_NAMES);
    const [declared, settled]: Parameter[][] = [[], []];
    const omitted: string[] = [];
    const read = (subject: Subject, kind: PublicMember['kind']): PublicMember[] => {
      const { key = '' } = subject.member ?? {};
      const { parameters } = parametersOf(subject, reader, project.checker);
      const shapes = passedShapes(parameters, reader, kind === 'creation' ? undefined : owner);
      const next = parameters[shapes.length];
      if (next && !next.isOptional) {
        this.uncalled.set(key, `no value can be made for ${quoted(next.name)}`);
        return [];
      }
      if (next) omitted.push(quoted(next.name));
      const variables = shapes.map((shape, index) => {
        const { declaration: _, ...parameter } = parameters[index];
        declared.push({ ...parameter, isRest: false });
        settled.push({ ...parameter, isRest: false, shape });
        return { name: parameter.name, shape, member: key, index };
      });
      const required = shapes.findLastIndex((_, i) => !parameters[i].isOptional) + 1;
      return [{ key, kind, parameters: variables, required }];
    };

    const maker = this.subjects.find(
      ({ member, signatures }) =>
        member?.kind === 'constructor' ||
        (member?.kind === 'static' && signatures[0].getReturnType().symbol === owner.type.symbol),
    );
    const [creation] = maker ? read(maker, 'creation') : [];
    if (!creation) {
      const [why = 'its constructor is abstract or not public, and it has no static factory'] =
        this.uncalled.values();
      const message = `no object of ${this.name} can be made: ${why}`;
      throw project.fault('unsupported', message, owner.declaration);
    }
    const own = `${owner.isClass ? 'new ' : ''}${this.name}`;
    const callee = creation.key === 'constructor' ? own : `${this.name}.${creation.key}`;
    this.creation = { ...creation, callee };
    const callable = this.subjects.filter(
      (one) => hasReceiver(one) && one.member?.kind !== 'getter',
    );
    const properties = publicMembersOf(owner.type)
      .filter((one) => project.checker.getTypeOfSymbol(one).getCallSignatures().length === 0)
      .filter(({ flags }) => (flags & ts.SymbolFlags.Accessor) !== ts.SymbolFlags.SetAccessor)
      .map(
        ({ name }): PublicMember => ({ key: name, kind: 'property', parameters: [], required: 0 }),
      );
    const methods = callable.flatMap((one) =>
      read(one, one.member?.kind === 'setter' ? 'setter' : 'method'),
    );
    const isField = ({ key }: PublicMember) =>
      !this.subjects.some((one) => one.member?.key === key);
    this.members = [
      ...properties.filter((one) => !isField(one)),
      ...methods,
      ...properties.filter(isField),
    ];

    this.signature = signatureWith(settled);
    const reading = { declared: signatureWith(declared), settled: this.signature };
    const sentences = assumptionsOf({
      ...reading,
      ...{ standIns: reader.standIns, fractional: [], exactness: 'none', keepsState: false },
    });
    this.assumptions = [
      assumptionOfObjects([callee]),
      ...new Set(sentences),
      ...(omitted.length > 0 ? [`No call passes ${[...new Set(omitted)].join(' or ')}.`] : []),
    ];
    const code = this.subjects.flatMap((one) => codeOf(project, one));
    // A write at a large index makes an array that native code walks for minutes.
    const mayBeSparse = code.flatMap(nodesIn).filter(ts.isElementAccessExpression).some(isWritten);
    this.largest = mayBeSparse ? 250 : 2 ** 53;
    this.space = {
      literals: literalsIn(code),
      fractional: [],
      // An argument is only ever written out, so an instance needs no fields.
      construct(construction) {
        const instance = {};
        constructions.set(instance, construction);
        return instance;
      },
    };
  }

  /** What a line may name besides its variables, each with the `id` that the sandbox has for it. */
  get classes(): Map<string, string> {
    const shapes = ingredientsIn(this.signature.parameters.map(({ shape }) => shape));
    const named = [...shapes].flatMap((shape) => {
      const { id = '', factories = [] } = (shape.kind === 'record' && shape.maker) || {};
      const own = /^[^#].*#[\w$]+$/.test(id) ? [{ name: classNameIn(id), id }] : [];
      return [...own, ...factories.flatMap(({ origin }) => origin ?? [])];
    });
    return new Map([...named, { ...this.owner, name: this.name }].map((one) => [one.name, one.id]));
  }

  has(key: string): boolean {
    return this.members.some((one) => one.key === key);
  }
}

function signatureWith(parameters: readonly Parameter[]): Signature {
  return { parameters, overloads: [], result: UNDEFINED, assumptions: [] };
}

/** What is passed for each parameter, as far as the first that gets nothing. A rest gets one value. */
function passedShapes(
  parameters: readonly Parameter[],
  reader: ShapeReader,
  receiver?: ClassSubject,
): Shape[] {
  // Given the class's code, an untyped value would be taken for one of its nodes.
  const guesses = guessesFor(signatureWith(parameters), [], reader);
  const shapes: Shape[] = [];
  for (const [i, { shape: declared, declaration, isOptional, isRest }] of parameters.entries()) {
    const isAnything = declaration && ts.getJSDocType(declaration)?.getText() === '*';
    const whole = isAnything
      ? NUMBER
      : isOptional
        ? without(guesses[i][0], isUndefined)
        : guesses[i][0];
    const shape = isRest && 'element' in whole ? whole.element : whole;
    // A random order or hash function would break the laws that the usual one keeps.
    const isHook = isOptional && optionsOf(shape).some(({ kind }) => kind === 'function');
    // So would a guessed record, in the place of an object with a state of its own.
    const isGuessed = receiver && declared.kind === 'unknown' && shape.kind === 'record';
    const isInner = receiver && isInternal(shape, receiver, reader.project);
    if (isHook || isGuessed || isInner || !canMake(shape)) break;
    shapes.push(shape);
  }
  return shapes;
}
