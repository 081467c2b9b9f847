// A problem as files of a certificate, and back.
import { posix } from 'node:path';
import {
  MAIN,
  Names,
  type ParsedProblem,
  type Problem,
  ProblemError,
  type ProblemInput,
  parseProblem,
} from '../../language/index.js';
import { type CertificateFiles, PROBLEM_FILE, type ProblemSettings } from './format.js';

const DERIVED_FILE = 'derived.tight';

/** `problem` is the reading of `input`. Of a spyro[Sketch] problem, only the translation is kept. */
export function problemFilesOf(
  input: ProblemInput,
  problem: ParsedProblem,
): { settings: ProblemSettings; files: CertificateFiles } {
  const { [MAIN]: whole, ...translated } = input.translations ?? {};
  const files = new Map([[PROBLEM_FILE, whole?.text ?? input.source]]);
  if (input.derived) files.set(DERIVED_FILE, input.derived);
  const names = new Names();
  const store = (texts: readonly (readonly [path: string, text: string])[]) => {
    const stored = texts.map(([path, text]) => {
      const base = posix
        .parse(path)
        .name.toLowerCase()
        .replace(/[^a-z\d_-]/g, '_');
      const file = `imports/${names.fresh(base.slice(0, 60))}.tight`;
      files.set(file, text);
      return [path, file];
    });
    return stored.length > 0 ? Object.fromEntries(stored) : undefined;
  };
  const imported = whole
    ? []
    : importsOf(input).filter(([path]) => !Object.hasOwn(translated, path));
  const settings = {
    imports: store(imported),
    translations: store(Object.entries(translated).map(([path, { text }]) => [path, text])),
    derived: input.derived && DERIVED_FILE,
    maxSize: input.maxSize,
    goal: input.goal,
    disjuncts: whole ? undefined : input.disjuncts,
    withoutLaws: (whole && !problem.library) || undefined,
  };
  return { settings, files: Object.fromEntries(files) };
}

/** Only those of the input's files that it reads. */
function importsOf(input: ProblemInput): [string, string][] {
  const given = Object.entries(input.files ?? {});
  if (given.length === 0) return [];
  const texts = new Map(given.map(([path, text]) => [posix.normalize(path), text]));
  const used = new Map<string, string>();
  parseProblem(input, (path) => {
    const text = texts.get(path);
    if (text !== undefined) used.set(path, text);
    return text;
  });
  return [...used];
}

/** `read` gives the text of a file in the certificate. Throws `ProblemError`. */
export function readProblemFiles(
  { imports = {}, translations = {}, derived, withoutLaws, ...settings }: ProblemSettings,
  folder: string,
  read: (file: string) => string,
): ParsedProblem {
  const mapped = <T>(files: Readonly<Record<string, string>>, map: (file: string) => T) =>
    Object.fromEntries(Object.entries(files).map(([path, file]) => [path, map(file)]));
  const input = {
    ...settings,
    source: read(PROBLEM_FILE),
    derived: derived && read(derived),
    // An import of the same name is another file, and no cycle.
    file: posix.join(folder, PROBLEM_FILE in imports ? `${PROBLEM_FILE} (main)` : PROBLEM_FILE),
    files: { ...mapped(imports, read), ...mapped(translations, () => '') },
    translations: mapped(translations, (file) => ({
      text: read(file),
      refusals: {},
      assumptions: [],
    })),
  };
  const problem = parseProblem(input);
  if (input.derived && outlineOf(parseProblem({ ...input, derived: '' })) !== outlineOf(problem))
    throw new ProblemError('unsupported', `${derived} changes the problem too`);
  return withoutLaws ? { ...problem, library: undefined } : problem;
}

/** The files beside `problem.tight` that give the claims their meaning, each with its use. */
export function otherFilesOf({ imports = {}, translations = {}, derived }: ProblemSettings) {
  const uses = (files: Readonly<Record<string, string>>, use: string) =>
    Object.entries(files).map(([path, file]) => ({ file, use: `${use} ${path}` }));
  return [
    ...uses(imports, 'as'),
    ...uses(translations, 'as the translation of'),
    ...(derived ? [{ file: derived, use: 'for the grammar and its definitions' }] : []),
  ];
}

/** Later commands can only add to a problem, or set its options, and either shows here. */
function outlineOf({ variables, assumptions, queries, known, goal, mayDiverge }: Problem): string {
  return [
    ...[variables, assumptions, queries, known].map(({ length }) => length),
    goal,
    mayDiverge,
  ].join();
}
