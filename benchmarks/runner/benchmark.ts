import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import {
  isCode,
  type ParsedProblem,
  type ProblemInput,
  parseProblem,
} from '../../language/index.js';

export const ROOT = dirname(createRequire(import.meta.url).resolve('#package'));

/** The JSON file beside a problem. */
export interface Expected {
  /** Terms in SMT-LIB, for the problem as its file has it. The grammar need not derive them. */
  readonly properties: readonly string[];
  /** How the answer must relate to the conjunction of `properties`. */
  readonly relation: 'equivalent' | 'implies';
  readonly exact: boolean;
  /** For a polyhedron, by width: the negative points that every sound answer admits. */
  readonly extraPoints?: Readonly<Record<string, number>>;
  /** On the paper's Apple M1. Absent if its tool did not finish, or the problem is not its own. */
  readonly paperSeconds?: number;
}

/** Which problems to run, and how to change them. */
export interface Selection {
  /** The checkout whose files are read, if not this one. */
  readonly root?: string;
  /** Under `benchmarks/`. */
  readonly folder: string;
  /** All of the folder's problems, if absent. */
  readonly names?: readonly string[];
  readonly maxSize?: number;
  /** The bits of a polyhedron, whose file is written for `FILE_WIDTH`. */
  readonly width?: number;
}

export interface Benchmark {
  readonly name: string;
  readonly input: ProblemInput & { readonly file: string };
  /** Absent for a function, which has none until it has been run. */
  readonly problem?: ParsedProblem;
  readonly expected: Expected;
  readonly width?: number;
}

export const FILE_WIDTH = 4;

export function loadBenchmarks(selection: Selection): Benchmark[] {
  const { root = ROOT, folder, maxSize, width } = selection;
  const directory = join(root, 'benchmarks', folder);
  const read = (path: string): string => readFileSync(join(directory, path), 'utf8');
  return namesIn(selection).map((name) => {
    const file = name + extensionIn(folder);
    const text = read(file);
    const source = width ? atWidth(text, width) : text;
    const files: Record<string, string> = {};
    const input = { source, file: join(directory, file), files, maxSize };
    const readImport = (path: string): string => {
      files[path] = read(path);
      return files[path];
    };
    const problem = isCode(input) ? undefined : parseProblem(input, readImport);
    return { name, input, problem, expected: JSON.parse(read(`${name}.json`)), width };
  });
}

/** Another checkout may lack a problem, or the whole folder. */
export function namesIn({ root = ROOT, folder, names }: Selection): readonly string[] {
  const directory = join(root, 'benchmarks', folder);
  if (names) return names.filter((name) => existsSync(join(directory, name + extensionIn(folder))));
  return (existsSync(directory) ? readdirSync(directory) : [])
    .filter((file) => file.endsWith(extensionIn(folder)))
    .map((file) => basename(file, extensionIn(folder)))
    .sort();
}

function extensionIn(folder: string): string {
  return folder === 'typescript' ? '.ts' : '.tight';
}

/** Literals keep their numbers: 15 stays 15, and does not become all ones. */
function atWidth(source: string, width: number): string {
  const sized = new RegExp(String.raw`\(_ (BitVec|bv\d+) ${FILE_WIDTH}\)`, 'g');
  return source.replace(sized, `(_ $1 ${width})`);
}
