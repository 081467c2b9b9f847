import { dataflowOf } from '../core/dataflow.js';
import { visibleVariables } from '../core/problem.js';
import type { Term, Variable } from '../core/term.js';
import { freeVariables } from '../core/traverse.js';
import type { ParsedProblem } from '../parse.js';
import { showProperty } from '../print/text.js';
import { simplify } from '../simplify/simplify.js';
import { Totality } from './totality.js';

/** What the emitters need of a result. */
export interface EmittedAnswer {
  readonly status: string;
  readonly goal?: 'implicants';
  /** The function that it is about. */
  readonly name?: string;
  readonly assumptions?: readonly string[];
  /** More sentences for the heading. */
  readonly notes?: readonly string[];
  readonly properties: readonly {
    readonly smtlib: string;
    readonly text?: string;
    readonly soundness: 'proved' | 'bounded';
  }[];
  readonly bounds: { readonly maxSize?: number; readonly maxDepth?: number } | null;
}

export interface Clause {
  /** True exactly where the property is, with no undefined value in the way. */
  readonly term: Term;
  /** On one line. */
  readonly text: string;
  readonly label: 'proved' | 'bounded' | 'known';
  /** Whether it is about the inputs alone, and so says where the program is defined. */
  readonly isPrecondition: boolean;
}

/** An answer, made ready to be written in another language. */
export class Specification {
  readonly clauses: readonly Clause[];
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  /** Whether the clauses are implicants, of which any one is enough. */
  readonly isDisjunction: boolean;
  readonly totality = new Totality();

  constructor(
    readonly problem: ParsedProblem,
    readonly answer: EmittedAnswer,
  ) {
    const computed = dataflowOf({ ...problem, assumptions: [] }).equations.map((e) => e.variable);
    const visible = visibleVariables(problem);
    this.isDisjunction = (answer.goal ?? problem.goal) === 'implicants';
    this.inputs = visible.filter((v) => !computed.includes(v));
    this.outputs = visible.filter((v) => computed.includes(v));
    const clause = (term: Term, label: Clause['label'], text?: string): Clause => ({
      term: this.totality.holds(simplify(term, problem)),
      text: (text ?? showProperty(term, problem)).replace(/[\p{Cc}\u2028\u2029]/gu, ' '),
      label,
      isPrecondition: computed.length > 0 && !computed.some((v) => freeVariables(term).has(v)),
    });
    this.clauses = [
      ...problem.known.map(({ term }) => clause(term, 'known')),
      ...answer.properties.map(({ smtlib, soundness, text }) =>
        clause(problem.parseProperty(smtlib), soundness, text),
      ),
    ];
  }

  /** What a reader must know in order to rely on it, as comments. */
  header(comment: string): string[] {
    const { problem, answer, clauses } = this;
    const { maxSize, maxDepth } = answer.bounds ?? {};
    const limits = [
      ...(maxSize === undefined ? [] : [`inputs up to size ${maxSize}`]),
      ...(maxDepth === undefined ? [] : [`calls up to depth ${maxDepth}`]),
    ];
    const isBounded = clauses.some(({ label }) => label === 'bounded');
    return [
      this.isDisjunction
        ? 'Conditions of which any one implies the query, as found by tightspec.'
        : `The specification${answer.name ? ` of ${answer.name}` : ''}, as found by tightspec.`,
      ...(answer.status === 'partial'
        ? [
            `The search did not finish, so ${this.isDisjunction ? 'weaker' : 'stronger'} properties may exist.`,
          ]
        : []),
      ...(isBounded ? [`A bounded property is proved for ${limits.join(' and ')}.`] : []),
      ...(answer.assumptions ?? problem.caveats),
      ...(answer.notes ?? []),
    ].map((line) => `${comment} ${line.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`);
  }
}
