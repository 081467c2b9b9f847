import type { Problem } from '../core/problem.js';
import type { Term } from '../core/term.js';
import { printTerm } from './smtlib.js';

/** A property for people. */
export function showProperty(term: Term, _problem: Problem): string {
  return printTerm(term);
}
