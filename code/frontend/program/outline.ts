import { ProblemError } from '../../../language/index.js';
import type { Location } from './files.js';
import { chooseFunction, functionsOf, type Subject } from './functions.js';
import { classesOf, isClosed, membersOf } from './members.js';
import { Project } from './project.js';

/** What has lines of its own besides a function: a class's objects, or a file's functions together. */
export type SectionSubject = 'class' | 'laws';

export interface Export {
  readonly subject?: SectionSubject;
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
  /** Those that were looked at to tell which modules of a barrel can be left out. */
  readonly surveyed: readonly string[];
  /** What was left of the barrels. */
  readonly barrels: string;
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
  const folders = new Set<string>();
  const list = (folder: string) => {
    folders.add(folder);
    return location.files.list(folder);
  };
  const project = new Project({ ...location, files: { ...location.files, list } });
  readAll(project);
  const isOwn = ({ declaration }: Subject) => declaration.getSourceFile() === project.main;
  const classes = classesOf(project).filter(
    (one) => isOwn(one) || expected.includes(one.name) || expected.includes(one.exportedAs ?? ''),
  );
  // Nothing but its static members can be called of a class that cannot be constructed.
  const members = classes.flatMap((owner) =>
    membersOf(owner, project).filter(({ member }) =>
      isClosed(owner) ? member?.kind === 'static' : owner.isClass || member?.kind !== 'constructor',
    ),
  );
  const own = [...functionsOf(project), ...members];
  const passedOn = expected
    .filter((name) => !own.some((one) => one.name === name || one.exportedAs === name))
    .flatMap((name) => named(project, name));
  const exportOf = (one: Subject): Export[] => {
    const line = isOwn(one) ? project.placeOf(one.declaration).line : 1;
    return one.exportedAs === undefined
      ? []
      : [{ name: one.name, exportedAs: one.exportedAs, line }];
  };
  // A lone function is guarded by its contract, and its laws would double the cost.
  const [first, second] = functionsOf(project).flatMap(exportOf);
  const hasLaws = first && (second || expected.includes('laws'));
  const exports: Export[] = [
    ...[...own, ...passedOn].flatMap(exportOf),
    ...classes
      .filter((one) => !isClosed(one))
      .flatMap(exportOf)
      .map((one) => ({ ...one, subject: 'class' as const })),
    ...(hasLaws
      ? [{ subject: 'laws' as const, name: 'laws', exportedAs: 'laws', line: first.line }]
      : []),
  ];
  return {
    exports,
    reads: [...project.sources.reads, ...folders],
    surveyed: project.summaries.reads,
    barrels: JSON.stringify(
      [...project.shaken].map(([path, text]) => [project.relative(path), text]),
    ),
  };
}

/** A function that a job can be asked to describe. */
export interface Choice {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly exported: boolean;
}

/** A class, or a factory of objects. Its public members can be described one by one too. */
export interface ClassChoice extends Choice {
  readonly members: readonly Choice[];
}

export interface Choices {
  readonly functions: readonly Choice[];
  readonly classes: readonly ClassChoice[];
}

export function choicesIn(project: Project): Choices {
  const own = classesOf(project).filter((one) => one.declaration.getSourceFile() === project.main);
  return {
    functions: functionsOf(project).map(choiceOf),
    classes: own.map((one) => ({
      ...choiceOf(one),
      members: membersOf(one, project).map(choiceOf),
    })),
  };
}

function choiceOf({ name, exportedAs, signatures }: Subject): Choice {
  const parameters = (signatures.at(-1)?.parameters ?? []).map((one, i) =>
    /^__\d+$/.test(one.name) ? `argument${i + 1}` : one.name,
  );
  return { name, parameters, exported: exportedAs !== undefined };
}

function named(project: Project, name: string): Subject[] {
  try {
    return [chooseFunction(project, name)];
  } catch (error) {
    if (error instanceof ProblemError) return [];
    throw error;
  }
}
