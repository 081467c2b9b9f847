import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { locate } from '../../code/frontend/program/files.js';
import { functionsOf } from '../../code/frontend/program/functions.js';
import { type ClassSubject, classesOf, isClosed } from '../../code/frontend/program/members.js';
import { Project } from '../../code/frontend/program/project.js';
import { ProblemError } from '../../language/index.js';

/** An exported function, or class. */
export interface Target {
  readonly file: string;
  readonly name: string;
  readonly isClass?: boolean;
  /** Whether it is answered without the project's own calls. */
  readonly hidesCalls?: boolean;
}

const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/;
const OTHER_FILE = /\.(d|test|test-d|spec|bench|config)\.\w+$|^\./;
const OTHER_FOLDER = /^(node_modules|tests?|specs?|__\w+__|\..*)$/;

export function labelOf({ file, name }: Target): string {
  return `${file}#${name}`;
}

export function projectOf(file: string): Project {
  return new Project(locate({ file, source: readFileSync(file, 'utf8') }, true));
}

/** A file that cannot be read is reported, and has no functions. */
export function targetsIn(
  paths: readonly string[],
  warn: (text: string) => void,
  isClass?: boolean,
): Target[] {
  const files = new Set(paths.flatMap((path) => filesIn(resolve(path))));
  return [...files].flatMap((file) => {
    try {
      const project = projectOf(file);
      const isOwn = (one: ClassSubject) =>
        !isClosed(one) && one.declaration.getSourceFile() === project.main;
      return (isClass ? classesOf(project).filter(isOwn) : functionsOf(project))
        .filter(({ exportedAs }) => exportedAs !== undefined)
        .map(({ name }) => ({ file, name, isClass }));
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      warn(`${file} is left out: ${error.message}`);
      return [];
    }
  });
}

function filesIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) =>
      entry.isDirectory()
        ? !OTHER_FOLDER.test(entry.name)
        : entry.isFile() && SOURCE.test(entry.name) && !OTHER_FILE.test(entry.name),
    )
    .map(({ name }) => name)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}
