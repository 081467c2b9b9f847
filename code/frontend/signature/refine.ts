// Puts what the code's uses of a value show wherever its declared type says nothing.
import { hasUnknown } from './rewrite.js';
import {
  type Field,
  isNullish,
  NUMBER,
  type RecordShape,
  type Shape,
  shapesIn,
  UNDEFINED,
  UNKNOWN,
  unionOf,
  without,
} from './shape.js';

/** What is left `unknown` in both stays so. */
export function refined(declared: Shape, used: Shape): Shape {
  if (used.kind === 'unknown' || !hasUnknown(declared)) return declared;
  if (declared.kind === 'unknown') return used;
  if (declared.kind === 'union')
    return unionOf(
      declared.options.map((option) => refined(option, used)),
      declared.name,
    );
  const present = without(used, isNullish);
  if (present !== used) return refined(declared, present);
  if (declared.kind === 'array' && used.kind === 'array')
    return { ...declared, element: refined(declared.element, used.element) };
  if (declared.kind === 'record' && used.kind === 'record') return refinedRecord(declared, used);
  if (declared.kind !== 'dictionary' || declared.value.kind !== 'unknown') return declared;
  if (used.kind === 'dictionary') return { ...declared, value: used.value };
  // `Record<string, any>` is often a record whose fields nobody has written down.
  return used.kind === 'record'
    ? { kind: 'record', fields: used.fields.map(asOptional), others: declared }
    : declared;
}

function refinedRecord(declared: RecordShape, used: RecordShape): Shape {
  // A copy of a recursive type would still lead to the original.
  const isRecursive = declared.fields.some(({ shape }) => shapesIn([shape]).has(declared));
  if (declared.maker || isRecursive) return declared;
  const fields = declared.fields.map((field) => {
    const seen = used.fields.find(({ name }) => name === field.name)?.shape ?? UNKNOWN;
    const own = { ...field, shape: refined(field.shape, seen) };
    const isGuessed = field.isOptional && field.shape.kind === 'unknown';
    return isGuessed ? asOptional(own) : own;
  });
  const isNew = ({ name }: Field) => !fields.some((field) => field.name === name);
  const isOpen = declared.others?.kind === 'dictionary' && declared.others.value === UNKNOWN;
  const added = isOpen ? used.fields.filter(isNew).map(asOptional) : [];
  return { ...declared, fields: [...fields, ...added] };
}

function asOptional(field: Field): Field {
  // A union would swallow `undefined` while any of it is unknown.
  const known = field.shape.kind === 'unknown' ? NUMBER : field.shape;
  return { ...field, isOptional: true, shape: unionOf([known, UNDEFINED]) };
}
