// The user's precondition or words, as terms that are held against what JavaScript gives for them.
import { ProblemError, type Term } from '../../../language/index.js';
import type { AtomModel } from '../../frontend/model/atoms.js';
import type { TraceableCode } from '../../frontend/model/model.js';
import type { WordTerm } from '../../frontend/signature/atoms.js';
import type { Execution } from '../../infer/oracle.js';
import type { ValidatedCode } from './branch-coverage.js';
import type { Agreement, FormalModel } from './formal.js';

/** A character for each atom: `1`, `0`, or `-` if it threw. */
export type Valuation = string;

interface ComparedAtom {
  readonly position: number;
  readonly terms: Readonly<Record<'term' | 'denial' | 'gap', Term>>;
}

export class TranslatedPredicates implements ValidatedCode {
  readonly code: TraceableCode;
  readonly arity: number;
  /** Terms that are true where an atom meets a value that the logic lacks. */
  readonly gaps: readonly string[];
  /** The first atom whose term has disagreed with JavaScript. */
  mistranslated?: WordTerm;
  private readonly compared: readonly ComparedAtom[];

  /** `valuationOf` gives nothing if JavaScript meets a limit. */
  constructor(
    readonly formal: FormalModel,
    private readonly atoms: readonly WordTerm[],
    { code, translations }: AtomModel,
    readonly reads: 'arguments' | 'calls',
    private readonly valuationOf: (run: Execution) => Valuation | undefined,
  ) {
    const { model, problem } = formal;
    this.code = code;
    this.arity = (reads === 'calls' ? model.types : model.parameters).length;
    this.gaps = translations.flatMap((one) => ('gap' in one && one.gap !== 'false' ? one.gap : []));
    this.compared = translations.flatMap((one, position) => {
      if (one instanceof ProblemError) return [];
      const [term, denial, gap] = [one.term, `(not ${one.term})`, one.gap].map((text) =>
        problem.parseProperty(text),
      );
      return { position, terms: { term, denial, gap } };
    });
  }

  compare(run: Execution, budget?: number): Agreement {
    const { formal } = this;
    const valuation = this.valuationOf(run);
    if (valuation === undefined) return 'unknown';
    const holds = (term: Term) =>
      this.reads === 'calls'
        ? formal.holds(term, run, budget)
        : formal.holdsOfInputs(term, run, budget);
    let agreement: Agreement = 'agrees';
    for (const { position, terms } of this.compared) {
      const truth = valuation[position];
      const found =
        truth === '-'
          ? [holds(terms.term), holds(terms.denial)]
          : [holds(truth === '1' ? terms.term : terms.denial)];
      if (found.every((one) => one === (truth !== '-'))) continue;
      const isUnmodelled = found.includes(undefined) ? undefined : holds(terms.gap);
      if (isUnmodelled === undefined) agreement = 'unknown';
      if (isUnmodelled !== false) continue;
      this.mistranslated = this.atoms[position];
      return 'disagrees';
    }
    return agreement;
  }
}
