// Branch coverage of a function and its helpers, from the sandbox's probes.
import { SourceMap } from 'node:module';
import type TS from 'typescript';
import type { Place } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { helpersOf } from '../../frontend/program/reach.js';
import { functionAround } from '../../frontend/program/syntax.js';
import { isExit, statementsOf } from '../numbers/guards.js';
import { isImplicitElse, wasHit } from '../sandbox/probes.js';
import type { Counters } from '../sandbox/protocol.js';
import type { ProbedScript } from '../sandbox/scripts.js';

export interface CodeCoverage {
  /** The bodies of functions and loops, both sides of each `if` and `?:`, cases, `catch` and fallbacks. */
  readonly branches: number;
  readonly reached: number;
  /** Where each stretch of code starts that no call ran. A line is named once. */
  readonly unreached: readonly Place[];
}

/** Of the function, the helpers that it names, and whatever else of the project a call has entered. */
export function coverageOf(
  project: Project,
  subject: Subject,
  scripts: Iterable<ProbedScript>,
  meters: readonly Counters[],
): CodeCoverage {
  const helpers = helpersOf(project, subject);
  const unreached = new Map<string, Place>();
  let [branches, reached] = [0, 0];
  for (const script of scripts) {
    const { path, probes } = script;
    const source = project.program.getSourceFile(path);
    if (!source || probes.size === 0) continue;
    const named = helpers.filter((helper) => helper.getSourceFile() === source);
    const offsetOf = sourceOffsets(script, source);
    const isHit = (node: TS.Node) =>
      meters.some((meter) => wasHit(probes.get(node) as number, meter));
    for (const node of probes.keys()) {
      const owner = functionAround(node) as TS.FunctionLikeDeclaration | undefined;
      if (!owner?.body || (named.length === 0 && !isHit(owner.body))) continue;
      const at = offsetOf(node);
      if (at === undefined) continue;
      if (!isHit(owner.body) && !named.some(({ pos, end }) => pos <= at && at < end)) continue;
      branches++;
      if (isHit(node)) reached++;
      else {
        const outer = ts.findAncestor(node.parent, (up) => probes.has(up));
        const first = outer && !isHit(outer) ? undefined : firstSkipped(node);
        const start = first && offsetOf(first);
        const place = start === undefined ? undefined : project.placeAt(source, start);
        if (place) unreached.set(`${place.file}:${place.line}`, place);
      }
    }
  }
  const places = [...unreached.values()];
  const files = places.map(({ file }) => file);
  places.sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line);
  return { branches, reached, unreached: places };
}

/** The first code that runs only if the branch is taken. */
function firstSkipped(branch: TS.Node): TS.Node | undefined {
  if (ts.isCaseOrDefaultClause(branch)) return branch.statements[0] ?? branch;
  if (!isImplicitElse(branch)) return statementsOf(branch)[0];
  const statement = branch.parent as TS.IfStatement;
  if (!isExit(statement.thenStatement)) return undefined;
  const siblings = statementsOf(statement.parent);
  return siblings.find(({ pos }) => pos >= statement.end);
}

/** Where a node of the script starts in its source. What the compiler has added starts nowhere. */
export function sourceOffsets({ file, sourceMap }: ProbedScript, source: TS.SourceFile) {
  let map: SourceMap | undefined;
  return (node: TS.Node): number | undefined => {
    let offset = node.getStart(file);
    if (sourceMap) {
      map ??= new SourceMap(JSON.parse(sourceMap));
      // A block that the compiler has laid out has no entry of its own.
      const [first = node] = statementsOf(node);
      const { line, character } = file.getLineAndCharacterOfPosition(first.getStart(file));
      const entry = map.findEntry(line, character);
      if (!('generatedLine' in entry) || entry.generatedLine !== line) return undefined;
      offset = source.getLineStarts()[entry.originalLine] + entry.originalColumn;
    }
    return offset < source.end ? offset : undefined;
  };
}
