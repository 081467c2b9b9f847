import type { ProblemInput } from '../core/problem.js';
import { ProblemError } from '../errors.js';
import { parseProblem } from '../parse.js';
import { emitDafny } from './dafny.js';
import { emitSmtlib } from './smtlib.js';
import { type EmittedAnswer, Specification } from './specification.js';

export type EmitForm = 'tight' | 'smtlib' | 'dafny' | 'fast-check';

/** The problem with its grammar, which needs no answer, or else the answer in another language. */
export function emit(form: EmitForm, input: ProblemInput, answer?: EmittedAnswer): string {
  requireForm(form);
  const problem = parseProblem(input);
  if (form === 'tight') return problem.toTight();
  if (!answer) throw new Error(`the form ${form} needs an answer`);
  const specification = new Specification(problem, answer);
  return form === 'dafny' ? emitDafny(specification) : emitSmtlib(specification);
}

/** Refuses, before any search, a form that only the answer for a function can be given in. */
export function requireForm(form: EmitForm | undefined): void {
  if (form !== 'fast-check') return;
  const message =
    'fast-check tests need a TypeScript function to call; emit smtlib or dafny instead';
  throw new ProblemError('unsupported', message);
}
