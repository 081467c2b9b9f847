// A whole class as one function, of a sequence of calls. Its result is that of the last.
import type { Subject } from '../program/functions.js';
import { type ClassSubject, membersOf } from '../program/members.js';
import { argumentListsOf, isChange, UNSETTLED } from './receiver.js';
import {
  arrayOf,
  optionsOf,
  type RecordShape,
  type Shape,
  shapesIn,
  UNDEFINED,
  unionOf,
} from './shape.js';
import type { ShapeReader } from './shape-reader.js';
import type { Signature } from './signature.js';

/**
 * A step is a tuple of its form and its arguments. The form is the code that comes before them,
 * with `@` for the class or the object: `new @(`, `@.push(`, `await @.flush(`, `@.size = ` or `@.size`.
 * The first step is applied to the class. It ends the sequence if its form starts with `return`.
 */
export type Step = readonly [form: string, ...args: unknown[]];

/** The forms that a parameter's steps may have. */
export function formsIn(shape: Shape): string[] {
  const heads = optionsOf('element' in shape ? shape.element : shape).flatMap((step) =>
    step.kind === 'tuple' ? step.items.slice(0, 1) : [],
  );
  return heads.flatMap((head) => (head.kind === 'constant' ? `${head.value}` : []));
}

export function sequenceSignatureOf(owner: ClassSubject, reader: ShapeReader): Signature {
  const { project } = reader;
  const self = reader.read(owner.type) as RecordShape;
  const step = (value: string, args: readonly Shape[] = []): Shape => ({
    kind: 'tuple',
    items: [{ kind: 'constant', value }, ...args],
  });
  const stepsOf = (subject: Subject, form: string) =>
    argumentListsOf(subject, reader).map((args) => step(form, args));
  const [starts, changes, ends]: Shape[][] = [[], [], []];
  for (const subject of membersOf(owner, project)) {
    const { kind, key } = subject.member as NonNullable<Subject['member']>;
    const result = subject.signatures[0].getReturnType();
    if (kind === 'constructor') starts.push(...stepsOf(subject, owner.isClass ? 'new @(' : '@('));
    else if (kind === 'static')
      starts.push(...stepsOf(subject, `${reader.read(result) === self ? '' : 'return '}@.${key}(`));
    else if (kind === 'getter') ends.push(step(`@.${key}`));
    else if (kind === 'setter') changes.push(...stepsOf(subject, `@.${key} = `));
    else {
      ends.push(...stepsOf(subject, `@.${key}(`));
      const wait = result.symbol?.name === 'Promise' ? 'await ' : '';
      if (isChange(subject, project.checker)) changes.push(...stepsOf(subject, `${wait}@.${key}(`));
    }
  }
  // A field without a type is likely to be of the class's insides.
  const isShown = (shape: Shape) => !shapesIn([shape]).has(UNSETTLED);
  for (const { name, shape } of self.fields)
    if (!name.endsWith('()') && isShown(shape)) ends.push(step(`@.${name}`));
  if (starts.length === 0) {
    const message =
      'this class is abstract or its constructor is private, and it has no static method';
    throw project.fault('unsupported', message, owner.declaration);
  }
  const none: Shape = { kind: 'tuple', items: [] };
  const steps = changes.length > 0 ? arrayOf(unionOf(changes)) : none;
  const parameters = Object.entries({
    first: unionOf(starts),
    steps,
    last: ends.length > 0 ? unionOf(ends) : UNDEFINED,
  }).map(([name, shape]) => ({
    name,
    shape,
    isRest: false,
    isOptional: false,
    isDefaulted: false,
  }));
  const assumptions = ['Objects are used only through their public methods, accessors and fields.'];
  return { parameters, overloads: [], result: unionOf([self, UNSETTLED]), assumptions };
}
