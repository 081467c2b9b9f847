// The first stage: a user's text as a problem with a grammar, or as an operation for the reader.
import { posix } from 'node:path';
import type { OperationSpec } from '../../code/analysis/proposal.js';
import type { Asker } from '../../code/reader/process.js';
import {
  type EmitForm,
  emit,
  isCode,
  MAIN,
  type ParsedProblem,
  ProblemError,
  type ProblemInput,
  parseProblem,
  requireForm,
  Untranslated,
} from '../../language/index.js';
import { pathBeside } from '../../language/paths.js';
import type { Result } from '../../language/result.js';

/** An operator's `--no-run` holds for every job of the process, whatever its own options say. */
export function operationOf(input: ProblemInput, seed = 0): OperationSpec {
  const isOff = input.run === false || !/^(|0|false|no)$/i.test(process.env.TIGHTSPEC_NO_RUN ?? '');
  return { input: { ...input, run: isOff ? false : undefined }, seed };
}

/** Throws a `ProblemError` if the input has a vocabulary, and asks for what has no use for one. */
export function requireVocabularyFits(input: ProblemInput): void {
  if (input.vocabulary === undefined) return;
  const refuse = (why: string) => new ProblemError('unsupported', `\`vocabulary\` ${why}`);
  if (!isCode(input)) throw refuse('is for code; a problem has `grammar`');
  if (operationOf(input).input.run === false) throw refuse('needs the code to be run');
  const other = (['when', 'against', 'class', 'laws'] as const).find((name) => input[name]);
  if (other) throw refuse(`does not go with \`${other}\``);
}

/** Throws a `ProblemError` if `eachBest` is asked where no grammar is searched. */
export function requireEachBestFits(input: ProblemInput, isCheck = false): void {
  if (!input.eachBest) return;
  const refuse = (why: string) => new ProblemError('unsupported', `\`eachBest\` ${why}`);
  if (isCheck) throw refuse('is for a search; a check only asks whether a property is sound');
  if (isCode(input) && input.vocabulary === undefined)
    throw refuse('needs a grammar to be best in; code has one only with a `vocabulary`');
}

export function requireLawsFit(input: ProblemInput): void {
  const names = ['function', 'class', 'when', 'given', 'vocabulary', 'against'] as const;
  const other = names.find((name) => input[name] !== undefined);
  const hint = other === 'given' ? '; a law has its own guard, as in `n > 0 ⇒ f(n) = g(n)`' : '';
  if (other) throw new ProblemError('unsupported', `\`laws\` does not go with \`${other}\`${hint}`);
}

/** A problem that any process can read: its Sketch, or the code that it imports, has been translated. */
export async function withTranslations(
  given: ProblemInput,
  asker: Asker,
  readFile?: Parameters<typeof parseProblem>[1],
): Promise<{ input: ProblemInput; problem: ParsedProblem }> {
  if (given.given !== undefined)
    throw new ProblemError('unsupported', '`given` is for code; a problem has `assume`');
  for (let input = given; ; ) {
    try {
      return { input, problem: parseProblem(input, readFile) };
    } catch (error) {
      if (!(error instanceof Untranslated)) throw error;
      const { path, source } = error;
      const translation =
        path === MAIN
          ? (await import('../../code/sketch/index.js')).translateSketch(input)
          : await asker.ask('translate', importedCode(input, path, source.text));
      input = { ...input, translations: { ...input.translations, [path]: translation } };
    }
  }
}

/** A file that the problem imports, as an input of its own. */
export function importedCode(
  { file = 'problem', files = {}, onDisk }: ProblemInput,
  path: string,
  source: string,
): ProblemInput {
  // Any folder will do that is deep enough for every `..`.
  const placed = (name: string) => posix.resolve('/_'.repeat(32), name);
  const beside = Object.entries(files).map(([name, text]) => [
    posix.relative(posix.dirname(placed(path)), placed(name)),
    text,
  ]);
  return {
    source,
    file: pathBeside(file, path),
    files: Object.fromEntries(beside),
    onDisk,
  };
}

/** The same, with a grammar. Unless `isSearched`, a derived one only brings its definitions. */
export async function prepare(given: ProblemInput, asker: Asker, seed = 0, isSearched = true) {
  const read = await withTranslations(given, asker);
  if (read.problem.hasGrammar) return read;
  const input = { ...read.input, derived: await asker.ask('derive', read.input, seed, isSearched) };
  return { input, problem: parseProblem(input) };
}

/** A problem or a function in another form, or its answer. */
export async function emitted(
  form: EmitForm,
  given: ProblemInput,
  asker: Asker,
  seed?: number,
  answer?: Result,
): Promise<string> {
  requireVocabularyFits(given);
  if (given.against) throw new ProblemError('unsupported', 'a comparison has no other form');
  if (isCode(given) && given.when !== undefined)
    throw new ProblemError('unsupported', 'an answer to `when` has no other form');
  if (given.laws && !(form === 'fast-check' && answer))
    throw new ProblemError('unsupported', 'laws can only be written as fast-check tests');
  if (given.laws && answer) return asker.ask('emitLaws', operationOf(given, seed), answer);
  if (isCode(given) && (answer?.class ?? given.class) !== undefined)
    return asker.ask('emitClass', operationOf(given, seed), form, answer ?? null);
  if (isCode(given)) return asker.ask('emit', operationOf(given, seed), form, answer ?? null);
  requireForm(form);
  const { input } = await prepare(given, asker, seed, form === 'tight');
  const isDerived = input.derived !== undefined && form !== 'tight';
  return emit(
    form,
    input,
    answer && isDerived ? await asker.ask('restate', input, answer) : answer,
  );
}
