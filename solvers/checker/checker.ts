import { Judge, mayRunAway, type Problem } from '../../language/index.js';
import { termsOf } from '../../sygus-templates/examples/bounds.js';
import { Encoding } from '../../sygus-templates/examples/encoding.js';
import {
  asExampleQuestion,
  type Finding,
  type PrecisionQuestion,
  type Question,
  type SynthesisQuestion,
} from '../../sygus-templates/questions.js';
import { abstain } from '../abstain.js';
import { type Answer, found, mapFound, NONE, unknown } from '../solver.js';
import type { CheckerSettings } from '../wire/messages.js';
import { ClauseSearch } from './clauses/clause-search.js';
import { Clauses } from './clauses/shapes.js';
import { Table } from './clauses/table.js';
import { Decider } from './decider.js';
import { listAtoms } from './general/atoms.js';
import { TemplateSearch } from './general/template-search.js';
import { refuteByHorn } from './horn.js';
import { Prover } from './induction/prover.js';
import { PairSearch } from './pairs/pair-search.js';
import { SampledPairs } from './pairs/sampled-pairs.js';
import { Pool } from './pool/pool.js';
import type { Strategy } from './strategy.js';
import type { Z3 } from './z3.js';

const HORN_EFFORT = 10_000_000;
/** Where a sample finds properties, z3 settles one quickly or never, and the next should not wait. */
const SLIGHT_EFFORT = 200_000;

/** The bundled checker's answers to one problem. Every call blocks until it has one. */
export class Checker {
  private readonly encoding: Encoding;
  private decider?: Decider;
  private prover?: Prover;
  private strategies?: readonly Strategy[];

  constructor(
    private readonly problem: Problem,
    private readonly settings: CheckerSettings,
    private readonly z3: Z3,
  ) {
    this.encoding = new Encoding(problem);
  }

  answer(question: Question): Answer<Finding<Question>> {
    try {
      switch (question.kind) {
        case 'synthesize':
        case 'precision':
          return this.search(question);
        case 'samples': {
          const refutation = this.examples().pool.refutation(question.property.term);
          return refutation ? found(refutation.example) : NONE;
        }
        case 'induction':
          this.prover ??= new Prover(this.problem, this.z3);
          return found(this.prover.prove(question.properties.map(({ term }) => term)));
        default:
          if (this.settings.engine === 'paper')
            return unknown('the checker only proves unrealizability');
          return mapFound(
            this.examples().findExample(asExampleQuestion(question)),
            ({ example }) => example,
          );
      }
    } catch (error) {
      return abstain(error);
    }
  }

  private search(question: SynthesisQuestion | PrecisionQuestion): Answer<Finding<Question>> {
    const { encoding, z3 } = this;
    if (this.settings.engine === 'paper') return refuteByHorn(question, encoding, z3);
    const decider = this.examples();
    for (const example of [...question.positives, ...question.negatives])
      decider.pool.learn(example);
    this.strategies ??= strategiesFor(this.problem, decider);

    let failure = unknown('no strategy applies');
    for (const strategy of this.strategies) {
      const answer =
        question.kind === 'synthesize'
          ? strategy.synthesize(question)
          : strategy.checkPrecision(question);
      if (answer.kind !== 'unknown') return answer;
      failure = answer;
    }
    const lastResort = refuteByHorn(question, encoding, z3, HORN_EFFORT);
    return lastResort.kind === 'none' ? lastResort : failure;
  }

  private examples(): Decider {
    const { encoding, problem, settings, z3 } = this;
    this.decider ??= new Decider(
      encoding,
      new Pool(new Judge(problem), encoding, settings.seed),
      z3,
    );
    return this.decider;
  }
}

/** The fastest first. */
function strategiesFor(problem: Problem, decider: Decider): Strategy[] {
  const pairs = PairSearch.for(decider.pool);
  if (pairs) return [pairs];
  const clauses = Clauses.of(problem.grammar);
  const atoms = listAtoms(clauses.families, decider);
  const table = new Table(
    atoms.byFamily,
    clauses.shapes,
    decider.pool,
    termsOf(problem).some(mayRunAway),
  );
  const listed = new ClauseSearch(clauses, table, atoms.isComplete, decider);
  const sampled = atoms.isComplete ? undefined : SampledPairs.for(decider.pool);
  return sampled
    ? [sampled, listed, new TemplateSearch(decider, SLIGHT_EFFORT)]
    : [listed, new TemplateSearch(decider)];
}
