import type { ProblemInput } from '../core/problem.js';
import { ProblemError } from '../errors.js';
import { type ParsedProblem, parseProblem } from '../parse.js';
import type { Signature } from '../typescript/translate.js';
import { emitDafny } from './dafny.js';
import { emitFastCheck } from './fast-check.js';
import { emitSmtlib } from './smtlib.js';
import { type Answer, Specification } from './specification.js';

export type EmitForm = 'tight' | 'smtlib' | 'dafny' | 'fast-check';

/** The problem with its grammar, which needs no answer, or else the answer in another language. */
export function emit(form: EmitForm, input: ProblemInput, answer?: Answer): string {
  const problem = parseProblem(input);
  if (form === 'tight') return problem.toTight();
  if (!answer) throw new Error(`the form ${form} needs an answer`);
  const specification = new Specification(problem, answer);
  if (form === 'fast-check') return emitFastCheck(specification, signatureOf(problem), input);
  return form === 'dafny' ? emitDafny(specification) : emitSmtlib(specification);
}

/** Refuses, before any search, a form that the problem's answer could not be given in. */
export function requireForm(form: EmitForm | undefined, problem: ParsedProblem): void {
  if (form === 'fast-check') signatureOf(problem);
}

function signatureOf({ signature }: ParsedProblem): Signature {
  if (signature) return signature;
  const message =
    'fast-check tests need a TypeScript function to call; emit smtlib or dafny instead';
  throw new ProblemError('unsupported', message);
}
