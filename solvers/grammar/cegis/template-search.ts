import type { Derivation, Example } from '../../../language/index.js';
import { cached } from '../../../language/index.js';
import { spread } from '../../../search/lists.js';
import { type Gate, TooLarge } from '../../../sygus-templates/circuit/gate.js';
import type { CircuitModel } from '../../../sygus-templates/circuit/model.js';
import type {
  Improvement,
  PrecisionQuestion,
  SynthesisQuestion,
} from '../../../sygus-templates/questions.js';
import { asExampleQuestion } from '../../../sygus-templates/questions.js';
import { Template } from '../../../sygus-templates/template/template.js';
import type { Decider } from '../../checker/decider.js';
import { WITH_QUANTIFIERS } from '../../checker/z3/commands.js';
import { type Answer, found, mapFound } from '../../solver.js';
import { FormAnalysis } from '../linear/forms.js';
import type { Strategy } from '../strategy.js';
import { ENDLESS_CHAIN, UNPROVED } from '../strategy.js';
import { tighten } from './tighten.js';

const DEPTHS = [1, 2, 3];
/** Rounds of guessing before the solver is asked for a property that is sound outright. */
const ROUNDS_BEFORE_QUANTIFYING = 2;
const MOST_ROUNDS = 40;
const FEWEST_ROUNDS = 3;
const EFFORT = 5_000_000;
const LEAST_EFFORT = 100_000;
const QUANTIFIED_EFFORT = 3_000_000;
const QUANTIFIED_SLOWNESS = 3;
const MOST_REJECTED = 12;

interface Candidate {
  readonly property: Derivation;
  readonly model: CircuitModel;
}

/** CEGIS: z3 chooses the derivation and its constants, for a grammar too large to list. */
export class TemplateSearch implements Strategy {
  private readonly templates = new Map<string, Template>();
  /** Positive examples that have refuted a candidate. */
  private readonly positives = new Set<Example>();
  private readonly forms = new FormAnalysis();
  private isChainEndless = false;
  private rounds = MOST_ROUNDS;

  constructor(
    private readonly decider: Decider,
    /** For each call of z3. Where it has given up once it will again, so each time it gets less. */
    private effort = EFFORT,
  ) {}

  synthesize({ positives, negatives }: SynthesisQuestion): Answer<Derivation> {
    const answer = this.search(positives, negatives, () => this.decider.encoding.circuit.true);
    return mapFound(answer, ({ property }) => this.tightened(property));
  }

  checkPrecision(question: PrecisionQuestion): Answer<Improvement> {
    const { property, context, positives, negatives } = question;
    const { encoding, pool } = this.decider;
    const { circuit, any } = encoding;
    if (this.isChainEndless) return ENDLESS_CHAIN;
    const isOpen = circuit.all([
      any.constraint,
      any.isNegative,
      ...[property, ...context].map(({ term }) => any.accepts(term)),
    ]);
    const pooledNegatives = (test: (example: Example) => boolean): Example[] =>
      spread(
        pool.entries.filter(({ example, isPositive }) => !isPositive && test(example)),
        MOST_REJECTED,
      ).map(({ example }) => example);
    // Whatever implies the property rejects these too.
    const rejected = pooledNegatives((example) => !pool.judge.accepts(property.term, example));
    const mustReject = [...negatives, ...rejected];
    // With a known example to reject, a product of a coefficient and a variable stays linear.
    const live = pooledNegatives((example) =>
      [property, ...context].every(({ term }) => pool.judge.accepts(term, example)),
    );
    const pooled = this.search(positives, mustReject, (template) =>
      circuit.any(live.map((example) => template.on(example).rejects)),
    );
    const answer =
      pooled.kind === 'found'
        ? pooled
        : this.search(positives, mustReject, (template) =>
            circuit.and(isOpen, template.on(any).rejects),
          );
    return mapFound(answer, (candidate) => {
      const negative =
        live.find((example) => !pool.judge.accepts(candidate.property.term, example)) ??
        any.decode(candidate.model);
      return { negative, property: this.tightened(candidate.property) };
    });
  }

