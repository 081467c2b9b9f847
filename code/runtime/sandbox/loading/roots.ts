import type TS from 'typescript';
import type { MentionGraph } from '../../../frontend/program/mentions.js';
import type { Project } from '../../../frontend/program/project.js';
import { statementOf } from '../../../frontend/program/syntax.js';
import { topLevelOf } from '../../../frontend/program/top-level.js';
import { shapesIn } from '../../../frontend/signature/shape.js';
import type { ModuleOperation } from '../scripts.js';

/** What the sandbox reaches for itself: the function, and the classes of its arguments. */
export function rootsOf(
  { subject, signature }: ModuleOperation,
  project: Project,
  graph: MentionGraph,
): TS.Node[] {
  const { name, exportedAs, isBound, declaration, implementation = declaration } = subject;
  const declared = (file: TS.SourceFile | undefined, one: string) =>
    (file && topLevelOf(file).declared.get(one)) ?? [];
  const shapes = shapesIn([...signature.parameters.map(({ shape }) => shape), signature.result]);
  const classes = [...shapes].flatMap((shape) => {
    const [, path, className] =
      /^(.*)#(.*)$/.exec((shape.kind === 'record' && shape.maker?.id) || '') ?? [];
    return path ? declared(project.program.getSourceFile(path), className) : [];
  });
  return [
    ...[declaration, implementation].map(statementOf),
    ...(isBound ? declared(project.main, name) : []),
    ...(exportedAs === undefined ? [] : graph.exportOf(project.main, exportedAs)),
    ...classes,
  ].filter((node) => !node.getSourceFile().isDeclarationFile);
}
