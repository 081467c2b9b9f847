// Records that a parameter stands for, though the checker does not say so.
import type TS from 'typescript';
import { ts } from '../program/compiler.js';
import { nodesIn } from '../program/syntax.js';
import { type Field, optionsOf, type Shape, UNDEFINED, UNKNOWN, unionOf } from './shape.js';

/** JSDoc often lists the names in `{ a, b }` as if each were a parameter. */
export function documentedFields(
  node: TS.ParameterDeclaration,
  read: (type: TS.TypeNode) => Shape,
): Field[] | undefined {
  if (!ts.isObjectBindingPattern(node.name)) return undefined;
  const tags = ts.getJSDocTags(node.parent).filter(ts.isJSDocParameterTag);
  const elements = node.name.elements.filter(({ dotDotDotToken }) => !dotDotDotToken);
  const names = elements.map(({ name, propertyName }) => (propertyName ?? name).getText());
  const tagOf = (name: string) => tags.find((tag) => tag.name.getText() === name);
  if (!names.some(tagOf)) return undefined;
  return elements.map(({ initializer }, i) => {
    const written = tagOf(names[i])?.typeExpression?.type;
    const shape = written ? read(written) : UNKNOWN;
    const isOptional = initializer !== undefined || Boolean(tagOf(names[i])?.isBracketed);
    return { name: names[i], shape: isOptional ? unionOf([shape, UNDEFINED]) : shape, isOptional };
  });
}

/** `options = {}` has the type of an empty record, and may have each field that the code reads. */
export function optionFields(node: TS.ParameterDeclaration, declared: Shape): Field[] | undefined {
  const isEmpty = optionsOf(declared).some(
    (one) => one.kind === 'record' && one.fields.length === 0,
  );
  if (!isEmpty || node.initializer?.getText() !== '{}') return undefined;
  const isIt = (value?: TS.Node): boolean => value?.getText() === node.name.getText();
  const names = nodesIn(node.parent).flatMap((part) => {
    if (ts.isPropertyAccessExpression(part)) return isIt(part.expression) ? [part.name.text] : [];
    if (!ts.isBindingElement(part) || part.dotDotDotToken) return [];
    const holder = part.parent.parent;
    return isIt(holder.initializer) ? [(part.propertyName ?? part.name).getText()] : [];
  });
  const own = [...new Set(names)].filter((name) => !(name in {}));
  return own.length > 0
    ? own.map((name) => ({ name, shape: UNKNOWN, isOptional: true }))
    : undefined;
}
