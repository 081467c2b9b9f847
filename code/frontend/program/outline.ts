import { quoted } from '../../../language/index.js';
import { ts } from './compiler.js';
import type { Location } from './files.js';
import {
  EXPORTED,
  exportNamesOf,
  exportsOf,
  functionsOf,
  type Subject,
  subjectNamed,
  subjectsOf,
  target,
} from './functions.js';
import { classesOf, isClosed, membersOf } from './members.js';
import { ownerOf } from './names.js';
import { Project } from './project.js';

/** What has lines of its own besides a function: a class's objects, or a file's functions together. */
export type SectionSubject = 'class' | 'laws';

export interface Export {
  readonly subject?: SectionSubject;
  /** What importers call it. A default export has its own name, if no other export has that. */
  readonly name: string;
  readonly exportedAs: string;
  /** What its file calls it. */
  readonly localName: string;
  /** The `function` or `class` by which a job finds it. */
  readonly selector: string;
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
 * A function that the file passes on, and the second name of an export, count only if they are
 * `expected`. `readAll` reads the files that only running the code would.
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
  const taken = new Set(exportsOf(project).map(([name]) => name));
  const wanted = new Set(expected.map(ownerOf));
  const exportsAmong = (all: readonly Subject[]): Export[] =>
    all.flatMap((one) =>
      exportNamesOf(one).flatMap((exportedAs, i) => {
        const isNamedByFile = ownerOf(exportedAs) === 'default' && !taken.has(ownerOf(one.name));
        const name = isNamedByFile ? one.name : exportedAs;
        const isFirst = i === 0 && isOwn(one.member?.owner ?? one);
        const isWanted = wanted.has(ownerOf(name)) || wanted.has(ownerOf(exportedAs));
        if (!isFirst && !isWanted) return [];
        const isPlain = name === one.name && subjectNamed(all, name) === one;
        const selector = isPlain ? name : EXPORTED + exportedAs;
        const line = isOwn(one) ? project.placeOf(one.declaration).line : 1;
        return { name, exportedAs, localName: one.name, selector, line };
      }),
    );
  const classes = classesOf(project);
  // Nothing but its static members can be called of a class that cannot be constructed.
  const members = classes
    .filter((one) => isOwn(one) || [one.name, ...exportNamesOf(one)].some((n) => wanted.has(n)))
    .flatMap((owner) =>
      membersOf(owner, project).filter(({ member }) =>
        isClosed(owner)
          ? member?.kind === 'static'
          : owner.isClass || member?.kind !== 'constructor',
      ),
    );
  // A lone function is guarded by its contract, and its laws would double the cost.
  const [first, second] = functionsOf(project).filter((one) => one.exportedAs !== undefined);
  const hasLaws = first && (second || expected.includes('laws'));
  const laws = { name: 'laws', exportedAs: 'laws', localName: 'laws', selector: 'laws' };
  const exports: Export[] = [
    ...exportsAmong(subjectsOf(project)),
    ...exportsAmong(members),
    ...exportsAmong(classes.filter((one) => !isClosed(one))).map((one) => ({
      ...one,
      subject: 'class' as const,
    })),
    ...(hasLaws
      ? [{ ...laws, subject: 'laws' as const, line: project.placeOf(first.declaration).line }]
      : []),
  ];
  const absent = expected.filter((name) => !exports.some((one) => one.name === name));
  requireTypes(project, absent.map(ownerOf));
  return {
    exports,
    reads: [...project.sources.reads, ...folders],
    surveyed: project.summaries.reads,
    barrels: JSON.stringify(
      [...project.shaken].map(([path, text]) => [project.relative(path), text]),
    ),
  };
}

/** An import that cannot be found hides functions and inherited members, which are not gone. */
function requireTypes(project: Project, names: readonly string[]): void {
  const { checker } = project;
  for (const [name, symbol] of exportsOf(project).filter(([name]) => names.includes(name))) {
    const code = target(symbol, checker).valueDeclaration;
    const clause = code && ts.isClassLike(code) ? code.heritageClauses?.[0] : undefined;
    const base = clause?.token === ts.SyntaxKind.ExtendsKeyword && clause.types[0]?.expression;
    const type = base ? checker.getTypeAtLocation(base) : checker.getTypeOfSymbol(symbol);
    if (!(type.flags & ts.TypeFlags.Any)) continue;
    const message = `the type of ${quoted(base ? base.getText() : name)} is not known; an import may be missing`;
    throw project.fault('import', message, base || (symbol.declarations?.[0] ?? project.main));
  }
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