  private tightened(property: Derivation): Derivation {
    const tightest = tighten(property, this.decider);
    this.isChainEndless ||= !tightest;
    return tightest ?? property;
  }

  /** At each depth, first tries to prove that there is no candidate, and then to find one. */
  private search(
    positives: readonly Example[],
    negatives: readonly Example[],
    goalOf: (template: Template) => Gate,
  ): Answer<Candidate> {
    for (const example of positives) this.positives.add(example);
    try {
      for (const depth of DEPTHS) {
        for (const coversAll of [true, false]) {
          const template = this.template(depth, coversAll);
          const { isExact, isCovering } = template.unrolling;
          const answer = this.refine(template, negatives, goalOf(template));
          if (answer.kind === 'found' || isExact || (answer.kind === 'none' && isCovering))
            return answer;
          // Where z3 itself gives up, a deeper template is only harder.
          if (answer.kind === 'unknown' && answer !== UNPROVED) return UNPROVED;
        }
      }
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
    return UNPROVED;
  }

  /** CEGIS within one template, until a candidate is sound or there is none. */
  private refine(template: Template, negatives: readonly Example[], goal: Gate): Answer<Candidate> {
    const { decider } = this;
    const { circuit } = decider.encoding;
    for (let round = 0; round < this.rounds; round++) {
      const consistent = circuit.all([
        goal,
        template.constraint,
        ...[...this.positives].map((example) => circuit.not(template.on(example).rejects)),
        ...negatives.map((example) => circuit.not(template.on(example).accepts)),
      ]);
      let answer =
        round === ROUNDS_BEFORE_QUANTIFYING ? this.soundOutright(template, consistent) : UNPROVED;
      if (answer.kind === 'unknown') answer = decider.satisfy(consistent, { effort: this.effort });
      if (answer.kind === 'unknown')
        this.effort = Math.max(LEAST_EFFORT, Math.floor(this.effort / 3));
      if (answer.kind !== 'found') return answer;
      const property = template.decode(answer.value);
      // A stand-in was chosen. Nothing can be tested, but more examples may yet rule it out.
      if (!property) {
        if (round < ROUNDS_BEFORE_QUANTIFYING) this.addSamples(round);
        else return UNPROVED;
        continue;
      }
      const refutation = decider.findExample(asExampleQuestion({ kind: 'soundness', property }));
      if (refutation.kind === 'none') return found({ property, model: answer.value });
      if (refutation.kind === 'unknown' || this.positives.has(refutation.value.example))
        return UNPROVED;
      this.positives.add(refutation.value.example);
    }
    this.rounds = Math.max(FEWEST_ROUNDS, this.rounds >> 2);
    return UNPROVED;
  }

  private addSamples(round: number): void {
    const { positives } = this.decider.pool;
    const step = Math.ceil(positives.length / 8);
    for (let i = round; i < positives.length; i += step)
      if (positives[i].isWithinBounds) this.positives.add(positives[i].example);
  }

  /** ∃ property ∀ input. No finite set of examples shows that `o ≤ N` fails for every `N`. */
  private soundOutright(template: Template, consistent: Gate): Answer<CircuitModel> {
    const soundness = template.printSoundness();
    if (!soundness) return UNPROVED;
    return this.decider.satisfy(
      consistent,
      { effort: QUANTIFIED_EFFORT, slowness: QUANTIFIED_SLOWNESS, command: WITH_QUANTIFIERS },
      soundness,
    );
  }

  private template(depth: number, coversAll: boolean): Template {
    return cached(
      this.templates,
      `${depth} ${coversAll}`,
      () => new Template(this.decider.encoding, depth, coversAll, this.forms.linearHull),
    );
  }
}
