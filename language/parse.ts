import { posix } from 'node:path';
import type { Grammar } from './core/grammar.js';
import type { Problem, ProblemInput } from './core/problem.js';
import type { Term } from './core/term.js';
import { ProblemError } from './errors.js';
import { fail } from './reader/expression.js';
import { readExpressions } from './reader/read.js';
import { Source } from './reader/source.js';
import { Draft } from './smtlib/draft.js';
import { readGrammar } from './smtlib/grammar.js';
import { type FileReader, Importer } from './smtlib/importer.js';
import { Scope } from './smtlib/scope.js';
import { readLanguage } from './smtlib/spyro.js';

export interface ParsedProblem extends Problem {
  /** Reads a Bool term over the problem's variables and functions. */
  parseProperty(text: string): Term;
}

/**
 * Reads a `.tight` or a spyro[SMT] file; the commands in it tell which. Throws `ProblemError`.
 * An import is looked up with `readFile`, which by default knows only `input.files`.
 */
export function parseProblem(
  input: ProblemInput,
  readFile: FileReader = filesOf(input),
): ParsedProblem {
  const source = new Source(input.file ?? 'problem', input.source);
  return withinStack(source, () => readProblem(source, input, readFile));
}

function readProblem(source: Source, input: ProblemInput, readFile: FileReader): ParsedProblem {
  const draft = new Draft(new Scope());
  new Importer(source.file, readFile).run(source, '.', draft.scope, draft);
  if (draft.queries.length === 0) {
    throw missing(source, 'there is no query; add (query TERM) with the behaviour to describe');
  }
  return {
    ...draft.finish(grammarOf(draft, source)),
    maxSize: input.maxSize ?? draft.maxSize,
    parseProperty: (text) => parseProperty(text, draft),
  };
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

function grammarOf(draft: Draft, source: Source): Grammar {
  const [grammar, language, semantics] = ['grammar', 'declare-language', 'declare-semantics'].map(
    (name) => draft.grammarCommands.get(name),
  );
  const spyro = language ?? semantics;
  if (grammar && spyro) fail(spyro, 'syntax', 'the problem already has a `grammar`');
  if (grammar) return readGrammar(grammar, draft);
  if (language && semantics) return readLanguage(language, semantics, draft);
  if (spyro) fail(spyro, 'incomplete', '`declare-language` and `declare-semantics` go together');
  throw missing(source, 'there is no grammar; add (grammar (NONTERMINALS) (RULES))');
}

function parseProperty(text: string, draft: Draft): Term {
  const source = new Source('property', text);
  const [term, extra] = readExpressions(source);
  if (!term) throw missing(source, 'the property is empty');
  if (extra) fail(extra, 'syntax', 'a property is one term in prefix form, such as (<= x o)');
  return withinStack(source, () => draft.readFormula(term, 'a property'));
}
