// The translation asks TypeScript's checker what a name stands for. Here JavaScript says otherwise.
import type TS from 'typescript';
import { ts } from '../../program/compiler.js';
import { functionAround, hasBody, nodesIn } from '../../program/syntax.js';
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
  const all = nodesIn(node);
  // A default sees nothing that the body declares, which the checker knows only of variables.
  const hidden = all
    .filter((part) => part.parent === node.body)
    .filter((part) => ts.isFunctionDeclaration(part) || ts.isEnumDeclaration(part))
    .find(({ name }) => name && isAmong(inParameters.filter(ts.isIdentifier), name));
  if (hidden) return hidden.name;
  return all
    .filter(ts.isFunctionDeclaration)
    .filter((inner) => functionAround(inner) === node)
    .find(({ name, parent }) => {
      if (!name) return false;
      // At the top of the body, it is the first value of a parameter or a `var` of its name.
      if (parent === node.body) return isAmong([...parameters, ...variables], name);
      // A function in a block is also assigned to a `var`, if the file runs outside strict mode.
      const isOutside = ({ pos, end }: TS.Node) => end <= parent.pos || parent.end <= pos;
      return isAmong(all.filter(ts.isIdentifier).filter(isOutside), name);
    })?.name;
}
