import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Project } from '../../frontend/program/project.js';
import { declarationsOf } from '../../frontend/program/reach.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import { Callback } from '../values/callback.js';
import { showValue } from '../values/index.js';
import type { Args } from './call.js';
import type { Caller } from './caller.js';

/** The JavaScript of each default that is the same for all calls. `args` are those of any one. */
export function defaultsOf(caller: Caller, project: Project, args: Args): (string | undefined)[] {
  return caller.signature.parameters.map(({ declaration }, i) => {
    const root = declaration?.initializer;
    if (!root || args.length <= i) return undefined;
    const outer = nodesIn(root)
      .filter(ts.isIdentifier)
      .flatMap((name) => declarationsOf(name, project.checker))
      .filter((node) => !project.isLibrary(node) && !ts.findAncestor(node, (up) => up === root));
    const isArgument = (node: TS.Node): boolean =>
      ts.findAncestor(node, ts.isParameter) !== undefined;
    const usual = outer.some(isArgument) ? undefined : caller.defaultAfter(args.slice(0, i));
    if (usual?.value === undefined || /\b(Date|random)\b/.test(root.getText())) return undefined;
    const isTyped = nodesIn(root).some(ts.isTypeNode);
    if (usual.value instanceof Callback && (outer.length > 0 || isTyped)) return undefined;
    return showValue(usual.value);
  });
}
