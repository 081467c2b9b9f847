import type TS from 'typescript';
import type { MentionGraph } from '../../../frontend/program/mentions.js';
import type { Project } from '../../../frontend/program/project.js';
import { isInPackage } from '../../../frontend/program/sources.js';
import { statementOf } from '../../../frontend/program/syntax.js';
import { topLevelOf } from '../../../frontend/program/top-level.js';
import type { Signature } from '../../../frontend/signature/signature.js';
import { classesIn } from '../codec.js';
import type { ModuleOperation } from '../scripts.js';

/** What the sandbox reaches for itself: the function, the classes of its arguments, and the user's words. */
export function rootsOf(
  { subject, signature, mentioned }: ModuleOperation,
  project: Project,
  graph: MentionGraph,
): TS.Node[] {
  const {
    name,
    exportedAs,
    isBound,
    declaration,
    implementation = declaration,
  } = subject.member?.owner ?? subject;
  const declared = (file: TS.SourceFile | undefined, one: string) =>
    (file && topLevelOf(file).declared.get(one)) ?? [];
  const classes = makersOf(signature).flatMap(([path, one]) => {
    const file = isInPackage(path) ? undefined : project.program.getSourceFile(path);
    const own = declared(file, one);
    return file && own.length === 0 ? graph.exportOf(file, one) : own;
  });
  const words = project.vocabulary && project.syntaxOf(project.vocabulary);
  return [
    ...[declaration, implementation].map(statementOf),
    ...(isBound ? declared(project.main, name) : []),
    ...(exportedAs === undefined ? [] : graph.exportOf(project.main, exportedAs)),
    ...[...(mentioned?.values() ?? [])].flatMap((one) => graph.exportOf(project.main, one)),
    ...classes,
    ...(words ? graph.exportOf(words) : []),
  ].filter((node) => !node.getSourceFile().isDeclarationFile);
}

/** The classes and the factories by which its values are made, each as a file and a name. */
export function makersOf({ parameters, result }: Signature): [path: string, name: string][] {
  return classesIn([...parameters.map(({ shape }) => shape), result])
    .flatMap(({ id, factories }) => [id, ...factories.flatMap(({ origin }) => origin?.id ?? [])])
    .map((id) => [id.slice(0, id.lastIndexOf('#')), id.slice(id.lastIndexOf('#') + 1)]);
}
