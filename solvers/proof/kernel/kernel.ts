import {
  type Dataflow,
  type Definition,
  dataflowOf,
  type Example,
  isRecursive,
  type Problem,
  Shapes,
  type Term,
} from '../../../language/index.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import { type Claim, claimOf } from '../../../sygus-templates/induction/claim.js';
import { GroundTheory } from '../../../sygus-templates/induction/ground/ground-theory.js';
import { IndexedTheory } from '../../../sygus-templates/induction/indexed-theory.js';
import type { ListLibrary } from '../../../sygus-templates/induction/lists/lists.js';
import type { SmtSignature } from '../../../sygus-templates/induction/signature.js';
import { Theory } from '../../../sygus-templates/induction/theory.js';
import { followsByCut, isWellFormed, termsOf } from './claims.js';
import { Goals, implicantGoal } from './goals.js';
import { GroundRules } from './ground.js';
import { LoopRules } from './loops.js';
import type { Proof, RuleChoices, RuleName } from './proof.js';
import { QuantifiedRules } from './quantified.js';
import {
  type Allowance,
  decideExactly,
  type Obligation,
  type ProofSolver,
  refute,
} from './solver.js';
import { Termination, type TerminationHints } from './termination.js';

/** The property holds of every positive example of the problem, however large. */
export interface Soundness {
  readonly problem: Problem;
  readonly property: Term;
}

/** Only its type is exported, so only this file can make one. */
class Theorem<Statement = unknown> {
  readonly #maker: Core;

  constructor(
    maker: Core,
    readonly statement: Statement,
    readonly proof: Proof,
  ) {
    this.#maker = maker;
    Object.freeze(this);
  }

  static makerOf(theorem: Theorem): Core | undefined {
    return #maker in theorem ? theorem.#maker : undefined;
  }
}

/** What a kernel lends to its rules, and to no one else. */
class Core {
  readonly termination: Termination;

  constructor(
    readonly theory: Theory,
    readonly z3: ProofSolver,
    mayDiverge: boolean,
    hints: TerminationHints,
  ) {
    this.termination = new Termination(this, mayDiverge, hints);
  }

  /** Another kernel may know its functions on other domains, so its theorems are of no use here. */
  owns = (theorem: Theorem): boolean => Theorem.makerOf(theorem) === this;

  infer(rule: RuleName, choices: RuleChoices = {}): Inference {
    return new Inference(this, rule, choices);
  }
}

/** One application of a rule. It collects the premises and the obligations as they are checked. */
class Inference {
  private readonly premises = new Set<Theorem>();
  private readonly obligations: Obligation[] = [];

  constructor(
    private readonly core: Core,
    private readonly rule: RuleName,
    private readonly choices: RuleChoices,
  ) {}

  uses(theorems: readonly (Theorem | undefined)[]): boolean {
    return theorems.every((one) => one && this.core.owns(one) && this.premises.add(one));
  }

  /** Whether the equations of the functions in the terms are safe to give to the solver. */
  admitsTerms(terms: readonly Term[]): boolean {
    return this.uses(this.core.termination.neededBy(terms));
  }

  admits(claims: readonly Claim[]): boolean {
    return claims.every(isWellFormed) && this.admitsTerms(claims.flatMap(termsOf));
  }

  refutes(script: string, allowance: Allowance, withCore = false): Obligation | undefined {
    const obligation = refute(this.core.z3, script, allowance, withCore);
    if (obligation) this.obligations.push(obligation);
    return obligation;
  }

  conclude<Statement>(statement: Statement): Theorem<Statement> {
    const { core, rule, choices, premises, obligations } = this;
    return new Theorem(core, statement, { rule, choices, premises: [...premises], obligations });
  }
}

export type { Core, Inference, Theorem };

/**
 * The rules of inference for one problem, as in LCF. A rule builds its own obligations and checks
 * its own side conditions. Given a wrong premise it gives no theorem, so its caller may be wrong.
 */
export class Kernel {
  /** The problem with its comprehensions lambda-lifted to functions. `goalOf` lifts a property. */
  readonly lifted: Problem;
  private readonly core: Core;
  private readonly goals: Goals;
  private readonly dataflow: Dataflow;
  private readonly shapes = new Shapes();

  constructor(
    readonly problem: Problem,
    z3: ProofSolver,
    private readonly hints: TerminationHints,
    /** The axioms. The tests that prove the laws of lists start with fewer. */
    theory = Theory.with(problem.library),
  ) {
    this.core = new Core(theory, z3, problem.mayDiverge ?? false, hints);
    this.goals = new Goals(problem, this.lists);
    this.lifted = this.goals.problem;
    this.dataflow = dataflowOf(this.lifted);
  }

