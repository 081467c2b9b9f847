// The files of spyro[Sketch] or Aspire as a problem in the `.tight` format. Nothing here loads TypeScript.

import {
  isCodePath,
  isStackOverflow,
  LIMITS,
  MAIN,
  type Place,
  ProblemError,
  type ProblemInput,
  type ProblemTranslation,
  parseProblem,
} from '../../language/index.js';
import { pathBeside } from '../../language/paths.js';
import { flat } from '../../language/print/sexp.js';
import { printSymbol } from '../../language/print/smtlib.js';
import { Source } from '../../language/reader/source.js';
import { writeProblem } from './problem.js';
import { outputsWithin } from './sections/outputs.js';
import { readProgram } from './syntax/program.js';
import { within } from './syntax/ranges.js';
import { placeOf } from './syntax/tokens.js';
import type { Program } from './syntax/tree.js';

/** The source and all of `files` make one problem. Throws a `ProblemError` with a place in them. */
export function translateSketch(input: ProblemInput): ProblemTranslation {
  const sources = sourcesOf(input);
  try {
    const program = readProgram(sources);
    const { commands, assumptions, outputRanges } = writeProblem(program, input);
    const origins = originsIn(program);
    const withMore = (more: readonly string[]): ProblemTranslation => {
      const text = `${commands.toSpliced(-1, 0, ...more).join('\n')}\n`;
      return { text, refusals: {}, assumptions, origins };
    };
    if (outputRanges.size === 0) return withMore([]);
    const outputs = outputsWithin(
      outputRanges,
      parseProblem({ ...input, translations: { [MAIN]: withMore([]) } }),
      program.isAspire,
    );
    return withMore(
      [...outputs].map(([name, range]) => flat(['assume', within(range, printSymbol(name))])),
    );
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new ProblemError('limit', 'the code nests too deeply to be read', sources[0].placeOf(0));
  }
}

function sourcesOf({ file = 'problem', source, files = {} }: ProblemInput): Source[] {
  const libraries = Object.entries(files)
    .filter(([path]) => !isCodePath(path) && !/\.tight$/i.test(path))
    .map(([path, text]) => new Source(pathBeside(file, path), text));
  const sources = [new Source(file, source), ...libraries];
  let length = 0;
  for (const one of sources) {
    length += one.text.length;
    if (length <= LIMITS.sourceBytes) continue;
    const message = `with this file, the problem is larger than the limit of ${LIMITS.sourceBytes / 2 ** 20} MiB`;
    throw new ProblemError('limit', message, one.placeOf(0));
  }
  return sources;
}

function originsIn({
  structs,
  functions,
  variables,
  relation,
  grammar,
  examples,
}: Program): Record<string, Place> {
  const named = [...variables.items, ...grammar.items, ...structs.values(), ...functions.values()];
  const tokens = [
    ...named.map(({ at }) => [at.text, at] as const),
    ...examples.items.map(({ at }) => [`Example-${at.text}`, at] as const),
    ['(grammar', grammar.at] as const,
    ['(query', relation.at] as const,
  ];
  return Object.fromEntries(tokens.map(([name, at]) => [name, placeOf(at)]));
}
