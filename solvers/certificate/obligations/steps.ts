import { cached, type Dataflow, type Definition, type Term } from '../../../language/index.js';
import type { Claim, Conjecture } from '../../../sygus-templates/induction/claim.js';
import { withInner } from '../../../sygus-templates/induction/loops/site.js';
import type { Theory } from '../../../sygus-templates/induction/theory.js';
import type { Kernel, Theorem } from '../../proof/kernel/kernel.js';
import type { Consecution, Entailment, Invariant, LoopRules } from '../../proof/kernel/loops.js';
import type { RuleName } from '../../proof/kernel/proof.js';
import type { Rules } from '../../proof/kernel/rules.js';
import type { Scheme } from '../../proof/kernel/schemes.js';
import type { Allowance } from '../../proof/kernel/solver.js';
import type { ClaimNotation } from '../claim-text.js';
import type { DerivationText, StepText } from '../format.js';
import { demand } from './script.js';

/** The obligations are only written down, so no limit matters. */
export const UNLIMITED: Allowance = { limits: { instances: 0, generations: 0, effort: 0 } };

/** The rules whose theorems state something other than a claim. */
const ABOUT_LOOPS: readonly RuleName[] = ['consecution', 'loop induction', 'entailment'];

type ReadClaim = ReturnType<ClaimNotation['read']>;

/** Applies the kernel's rules as a derivation says. The kernel refuses any step that is wrong. */
export class StepReader {
  private readonly theorems = new Map<string, Theorem>();
  private readonly invariants = new Map<string, Invariant>();
  private readonly loopLemmas = new Set<string>();
  private loopRules?: LoopRules;

  constructor(
    private readonly kernel: Kernel,
    private readonly notation: ClaimNotation,
    private readonly text: DerivationText,
  ) {}

  /** Gives the step's theorems, which later steps can then name. */
  apply(name: string, step: StepText): readonly Theorem[] {
    const theorems = this.theoremsOf(name, step).filter((theorem) => theorem !== undefined);
    demand(theorems.length > 0, `the kernel does not accept this ${step.rule}`);
    for (const [i, theorem] of theorems.entries()) this.theorems.set(theoremName(name, i), theorem);
    return theorems;
  }

  /** An earlier step's theorem: one of this rule, or else one that states a claim. */
  theorem<Statement = Conjecture>(name = '', rule?: RuleName): Theorem<Statement> {
    const theorem = demand(this.theorems.get(name), `no earlier step proves \`${name}\``);
    const own = theorem.proof.rule;
    demand(rule ? own === rule : !ABOUT_LOOPS.includes(own), `${name} is of the wrong kind`);
    return theorem as Theorem<Statement>;
  }

  private theoremsOf(name: string, step: StepText): readonly (Theorem | undefined)[] {
    const { kernel } = this;
    const claims = (step.claims ?? []).map((claim) => this.notation.read(claim));
    const facts = (step.facts ?? []).map((fact) => this.theorem(fact));
    if (step.encoding === 'indexed') return [this.aboutLoops(step, claims[0], facts)];
    const [claim] = claims;
    demand(claim, 'it has no claim');
    if (step.rule === 'cut')
      return [kernel.cut(claim, demand(facts[0], 'it has no fact'), facts.slice(1))];
    const positions = (step.on ?? []).map((one) =>
      Object.keys(step.claims?.[0].for ?? {}).indexOf(one),
    );
    if (step.encoding === 'ground') {
      const named = new Map<Claim, string>([
        ...facts.map(({ statement }, i) => [statement, step.facts?.[i] as string] as const),
        ...claims.map((one, i) => [one, theoremName(name, i)] as const),
      ]);
      const instantiate = (one: Claim) =>
        this.instance(one as ReadClaim, step.instances?.[named.get(one) as string]);
      const rules = this.withLemmas(kernel.groundRules(), step.lemmas);
      return rules.induction(claims, positions, UNLIMITED, { facts, instantiate });
    }
    const rules = this.withLemmas(kernel.quantifiedRules(), step.lemmas);
    const options = { facts, depth: step.depth };
    if (step.rule === 'solver') return [rules.solve(claim, UNLIMITED, options)];
    const called = () => rules.callsIn(claim)[step.call ?? -1]?.definition;
    const scheme = this.schemeOf(step, positions[0], called);
    return rules.induction(claims, scheme, UNLIMITED, options).theorems;
  }

  private schemeOf(step: StepText, position: number, called: () => Definition | undefined): Scheme {
    const { rule, call = -1, measure = '' } = step;
    if (rule === 'structural induction') return { rule, position };
    if (rule === 'induction on the run') return { rule, call };
    demand(rule === 'well-founded induction', `${rule} is no rule of this encoding`);
    const { parameters } = demand(called(), 'its claim has no such call');
    const term = this.notation.readOver(parameters, measure);
    return { rule: 'well-founded induction', call, measure: term };
  }

  private instance({ scope }: ReadClaim, values: Record<string, string> = {}): Claim['equations'] {
    return Object.entries(values).map(([name, value]) => ({
      variable: demand(scope.get(name), `there is no variable \`${name}\``),
      value: this.notation.symbols.read(value, scope),
    }));
  }

  private withLemmas<R extends Rules<Theory>>(rules: R, names: readonly string[] = []): R {
    for (const name of names) {
      const lemma = this.theorem(name);
      demand(lemma.statement.trigger.length > 0 && rules.addLemma(lemma), `${name} is no lemma`);
    }
    return rules;
  }

  private aboutLoops(step: StepText, claim: Claim | undefined, facts: readonly Theorem<Claim>[]) {
    const novel = step.lemmas?.filter((name) => !this.loopLemmas.has(name));
    const rules = this.withLemmas(this.loops(), novel);
    for (const name of novel ?? []) this.loopLemmas.add(name);
    const [invariants, assumed] = [step.invariants, step.assumed].map((names = []) =>
      names.map((name) => this.invariant(name)),
    );
    const goal = (): Term => demand(claim, 'it has no claim').conclusion;
    switch (step.rule) {
      case 'consecution':
        return rules.consecution(invariants, assumed, UNLIMITED);
      case 'loop induction': {
        const steps = step.steps?.map((name) => this.theorem<Consecution>(name, 'consecution'));
        return rules.induction(invariants, steps ?? []);
      }
      case 'entailment':
        return rules.entailment(goal(), facts, assumed, UNLIMITED);
      case 'discharge':
        return rules.discharge(this.theorem<Entailment>(step.steps?.[0], 'entailment'));
      default:
        return rules.inductionOnCalls(demand(claim, 'it has no claim'), UNLIMITED);
    }
  }

  private loops(): LoopRules {
    if (this.loopRules) return this.loopRules;
    const program = this.notation.read(demand(this.text.program, 'there is no program'));
    const dataflow: Dataflow = {
      inputs: program.variables,
      equations: program.equations.map((equation) => ({ ...equation, assumed: false })),
      assumptions: program.premises,
      conditions: [],
    };
    this.loopRules = demand(this.kernel.loopRules(dataflow), 'the program is not admitted');
    return this.loopRules;
  }

  private invariant(name: string): Invariant {
    return cached(this.invariants, name, () => {
      const { loop, holds } = demand(this.text.invariants?.[name], `there is no invariant ${name}`);
      const rules = this.loops();
      const site = demand(withInner(rules.sites)[loop], `${name} is of no loop`);
      const term = this.notation.readOver(site.variables, holds);
      return demand(rules.guess(site, term), `${name} is not admitted`);
    });
  }
}

export function theoremName(step: string, position: number): string {
  return position === 0 ? step : `${step}.${position + 1}`;
}
