import { type EmitForm, emit, ProblemError } from '../../language/index.js';
import type { Result } from '../../language/result.js';
import { ClauseProposer } from '../analysis/clauses/proposer.js';
import type { CodeProposer } from '../analysis/proposer.js';
import { emitFastCheck } from './fast-check.js';
import { restated } from './restate.js';

/** A function and its answer in another form. Only `tight` can do without an answer. */
export async function emitCode(
  proposer: CodeProposer,
  form: EmitForm,
  answer: Result | null,
): Promise<string> {
  const { analysis } = proposer;
  // This adds the words to the model.
  const grammar = analysis.project.vocabulary && ClauseProposer.of(proposer).grammar();
  const { formal, obstacle, assumptions, subject } = analysis;
  if (form === 'fast-check') return emitFastCheck(analysis, answer as Result);
  if (!formal) {
    const { text, file, line, column } = obstacle ?? {};
    const message = `the form ${form} needs a translation, but ${text} (${file}:${line}:${column})`;
    throw new ProblemError('unsupported', message);
  }
  const comments = assumptions.map((sentence) => `; ${sentence.replace(/\p{Cc}/gu, ' ')}\n`);
  if (grammar && form === 'tight') {
    if (grammar.problem !== undefined) return comments.join('') + grammar.problem;
    throw new ProblemError('unsupported', `the vocabulary has no grammar, since ${grammar.reason}`);
  }
  const stated = answer && restated(answer, formal.encoder, analysis.scope);
  if (stated && form !== 'tight')
    return emit(form, { source: formal.problemWith([]) }, { ...stated, name: subject.name });
  const all = stated
    ? [...stated.properties, ...(stated.tested ?? [])]
    : (await proposer.propose()).candidates;
  return comments.join('') + formal.problemWith(all.flatMap(({ smtlib }) => smtlib ?? []));
}
