import {
  type Field,
  isSubjectShape,
  type MethodShape,
  NUMBER,
  type Shape,
  shapesIn,
  unionOf,
} from './shape.js';

export function hasUnknown(shape: Shape): boolean {
  return [...shapesIn([shape])].some(({ kind }) => kind === 'unknown');
}

/** The shape with `by` wherever it says `unknown`. What a callback gives is then a number. */
export function withKnown(root: Shape, by: Shape, records = new Map<Shape, Shape>()): Shape {
  const visit = (shape: Shape): Shape => {
    if (shape.kind === 'unknown') return by;
    if (shape.kind === 'record' && records.has(shape)) return records.get(shape) as Shape;
    if (isSubjectShape(shape)) return shape;
    if (!hasUnknown(shape) && !(shape.kind === 'record' && shape.maker)) return shape;
    if ('element' in shape) return { ...shape, element: visit(shape.element) };
    if ('key' in shape) return { ...shape, key: visit(shape.key), value: visit(shape.value) };
    switch (shape.kind) {
      case 'tuple':
        return { ...shape, items: shape.items.map(visit) };
      case 'promise':
        return { ...shape, value: visit(shape.value) };
      case 'union':
        return unionOf(shape.options.map(visit), shape.name);
      case 'function': {
        const [parameters, rest] = [shape.parameters.map(visit), shape.rest && visit(shape.rest)];
        // A method may give the record that it is a field of.
        return { ...shape, parameters, rest, result: withKnown(shape.result, NUMBER, records) };
      }
      case 'record': {
        const [fields, parameters, methods]: [Field[], Shape[], MethodShape[]] = [[], [], []];
        const copy = {
          ...shape,
          fields,
          maker: shape.maker && { ...shape.maker, parameters, methods },
        };
        records.set(shape, copy);
        copy.others &&= visit(copy.others);
        for (const field of shape.fields) fields.push({ ...field, shape: visit(field.shape) });
        parameters.push(...(shape.maker?.parameters.map(visit) ?? []));
        for (const { name, parameters: own } of shape.maker?.methods ?? []) {
          methods.push({ name, parameters: own.map(visit) });
        }
        return copy;
      }
      default:
        return shape;
    }
  };
  return hasUnknown(root) ? visit(root) : root;
}
