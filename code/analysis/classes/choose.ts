import { ProblemError, quoted } from '../../../language/index.js';
import { didYouMean, listed } from '../../../language/smtlib/hints.js';
import { functionsOf, type Subject, subjectNamed } from '../../frontend/program/functions.js';
import { type ClassSubject, classesOf } from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';

/** The one that is named. Without a name, the file's only class, unless it offers a function. */
export function chooseClass(project: Project, wanted?: string): ClassSubject | undefined {
  const all = classesOf(project);
  const isExported = ({ exportedAs }: Subject) => exportedAs !== undefined;
  const own = all.filter((one) => one.isClass && one.declaration.getSourceFile() === project.main);
  const functions = functionsOf(project);
  // In a file without exports, a class that a function names is there to serve it.
  const words = functions.flatMap(
    ({ declaration }) => declaration.getText().match(/[\w$]+/g) ?? [],
  );
  const unused = own.filter(({ name }) => !words.includes(name));
  const [offered = []] = [functions.filter(isExported), own.filter(isExported), unused].filter(
    (some) => some.length > 0,
  );
  const named = subjectNamed(all, wanted);
  if (wanted !== undefined && named) return named;
  if (wanted === undefined && offered.length === 1) return own.find((one) => one === offered[0]);
  if (wanted === undefined && !offered[0]?.isClass) return undefined;
  const names = all.map(({ name }) => name);
  const has = `; this file has ${names.length > 0 ? listed(names) : 'none'}`;
  const message =
    wanted === undefined
      ? `choose a class with --class${has}`
      : `there is no class ${quoted(wanted)}${didYouMean(wanted, names) || has}`;
  const at = own[0]?.declaration.getStart() ?? 0;
  throw new ProblemError('name', message, project.placeAt(project.main, at));
}
