import {
  conjunction,
  constructTerm,
  Divergence,
  disjunction,
  fromComplement,
  hidingOf,
  literal,
  type Problem,
  substitute,
  type Term,
  type Variable,
  valueTerm,
  visibleVariables,
} from '../../../language/index.js';
import { Prover } from '../../proof/prover.js';
import type { Z3 } from '../z3.js';

const MOST_WITNESSES = 16;

export function proverFor(problem: Problem, z3: Z3): Prover {
  return problem.primal ? new ImplicantProver(problem.primal, z3) : new Prover(problem, z3);
}

/** Proves an implicant for inputs of any size, as the query of which the real one is a consequence. */
class ImplicantProver extends Prover {
  private readonly verdicts = new WeakMap<Term, boolean>();
  private readonly goal: Term;

  constructor(
    private readonly primal: Problem,
    private readonly solver: Z3,
  ) {
    super(primal, solver);
    this.goal = disjunction(witnessesOf(primal).map((terms) => instanceAt(terms, primal)));
  }

  /** Takes the denials of the implicants. */
  override prove(denials: readonly Term[]): number[] {
    for (const denial of denials)
      if (!this.verdicts.has(denial))
        this.verdicts.set(denial, this.implies(fromComplement(denial)));
    return denials.flatMap((denial, i) => (this.verdicts.get(denial) ? [i] : []));
  }

  private implies(implicant: Term): boolean {
    const { primal } = this;
    const variables = primal.variables.filter((one) => !primal.hidden.includes(one));
    const turned = { ...primal, variables, hidden: [], queries: [implicant] };
    try {
      return new Prover(turned, this.solver).prove([this.goal]).length > 0;
    } catch (error) {
      // Here the queries are run out of their turn, so the fault may not be the problem's.
      if (error instanceof Divergence) return false;
      throw error;
    }
  }
}

/** Terms for the hidden inputs: every choice if they are few, or else the likeliest. */
function witnessesOf(problem: Problem): Term[][] {
  const { inputs, choices } = hidingOf(problem);
  if (choices && choices.length <= MOST_WITNESSES)
    return choices.map((values) => values.map((value, i) => valueTerm(value, inputs[i].sort)));
  const likely = ({ sort }: Variable): Term[] => [
    ...(sort.kind === 'data'
      ? sort.constructors.flatMap((tag) => (tag.fields.length > 0 ? [] : constructTerm(tag, [])))
      : [literal(sort.kind === 'bool' ? false : 0, sort)]),
    ...visibleVariables(problem).filter((visible) => visible.sort === sort),
  ];
  return inputs.reduce<Term[][]>(
    (prefixes, input) =>
      likely(input)
        .flatMap((term) => prefixes.map((prefix) => [...prefix, term]))
        .slice(0, MOST_WITNESSES),
    [[]],
  );
}

function instanceAt(terms: readonly Term[], problem: Problem): Term {
  const { inputs, equations } = hidingOf(problem);
  const values = new Map<Term, Term>(inputs.map((input, i) => [input, terms[i]]));
  for (const { variable, value } of equations) values.set(variable, substitute(value, values));
  return substitute(conjunction(problem.queries), values);
}
