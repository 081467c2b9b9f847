import type TS from 'typescript';
import { clipped, type ProblemError, quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import type { Dependency } from './protocol.js';
import type { GuestReply } from './reply.js';

const HELP = {
  import: '; `alias` in tightspec.config.json can name a stand-in',
  global: '; `setup` in tightspec.config.json can define it',
  failure: '; see `env` and `alias` in tightspec.config.json',
};

/** Points at the import, or at the global's first use by the function. */
export function refusalOf(need: Dependency, project: Project, subject: Subject): ProblemError {
  const { name, from, failure } = need;
  if (failure) return failureOf(name, failure, project, subject);
  const files = project.program.getSourceFiles().filter((file) => !file.isDeclarationFile);
  const roots: TS.Node[] = from
    ? files.filter(({ fileName }) => fileName === from)
    : [...codeOf(project, subject), project.main, ...files];
  const isIt = (node: TS.Node): boolean =>
    from
      ? ts.isStringLiteralLike(node) && node.text === name
      : (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) && node.getText() === name;
  const node = roots.flatMap(nodesIn).find(isIt) ?? subject.declaration;
  const isPhrase = !from && name.includes(' ');
  const kind = from ? 'the import ' : name.includes('.') ? '' : 'the global ';
  const home = from && packageIn(from);
  const what = isPhrase
    ? name
    : kind + quoted(name) + (home ? ` of the package ${quoted(home)}` : '');
  const why =
    from && /^[./]/.test(name) ? 'which cannot be found' : 'which the sandbox does not provide';
  const help = from ? HELP.import : isPhrase || name.includes('.') ? '' : HELP.global;
  const message = `${quoted(subject.name)} cannot be run: its code needs ${what}, ${why}${help}`;
  return project.fault(from ? 'import' : 'unsupported', message, node);
}

function packageIn(path: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
}

/** Of a statement, or a file of a package, that the function depends on. */
function failureOf(
  path: string,
  { thrown, offset = Number.NaN }: NonNullable<Dependency['failure']>,
  project: Project,
  subject: Subject,
): ProblemError {
  const node = project.program.getSourceFile(path)?.statements.find(({ end }) => offset < end);
  const what = node ? 'this statement' : `the package ${quoted(packageIn(path) ?? path)}`;
  const how =
    thrown === undefined
      ? 'does not end within the limits'
      : `throws ${clipped(thrown.replace(/\s+/g, ' '), 120)}`;
  const message = `${quoted(subject.name)} cannot be run: it depends on ${what}, which ${how} in the sandbox${HELP.failure}`;
  return project.fault('unsupported', message, node ?? subject.declaration);
}

/** For a reply to `load` that is no value. */
export function loadingFault(
  project: Project,
  subject: Subject,
  { ending, values: [thrown] }: GuestReply,
): ProblemError {
  const start = `${quoted(subject.name)} cannot be run: the top level of its file, or of an import,`;
  const isWork = (node: TS.Node): boolean =>
    ts.isIterationStatement(node, false) || ts.isThrowStatement(node);
  const node = project.main.statements.find(isWork) ?? subject.declaration;
  if (ending === 'threw') {
    return project.fault('unsupported', `${start} throws ${clipped(`${thrown}`, 120)}`, node);
  }
  if (ending === 'stack') {
    const message = `${quoted(subject.name)} cannot be run: its file, or an import, nests or recurses too deeply for the stack of the sandbox`;
    return project.fault('limit', message, node);
  }
  const message = `${start} does not end within the limits on steps and memory`;
  return project.fault('non-termination', message, node);
}
