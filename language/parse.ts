import { posix } from 'node:path';
import type { Grammar, Nonterminal } from './core/grammar.js';
import type { Problem, ProblemInput } from './core/problem.js';
import { BOOL } from './core/sort.js';
import { type Term, TRUE } from './core/term.js';
import { isStackOverflow, ProblemError } from './errors.js';
import { isSketch } from './kinds.js';
import { fail } from './reader/expression.js';
import { readExpressions } from './reader/read.js';
import { Source } from './reader/source.js';
import { readGrammar } from './smtlib/grammar.js';
import { type FileReader, Importer } from './smtlib/importer.js';
import { plainGrammar } from './smtlib/plain-grammar.js';
import { ProblemBuilder } from './smtlib/problem-builder.js';
import { Scope } from './smtlib/scope.js';
import { readLanguage } from './smtlib/spyro.js';
import { libraryFor, translationOf } from './translation.js';

export interface ParsedProblem extends Problem {
  /** Reads a Bool term over the problem's variables and functions. */
  parseProperty(text: string): Term;
  /** Without one of its own or a derived one, its grammar has only `true`. */
  readonly hasGrammar: boolean;
  /** The names that a further definition cannot have. */
  readonly functionNames: readonly string[];
  /** Sentences on where the problem may differ from the code that it imports. */
  readonly caveats: readonly string[];
  /** The problem in the `.tight` format, with its grammar. */
  toTight(): string;
}

const ONLY_TRUE: Nonterminal = {
  name: 'Property',
  sort: BOOL,
  rules: [{ kind: 'term', body: TRUE, holes: [] }],
};
const NO_GRAMMAR: Grammar = { start: ONLY_TRUE, nonterminals: [ONLY_TRUE] };

/**
 * Reads a `.tight` or a spyro[SMT] file, which its commands tell apart, or the translation of a
 * spyro[Sketch] one. Throws `ProblemError`. An import is looked up with `readFile`, which by default
 * knows only `input.files`.
 */
export function parseProblem(
  input: ProblemInput,
  readFile: FileReader = filesOf(input),
): ParsedProblem {
  if (input.when !== undefined) {
    const message = '`when` is for code; here, add it as a query, and set the goal to implicants';
    throw new ProblemError('unsupported', message);
  }
  const source = new Source(input.file ?? 'problem', input.source);
  if (!isSketch(source.text))
    return withinStack(source, () => readProblem(source, input, readFile));
  const { source: translated, caveats } = translationOf(input, source);
  const settled = { ...input, disjuncts: undefined };
  const problem = withinStack(source, () => readProblem(translated, settled, readFile));
  return { ...problem, caveats, library: libraryFor(problem) };
}

function readProblem(source: Source, input: ProblemInput, readFile: FileReader): ParsedProblem {
  const builder = new ProblemBuilder(new Scope());
  const importer = new Importer(source.file, readFile, input.translations);
  const run = (text: Source) => importer.run(text, '.', builder.scope, builder);
  run(source);
  if (builder.queries.length === 0) {
    throw missing(source, 'there is no query; add (query TERM) with the behaviour to describe');
  }
  const [own] = builder.grammarCommands.values();
  if (own && input.disjuncts !== undefined) {
    fail(own, 'unsupported', '`disjuncts` widens a derived grammar, but this problem has its own');
  }
  const goal = input.goal ?? builder.goal;
  const isPlain = !own && (goal === 'implicants' || builder.hidden.length > 0);
  const derived =
    input.derived ??
    (isPlain ? plainGrammar({ ...builder.finish(NO_GRAMMAR), goal }, input.disjuncts) : undefined);
  const added = own || derived === undefined ? [] : [derived];
  for (const text of added) run(new Source('(derived grammar)', text));
  const hasGrammar = builder.grammarCommands.size > 0;
  const { scope } = builder;
  return {
    ...builder.finish(hasGrammar ? grammarOf(builder) : NO_GRAMMAR),
    maxSize: input.maxSize ?? builder.maxSize,
    goal,
    parseProperty: (text) => parseProperty(text, builder),
    hasGrammar,
    get functionNames() {
      return scope.functionNames();
    },
    caveats: [...new Set(importer.caveats)],
    toTight() {
      const isSizeGiven = input.maxSize !== undefined && input.maxSize !== builder.maxSize;
      const size = isSizeGiven ? [`(set-option :max-size ${input.maxSize})`] : [];
      const aim = goal === builder.goal ? [] : [`(set-option :goal ${goal})`];
      return `${[source.text.slice(0, builder.end).trimEnd(), ...added, ...size, ...aim].join('\n')}\n`;
    },
  };
}

/** Parametric definitions are read where they are used, so their nesting adds to their user's. */
function withinStack<Result>(source: Source, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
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

function grammarOf(builder: ProblemBuilder): Grammar {
  const [grammar, language, semantics] = ['grammar', 'declare-language', 'declare-semantics'].map(
    (name) => builder.grammarCommands.get(name),
  );
  const spyro = language ?? semantics;
  if (grammar && spyro) fail(spyro, 'syntax', 'the problem already has a `grammar`');
  if (grammar) return readGrammar(grammar, builder);
  if (language && semantics) return readLanguage(language, semantics, builder);
  const [lone] = builder.grammarCommands.values();
  return fail(lone, 'incomplete', '`declare-language` and `declare-semantics` go together');
}

function parseProperty(text: string, builder: ProblemBuilder): Term {
  const source = new Source('property', text);
  const [term, extra] = readExpressions(source);
  if (!term) throw missing(source, 'the property is empty');
  if (extra) fail(extra, 'syntax', 'a property is one term in prefix form, such as (<= x o)');
  return withinStack(source, () => builder.readFormula(term, 'a property'));
}
