// The translation asks TypeScript's checker what a name stands for. Here JavaScript says otherwise.
import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { hasBody, nodesIn } from '../../program/syntax.js';
import { hoistedIn } from './variables.js';

const found = new WeakMap<TS.Node, TS.Identifier | undefined>();

/** A name in the function of which the checker makes more or fewer variables than JavaScript does. */
export function misreadName(node: TS.FunctionLikeDeclaration): TS.Identifier | undefined {
  if (!found.has(node)) found.set(node, search(node));
  return found.get(node);
}

function search(node: TS.FunctionLikeDeclaration): TS.Identifier | undefined {
  const variables = hoistedIn(node);
  const inParameters = node.parameters.flatMap(nodesIn);
  const parameters = inParameters
    .filter((part) => ts.isParameter(part) || ts.isBindingElement(part))
    .flatMap(({ name }) => (ts.isIdentifier(name) ? name : []));
  const isAmong = (names: readonly TS.Identifier[], { text }: TS.Identifier) =>
    names.some((other) => other.text === text);
  // A function in a default keeps the parameter, while a `var` of that name starts as a copy.
  const copied = inParameters.some(hasBody) && variables.find((one) => isAmong(parameters, one));
  if (copied) return copied;
  const declared = nodesIn(node).filter((part) => part.parent === node.body);
  // A default sees nothing that the body declares, which the checker knows only of variables.
  const hidden = declared
    .filter((part) => ts.isFunctionDeclaration(part) || ts.isEnumDeclaration(part))
    .find(({ name }) => name && isAmong(inParameters.filter(ts.isIdentifier), name));
  if (hidden) return hidden.name;
  // A function at the top of the body is the first value of a parameter or a `var` of its name.
  return declared
    .filter(ts.isFunctionDeclaration)
    .find(({ name }) => name && isAmong([...parameters, ...variables], name))?.name;
}
