// The user's precondition: as JavaScript, which chooses the calls, and as a term, for the proofs.
import { quoted } from '../../language/index.js';
import type { Project } from '../frontend/program/project.js';
import type { Signature } from '../frontend/signature/signature.js';
import { PropertyReader } from '../infer/vocabulary/read/reader.js';
import { scriptOf } from '../infer/vocabulary/read/script.js';
import { givenFault } from '../runtime/calls/precondition.js';
import type { Analysis } from './analysis.js';
import { attempt } from './attempt.js';
import { readClaim } from './claims/claim.js';
import { exportsIn } from './claims/exports.js';
import { mentionsIn } from './claims/rename.js';
import { scopeOf } from './oracles/scope.js';

/** Throws a `ProblemError` if the text is no condition on the parameters. */
export function givenScript(text: string, signature: Signature, project: Project): string {
  const scope = scopeOf(signature, { changed: [], defaults: [] });
  const names = scope.inputs.map(({ name }) => name);
  const mentioned = mentionsIn(text).map((one) => one.text);
  const isOutput = (name: string) => /^(result|after)$/.test(name) && !names.includes(name);
  if (mentioned.some(isOutput) || !mentioned.some((name) => names.includes(name))) {
    const message = `\`given\` must speak of the parameters alone: ${names.map(quoted).join(', ') || 'there are none'}`;
    throw givenFault(message, text);
  }
  const callable = scope.inputs.flatMap(({ name, shape }) =>
    shape.kind === 'function' ? name : [],
  );
  return scriptOf(text, new PropertyReader(scope, ''), [
    ...callable,
    ...exportsIn([text], project).keys(),
  ]);
}

/**
 * Absent if it has no term, or one that is untrue of a call that JavaScript has let through. Proofs
 * are then of all calls, which is more than was asked.
 */
export function givenTerm(text: string, analysis: Analysis): string | undefined {
  const { formal } = analysis;
  const smtlib = attempt(() => readClaim(text, analysis))?.candidate.smtlib;
  if (!formal || !smtlib) return undefined;
  const term = formal.problem.parseProperty(smtlib);
  const isMet = analysis.runs.every((run) => formal.holdsOfInputs(term, run) !== false);
  return isMet ? smtlib : undefined;
}