  /** Present where the bundled list functions come with their laws. */
  get lists(): ListLibrary | undefined {
    return this.core.theory.translator.lists;
  }

  /** Where a function is shown to terminate, if not everywhere. */
  get domains(): ReadonlyMap<Definition, Term> {
    return this.core.theory.domains;
  }

  /** It tells what the generated names in the obligations stand for. */
  get signature(): Pick<SmtSignature, 'originOf'> {
    return this.core.theory.translator.signature;
  }

  measureOf(definition: Definition): Term | undefined {
    return this.core.termination.measures.get(definition);
  }

  isPartial(definition: Definition): boolean {
    return this.core.theory.translator.signature.isPartial(definition);
  }

  goalOf(property: Term): Term {
    return this.goals.of(property);
  }

  /** Each call of this and the next two starts another set of lemmas. */
  quantifiedRules(): QuantifiedRules {
    const { translator, domains } = this.core.theory;
    return new QuantifiedRules(this.core, new Theory(translator, domains));
  }

  groundRules(): GroundRules {
    return new GroundRules(this.core, new GroundTheory(this.core.theory));
  }

  /** For claims about the program that `dataflow` gives, if it has the laws of lists. */
  loopRules(dataflow: Dataflow): LoopRules | undefined {
    const { core, lists } = this;
    return lists && LoopRules.of(dataflow, core, new IndexedTheory(core.theory));
  }

  /** The claim assumes all that the theorem does, but for what the lemmas make of its assumptions. */
  cut(
    claim: Claim,
    theorem: Theorem<Claim>,
    lemmas: readonly Theorem<Claim>[] = [],
  ): Theorem<Claim> | undefined {
    const step = this.core.infer('cut', { claims: [claim], facts: [theorem, ...lemmas] });
    const [main, ...others] = [theorem, ...lemmas].map(({ statement }) => statement);
    const follows =
      step.uses([theorem, ...lemmas]) &&
      followsByCut(claim, main, others, this.shapes) &&
      step.admits([claim]);
    return follows ? step.conclude(claim) : undefined;
  }

  /** That a recursive function terminates, or that the problem takes it as undefined where it does not. */
  admit(definition: Definition): Theorem | undefined {
    return isRecursive(definition) ? this.core.termination.of(definition) : undefined;
  }

  /** That the program and the goal terminate, or that the problem takes them as undefined if not. */
  terminates(goal: Term): Theorem<Term> | undefined {
    return this.core.termination.ofGoal(goal, this.lifted, this.dataflow);
  }

  /** The only way from a claim to a property. An implicant takes `byWitnesses`. */
  soundness(property: Term, theorem: Theorem<Claim>): Theorem<Soundness> | undefined {
    const { problem } = this;
    const goal = this.goalOf(property);
    const step = this.core.infer('soundness');
    const follows =
      !problem.primal &&
      step.uses([this.cut(claimOf(goal, this.dataflow), theorem), this.terminates(goal)]);
    return follows ? step.conclude({ problem, property }) : undefined;
  }

  /** An implicant, given as its complement, implies the queries at one of these hidden inputs. */
  byWitnesses(
    complement: Term,
    witnesses: readonly (readonly Term[])[],
    prove: (kernel: Kernel, property: Term) => Theorem<Soundness> | undefined,
  ): Theorem<Soundness> | undefined {
    const { problem, core, hints } = this;
    const wanted = problem.primal && implicantGoal(problem.primal, complement, witnesses);
    if (!wanted) return undefined;
    const kernel = new Kernel(wanted.problem, core.z3, hints);
    const theorem = prove(kernel, wanted.property);
    if (!theorem || !kernel.core.owns(theorem) || theorem.statement.property !== wanted.property)
      return undefined;
    const proof = { choices: { witnesses }, premises: [theorem], obligations: [] };
    return new Theorem(core, { problem, property: complement }, { rule: 'witnesses', ...proof });
  }

  /** Where no bound is needed, one query settles the property. Empty if the solver gives up. */
  byEncoding(
    property: Term,
    encoding: Encoding,
  ): { readonly theorem?: Theorem<Soundness>; readonly counterexample?: Example } {
    const { problem, core } = this;
    if (encoding.problem !== problem) return {};
    const { obligations, counterexample } = decideExactly(core.z3, encoding, property);
    if (!obligations) return { counterexample };
    const proof = { rule: 'exact encoding', choices: {}, premises: [], obligations } as const;
    return { theorem: new Theorem(core, { problem, property }, proof) };
  }
}
