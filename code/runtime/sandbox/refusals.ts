import type TS from 'typescript';
import { clipped, type ProblemError, quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import type { Dependency } from './protocol.js';

/** Points at the import, or at the global's first use by the function. */
export function refusalOf(need: Dependency, project: Project, subject: Subject): ProblemError {
  const { name, from } = need;
  const files = project.program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const roots: TS.Node[] = from
    ? files.filter(({ fileName }) => fileName === from)
    : [...codeOf(project, subject), project.main, ...files];
  const isIt = (node: TS.Node): boolean =>
    from
      ? ts.isStringLiteralLike(node) && node.text === name
      : (ts.isIdentifier(node) || ts.isMetaProperty(node)) && node.getText() === name;
  const node = roots.flatMap(nodesIn).find(isIt) ?? subject.declaration;
  const isPhrase = !from && name.includes(' ');
  const kind = from ? 'the import ' : name.includes('.') ? '' : 'the global ';
  const what = isPhrase ? name : kind + quoted(name);
  const why =
    from && /^[./]/.test(name) ? 'which cannot be found' : 'which the sandbox does not provide';
  const message = `${quoted(subject.name)} cannot be run: its code needs ${what}, ${why}`;
  return project.fault(from ? 'import' : 'unsupported', message, node);
}

/** `thrown` is absent if the top level ran into a limit. */
export function loadingFault(project: Project, subject: Subject, thrown?: string): ProblemError {
  const start = `${quoted(subject.name)} cannot be run: the top level of its file, or of an import,`;
  const isWork = (node: TS.Node): boolean =>
    ts.isIterationStatement(node, false) || ts.isThrowStatement(node);
  const node = project.main.statements.find(isWork) ?? subject.declaration;
  if (thrown !== undefined) {
    return project.fault('unsupported', `${start} throws ${clipped(thrown, 120)}`, node);
  }
  const message = `${start} does not end within the limits on steps and memory`;
  return project.fault('non-termination', message, node);
}
