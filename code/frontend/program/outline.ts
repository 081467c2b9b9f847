import { ProblemError } from '../../../language/index.js';
import type { Location } from './files.js';
import { chooseFunction, functionsOf, type Subject } from './functions.js';
import { Project } from './project.js';

export interface Export {
  readonly name: string;
  readonly exportedAs: string;
  /** 1 for a function that the file passes on from another. */
  readonly line: number;
}

/** What a file offers, and what that depends on. */
export interface Outline {
  readonly exports: readonly Export[];
  /**
   * Every path that was looked at, found or not: a new file can change where an import leads. A
   * folder is among them if it was searched for declaration files.
   */
  readonly reads: readonly string[];
}

/**
 * A function that has moved, and that the file passes on, counts only if it is `expected`. `readAll`
 * reads the files that only running the code would.
 */
export function outlineOf(
  location: Location,
  expected: readonly string[],
  readAll: (project: Project) => unknown,
): Outline {
  const reads = new Set<string>();
  const read = (path: string) => {
    reads.add(path);
    return location.files.read(path);
  };
  const list = (folder: string) => {
    reads.add(folder);
    return location.files.list(folder);
  };
  const project = new Project({ ...location, files: { ...location.files, read, list } });
  readAll(project);
  const own = functionsOf(project);
  const passedOn = expected
    .filter((name) => !own.some((one) => one.name === name || one.exportedAs === name))
    .flatMap((name) => named(project, name));
  const exports = [...own, ...passedOn].flatMap(({ name, exportedAs, declaration }) => {
    const line =
      declaration.getSourceFile() === project.main ? project.placeOf(declaration).line : 1;
    return exportedAs === undefined ? [] : [{ name, exportedAs, line }];
  });
  return { exports, reads: [...reads] };
}

/** A function that a job can be asked to describe. */
export interface Choice {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly exported: boolean;
}

export function choicesIn(project: Project): Choice[] {
  return functionsOf(project).map(({ name, exportedAs, signatures }) => ({
    name,
    parameters: signatures[signatures.length - 1].parameters.map((one, i) =>
      /^__\d+$/.test(one.name) ? `argument${i + 1}` : one.name,
    ),
    exported: exportedAs !== undefined,
  }));
}

function named(project: Project, name: string): Subject[] {
  try {
    return [chooseFunction(project, name)];
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
}
