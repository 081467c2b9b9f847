// Which statements differ between two versions. They are read as they run, without types or comments.
import type TS from 'typescript';
import type { Place } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { helpersOf } from '../../frontend/program/reach.js';
import { functionAround, nodesIn } from '../../frontend/program/syntax.js';
import { sourceOffsets } from '../../runtime/fuzzer/coverage.js';
import { isExit } from '../../runtime/numbers/guards.js';
import { isImplicitElse, wasHit } from '../../runtime/sandbox/probes.js';
import type { Counters } from '../../runtime/sandbox/protocol.js';
import type { Version } from './version.js';

/** Past this, all between the first change and the last counts as changed. */
const MOST_CELLS = 4_000_000;

/** A statement, or an expression that is a branch. */
export interface CodeUnit {
  /** Its tokens, but for those of the units inside it. */
  readonly text: string;
  readonly place: Place;
  /** A call has run it if it has hit all of these. */
  readonly probes: readonly number[];
}

export function hasRun({ probes }: CodeUnit, meter: Counters): boolean {
  return probes.every((probe) => wasHit(probe, meter));
}

/** The units of each version that are not in a longest common subsequence of the two. */
export function changesBetween(before: Version, after: Version): [CodeUnit[], CodeUnit[]] {
  const [a, b] = [unitsOf(before), unitsOf(after)];
  for (const end of [0, -1])
    while (a.length > 0 && a.at(end)?.text === b.at(end)?.text)
      for (const all of [a, b]) all.splice(end, 1);
  if (a.length * b.length > MOST_CELLS) return [a, b];
  const common = [...a, undefined].map(() => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--)
    for (let j = b.length - 1; j >= 0; j--)
      common[i][j] =
        a[i].text === b[j].text
          ? common[i + 1][j + 1] + 1
          : Math.max(common[i + 1][j], common[i][j + 1]);
  const [removed, added]: CodeUnit[][] = [[], []];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    if (a[i].text === b[j].text) [i, j] = [i + 1, j + 1];
    else if (common[i + 1][j] >= common[i][j + 1]) removed.push(a[i++]);
    else added.push(b[j++]);
  }
  return [removed.concat(a.slice(i)), added.concat(b.slice(j))];
}

/** Those of the functions that it names, and of all others that a call has entered. */
function unitsOf({ analysis: { project, subject }, runner }: Version): CodeUnit[] {
  const helpers = helpersOf(project, subject);
  return [...runner.caller.sandbox.scripts.made.values()].flatMap((script) => {
    const { path, file, probes } = script;
    const source = project.program.getSourceFile(path);
    if (!source || probes.size === 0) return [];
    const named = helpers.filter((helper) => helper.getSourceFile() === source);
    const offsetOf = sourceOffsets(script, source);
    const isUnit = (node: TS.Node): boolean =>
      !ts.isBlock(node) && (ts.isStatement(node) || (probes.has(node) && !isImplicitElse(node)));
    const tokensOf = (node: TS.Node): string =>
      ts.isStringLiteral(node)
        ? JSON.stringify(node.text)
        : ts.isToken(node)
          ? node.getText(file).replace(/^[;{}]$/, '')
          : node
              .getChildren(file)
              .map((child) => (isUnit(child) ? '' : tokensOf(child)))
              .filter(Boolean)
              .join(' ');
    return nodesIn(file)
      .filter(isUnit)
      .flatMap((node) => {
        const { body } = (functionAround(node) ?? {}) as Partial<TS.FunctionLikeDeclaration>;
        const at = body && offsetOf(node);
        if (!body || at === undefined) return [];
        const isEntered = wasHit(probes.get(body) ?? 0, runner.fuzzer.covered);
        if (!isEntered && !named.some(({ pos, end }) => pos <= at && at < end)) return [];
        const guards = branchesTo(node, body).flatMap((branch) => probes.get(branch) ?? []);
        return { text: tokensOf(node), place: project.placeAt(source, at), probes: guards };
      });
  });
}

/** The nodes around it, and the missing `else` of each early exit before it. */
function branchesTo(node: TS.Node, body: TS.Node): TS.Node[] {
  if (node === body || !node.parent) return [node];
  const { statements = [] } = node.parent as { statements?: readonly TS.Statement[] };
  const exits = statements
    .filter(ts.isIfStatement)
    .filter(({ end, thenStatement }) => end <= node.pos && isExit(thenStatement))
    .map((exit) => exit.elseStatement ?? exit.getChildAt(0));
  return [node, ...exits, ...branchesTo(node.parent, body)];
}
