import { posix } from 'node:path';
import type { Grammar } from './core/grammar.js';
import type { Problem, ProblemInput } from './core/problem.js';
import type { Term } from './core/term.js';
import { DerivedGrammar } from './derive/derive.js';
import { ProblemError } from './errors.js';
import { layOut, type Sexp } from './print/sexp.js';
import { fail } from './reader/expression.js';
import { readExpressions } from './reader/read.js';
import { Source } from './reader/source.js';
import { Draft } from './smtlib/draft.js';
import { readGrammar } from './smtlib/grammar.js';
import { type FileReader, Importer } from './smtlib/importer.js';
import { Scope } from './smtlib/scope.js';
import { readLanguage } from './smtlib/spyro.js';
import {
  expressionOf,
  isTypeScriptPath,
  type Signature,
  translateProblem,
} from './typescript/translate.js';

export interface ParsedProblem extends Problem {
  /** Reads a Bool term over the problem's variables and functions. */
  parseProperty(text: string): Term;
  /** Present if the problem is a TypeScript function. */
  readonly signature?: Signature;
  /** Sentences on where the problem may differ from the TypeScript code that it has translated. */
  readonly caveats: readonly string[];
  /** The problem in the `.tight` format, with its grammar. */
  toTight(): string;
}

/**
 * Reads TypeScript, or a `.tight` or a spyro[SMT] file, which its commands tell apart. Throws
 * `ProblemError`. An import is looked up with `readFile`, which by default knows only `input.files`.
 */
export function parseProblem(
  input: ProblemInput,
  readFile: FileReader = filesOf(input),
): ParsedProblem {
  const source = new Source(input.file ?? 'problem', input.source);
  return withinStack(source, () => readProblem(source, input, readFile));
}

/** As stated; or else TypeScript if the file is named so, or if a function is asked for. */
export function isTypeScript(input: ProblemInput): boolean {
  if (input.language) return input.language === 'typescript';
  return input.function !== undefined || isTypeScriptPath(input.file ?? '');
}

function readProblem(source: Source, input: ProblemInput, readFile: FileReader): ParsedProblem {
  const draft = new Draft(new Scope());
  const importer = new Importer(source.file, readFile);
  const translation = isTypeScript(input) ? translateProblem(source, input.function) : undefined;
  if (translation) {
    const commands = translation.commands.map((command) => expressionOf(command, source));
    importer.runAll(commands, '.', draft.scope, draft);
  } else importer.run(source, '.', draft.scope, draft);
  if (draft.queries.length === 0) {
    throw missing(source, 'there is no query; add (query TERM) with the behaviour to describe');
  }
  const isDerived = draft.grammarCommands.size === 0;
  if (!isDerived && input.disjuncts !== undefined) {
    const [grammar] = draft.grammarCommands.values();
    fail(
      grammar,
      'unsupported',
      '`disjuncts` widens a derived grammar, but this problem has its own',
    );
  }
  const added = isDerived ? addGrammar(draft, importer, input, translation ? 'length' : 'len') : [];
  const caveats = [...new Set([...(translation?.assumptions ?? []), ...importer.caveats])];
  return {
    ...draft.finish(grammarOf(draft)),
    maxSize: input.maxSize ?? draft.maxSize,
    parseProperty: (text) => parseProperty(text, draft),
    signature: translation?.signature,
    caveats,
    toTight() {
      const own = translation
        ? [
            ...caveats.map((caveat) => `; ${caveat}`),
            ...translation.commands.map(({ sexp }) => layOut(sexp)),
          ]
        : [source.text.trimEnd()];
      const isSizeGiven = input.maxSize !== undefined && input.maxSize !== draft.maxSize;
      const size = isSizeGiven ? [`(set-option :max-size ${input.maxSize})`] : [];
      return `${[...own, ...added, ...size].join('\n')}\n`;
    },
  };
}

/** Derives a grammar and reads it. Gives the commands that the file would have needed. */
function addGrammar(
  draft: Draft,
  importer: Importer,
  input: ProblemInput,
  length: string,
): string[] {
  const { scope, assumptions, queries } = draft;
  const behaviour = { variables: [...draft.variables.values()], assumptions, queries };
  const derived = new DerivedGrammar(behaviour, {
    disjuncts: input.disjuncts,
    length,
    taken: scope.functionNames(),
  });
  const run = (commands: readonly Sexp[]): string[] => {
    const texts = commands.map((command) => layOut(command));
    importer.run(new Source('(derived grammar)', texts.join('\n')), '.', scope, draft);
    return texts;
  };
  const isUsable = (atom: string): boolean => {
    try {
      return parseProperty(atom, draft) !== undefined;
    } catch (error) {
      if (error instanceof ProblemError) return false;
      throw error;
    }
  };
  // Whoever sets a bound gets the engine's own default for the other, which leaves room for it.
  const isBounded = (input.maxSize ?? draft.maxSize ?? draft.maxDepth) !== undefined;
  const { maxSize, maxDepth } = derived.bounds;
  const options = Object.entries({ ':max-size': maxSize, ':max-depth': maxDepth })
    .filter(([, value]) => value !== undefined && !isBounded)
    .map(([name, value]) => ['set-option', name, `${value}`]);
  return [...run([...derived.definitions, ...options]), ...run([derived.command(isUsable)])];
}

/** Parametric definitions are read where they are used, so their nesting adds to their user's. */
function withinStack<Result>(source: Source, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    const message = 'terms and the definitions that they use nest too deeply to be read';
    throw new ProblemError('limit', message, source.placeOf(0));
  }
}

function filesOf({ files = {} }: ProblemInput): FileReader {
  const byPath = new Map(
    Object.entries(files).map(([path, text]) => [posix.normalize(path), text]),
  );
  return (path) => byPath.get(path);
}

function missing(source: Source, message: string): ProblemError {
  return new ProblemError('incomplete', message, source.placeOf(source.text.trimEnd().length));
}

function grammarOf(draft: Draft): Grammar {
  const [grammar, language, semantics] = ['grammar', 'declare-language', 'declare-semantics'].map(
    (name) => draft.grammarCommands.get(name),
  );
  const spyro = language ?? semantics;
  if (grammar && spyro) fail(spyro, 'syntax', 'the problem already has a `grammar`');
  if (grammar) return readGrammar(grammar, draft);
  if (language && semantics) return readLanguage(language, semantics, draft);
  const [lone] = draft.grammarCommands.values();
  return fail(lone, 'incomplete', '`declare-language` and `declare-semantics` go together');
}

function parseProperty(text: string, draft: Draft): Term {
  const source = new Source('property', text);
  const [term, extra] = readExpressions(source);
  if (!term) throw missing(source, 'the property is empty');
  if (extra) fail(extra, 'syntax', 'a property is one term in prefix form, such as (<= x o)');
  return withinStack(source, () => draft.readFormula(term, 'a property'));
}
