// What a statement of a top level may do besides giving its own variables their values.
import type TS from 'typescript';
import { ts } from '../../../frontend/program/compiler.js';
import {
  callOf,
  hasModifier,
  isAccess,
  isJsx,
  isReference,
  isWritten,
  keyOf,
  nodesIn,
  wrapped,
} from '../../../frontend/program/syntax.js';
import { topLevelOf } from '../../../frontend/program/top-level.js';

const GLOBAL_OBJECT = /^(globalThis|global|window|self)$/;
/** These are given built-ins as callbacks, and change none. */
const TAKES_CALLBACK = /\.(map|flatMap|filter|some|every|find\w*|then|transform)$/;

/** A change to a prototype, which any code may notice. */
export const EVERYTHING = '<everything>';
/** A change to the global object under a key that is not written out. */
export const SOME_GLOBAL = 'globalThis';

export interface Effects {
  /** The spelling of each variable and property in it. */
  readonly names: ReadonlySet<string>;
  /** The variables that its file does not declare at the top level. */
  readonly free: readonly TS.Identifier[];
  /** Those of them that it may change if they are globals, each with the name that it changes. */
  readonly patches: readonly (readonly [TS.Identifier, string])[];
  /** The top-level names that it assigns a property of, or calls only for the effect. */
  readonly commanded: ReadonlySet<string>;
  readonly assigned: ReadonlySet<string>;
  /** The top-level names that it uses as values. */
  readonly used: ReadonlySet<string>;
  readonly usesImportMeta: boolean;
  readonly hasJsx: boolean;
}

const known = new WeakMap<TS.Node, Effects>();

/** Of all the code in the node, whenever that runs. */
export function effectsIn(node: TS.Node): Effects {
  const effects = known.get(node) ?? read(node);
  known.set(node, effects);
  return effects;
}

function read(node: TS.Node): Effects {
  const { declared } = topLevelOf(node.getSourceFile());
  const nodes = nodesIn(node);
  const identifiers = nodes.filter(ts.isIdentifier);
  const references = identifiers.filter(isReference);
  const free = references.filter(({ text }) => !declared.has(text));
  const own = references.filter(({ text }) => declared.has(text));
  const namesOf = (some: TS.Identifier[]) =>
    new Set(some.map(({ text }) => (GLOBAL_OBJECT.test(text) ? SOME_GLOBAL : text)));
  const assigned = namesOf(own.filter((name) => isWritten(chainFrom(name).top)));
  return {
    names: namesOf(identifiers),
    free,
    patches: free.flatMap((name) => patchedBy(name).map((key) => [name, key] as const)),
    commanded: new Set([...assigned, ...namesOf(own.filter(isCalledForEffect))]),
    assigned,
    used: namesOf(own),
    usesImportMeta: nodes.some(ts.isMetaProperty),
    hasJsx: nodes.some(isJsx),
  };
}

/** The longest `a.b[c]` that starts with the name. A computed key is `undefined`. */
function chainFrom(name: TS.Identifier): { top: TS.Node; keys: (string | undefined)[] } {
  const keys: (string | undefined)[] = [name.text];
  let top = wrapped(name);
  while (isAccess(top.parent) && top.parent.expression === top) {
    keys.push(keyOf(top.parent));
    top = wrapped(top.parent);
  }
  return { top, keys };
}

function isCalledForEffect(name: TS.Identifier): boolean {
  const call = callOf(chainFrom(name).top);
  return call !== undefined && ts.isExpressionStatement(call.parent);
}

function patchedBy(name: TS.Identifier): string[] {
  const { top, keys } = chainFrom(name);
  const { parent } = top;
  const path = GLOBAL_OBJECT.test(name.text) ? keys.slice(1) : keys;
  const isShared = keys.at(-1) === 'prototype' || /^([A-Z]\w*|process,env|)$/.test(path.join());
  const isHandedOn =
    ts.isVariableDeclaration(parent) ||
    (ts.isCallExpression(parent) &&
      parent.arguments[0] === top &&
      !TAKES_CALLBACK.test(parent.expression.getText()));
  if (!isWritten(top) && !(isShared && isHandedOn)) return [];
  return [path.includes('prototype') ? EVERYTHING : (path[0] ?? SOME_GLOBAL)];
}

/** Whether running the statement calls or changes anything. */
export function isActive(node: TS.Node): boolean {
  const isCall = ts.isCallLikeExpression(node) && !ts.isBinaryExpression(node);
  if (isCall || ts.isThrowStatement(node) || ts.isIterationStatement(node, false)) return true;
  if (ts.isIdentifier(node) || isAccess(node)) if (isWritten(node)) return true;
  const isLater =
    ts.isFunctionLike(node) ||
    (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.ModifierFlags.Static));
  if (isLater) return ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
  return ts.forEachChild(node, isActive) === true;
}

/** Whether it has an `await` outside any function. */
export function awaits(node: TS.Node): boolean {
  if (ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier)) return true;
  return !ts.isFunctionLike(node) && ts.forEachChild(node, awaits) === true;
}
