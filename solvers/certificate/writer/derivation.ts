import {
  cached,
  type Definition,
  definitionsUsedBy,
  FALSE,
  recursionGroup,
  type Term,
  TRUE,
} from '../../../language/index.js';
import { type Claim, claimOf } from '../../../sygus-templates/induction/claim.js';
import { withInner } from '../../../sygus-templates/induction/loops/site.js';
import { termsOf } from '../../proof/kernel/claims.js';
import type { Kernel, Soundness, Theorem } from '../../proof/kernel/kernel.js';
import type { Consecution, Invariant, LoopRules } from '../../proof/kernel/loops.js';
import { derivationOf, type RuleChoices } from '../../proof/kernel/proof.js';
import { bundledFunction, ClaimNotation } from '../claim-text.js';
import type {
  ClaimText,
  DerivationText,
  FunctionsText,
  StepText,
  TerminationText,
} from '../format.js';
import { theoremName } from '../obligations/steps.js';

/** Writes down how the kernel came to some theorems, so that another kernel can do the same. */
export class DerivationWriter {
  private readonly notation: ClaimNotation;
  private readonly functions: FunctionsText[] = [];
  private readonly defined = new Set<Definition>();
  private readonly termination = new Map<Definition, TerminationText>();
  private readonly steps = new Map<string, StepText>();
  private readonly stepNames = new Map<RuleChoices, string>();
  private readonly names = new Map<Theorem, string>();
  private readonly invariants = new Map<Invariant, { loop: number; holds: string }>();
  private program?: ClaimText;

  /** `properties` are the whole answer. */
  constructor(
    private readonly kernel: Kernel,
    properties: readonly Term[],
    theorems: readonly Theorem<Soundness>[],
  ) {
    this.notation = new ClaimNotation(kernel, properties);
    for (const theorem of derivationOf(theorems)) this.add(theorem);
  }

  get text(): DerivationText {
    const { symbols } = this.notation;
    const invariants = [...this.invariants.values()].map((one, i) => [`I${i + 1}`, one]);
    return {
      functions: this.functions,
      termination: Object.fromEntries(
        [...this.termination].map(([definition, why]) => [symbols.nameOf(definition), why]),
      ),
      program: this.program,
      invariants: this.program && Object.fromEntries(invariants),
      steps: Object.fromEntries(this.steps),
    };
  }

  /** For a property's soundness, the name of the theorem that it follows from. */
  nameOf = (theorem: Theorem): string => this.names.get(theorem) as string;

  private add(theorem: Theorem): void {
    const { rule, choices, premises } = theorem.proof;
    if (rule === 'termination') {
      if (Array.isArray(theorem.statement)) this.addTermination(theorem.statement, choices);
    } else if (rule === 'soundness' || this.isRestatement(theorem)) {
      this.names.set(theorem, this.nameOf(premises[0]));
    } else {
      const name = cached(this.stepNames, choices, () => {
        const step = `T${this.steps.size + 1}`;
        this.steps.set(step, this.stepOf(step, theorem));
        return step;
      });
      const position = choices.claims?.indexOf(theorem.statement as Claim) ?? 0;
      this.names.set(theorem, theoremName(name, Math.max(0, position)));
    }
  }

  private isRestatement({ proof: { rule, choices } }: Theorem): boolean {
    if (rule !== 'cut') return false;
    const [own, earlier] = [choices.claims?.[0], choices.facts?.[0].statement].map((claim) =>
      JSON.stringify(this.print(claim as Claim)),
    );
    return own === earlier;
  }

  private addTermination(group: readonly Definition[], { ranking }: RuleChoices): void {
    const [first] = group;
    this.declare([first.body, ...(ranking ? [ranking.measure, ranking.domain] : [])]);
    const print = (term?: Term) =>
      term && term !== TRUE ? this.notation.printOver(first.parameters, term) : undefined;
    this.termination.set(first, {
      measure: print(ranking?.measure),
      domain: print(ranking?.domain),
      partial: this.kernel.isPartial(first) || undefined,
      ...(!ranking && this.termination.get(first)),
    });
  }

  private stepOf(name: string, theorem: Theorem): StepText {
    const { rule, choices } = theorem.proof;
    const { encoding, claims = [], facts = [], lemmas = [], scheme, depth, loops } = choices;
    const [first] = claims;
    const positions =
      scheme && 'position' in scheme ? [scheme.position] : (choices.positions ?? []);
    const own = rule === 'entailment' ? [first] : claims;
    const printed = own.map((claim) => this.print(claim));
    return {
      rule,
      encoding,
      on: unlessEmpty(positions.map((i) => Object.keys(printed[0].for)[i])),
      ...(scheme && 'call' in scheme && { call: scheme.call }),
      ...(scheme && 'measure' in scheme && { measure: this.measureOf(scheme, first) }),
      depth,
      claims: unlessEmpty(printed),
      facts: unlessEmpty(facts.map(this.nameOf)),
      lemmas: unlessEmpty(lemmas.map(this.nameOf)),
      instances: this.instancesOf(name, choices),
      ...(loops && this.aboutLoops(theorem, loops)),
    };
  }

  private measureOf({ call, measure }: { call: number; measure: Term }, claim: Claim): string {
    this.declare([measure]);
    const { definition } = this.kernel.quantifiedRules().callsIn(claim)[call];
    return this.notation.printOver(definition.parameters, measure);
  }

  private instancesOf(step: string, { claims = [], facts = [], instances }: RuleChoices) {
    const named = [
      ...facts.map((fact) => [this.nameOf(fact), fact.statement] as const),
      ...claims.map((claim, i) => [theoremName(step, i), claim] as const),
    ];
    const entries = named.flatMap(([name, claim]) => {
      const equations = instances?.get(claim) ?? [];
      this.declare(equations.map(({ value }) => value));
      const values = this.notation.printEquations(equations, this.notation.namesIn(claim));
      return equations.length > 0 ? [[name, values]] : [];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  private aboutLoops({ statement, proof }: Theorem, loops: LoopRules): Partial<StepText> {
    this.program ??= this.print(claimOf(FALSE, loops.dataflow));
    const { rule, choices, premises } = proof;
    const isInduction = rule === 'loop induction';
    const { invariants = [], assumed = [] }: Partial<Consecution> = isInduction
      ? { invariants: statement as readonly Invariant[] }
      : (statement as object);
    // The others were out of view, and their proofs need not be in the derivation.
    const given = choices.given?.filter((one) =>
      premises.some(
        (premise) => Array.isArray(premise.statement) && premise.statement.includes(one),
      ),
    );
    const named = (some: readonly Invariant[]) =>
      unlessEmpty([...new Set(some)].map((one) => this.invariantName(one, loops)));
    const wanted = isInduction ? 'consecution' : rule === 'discharge' && 'entailment';
    return {
      invariants: named(invariants),
      assumed: named([...(given ?? []), ...assumed]),
      steps: unlessEmpty(premises.filter((one) => one.proof.rule === wanted).map(this.nameOf)),
    };
  }

  private invariantName(invariant: Invariant, { sites }: LoopRules): string {
    const { site, term } = invariant;
    cached(this.invariants, invariant, () => {
      this.declare([term]);
      const holds = this.notation.printOver(site.variables, term);
      return { loop: withInner(sites).indexOf(site), holds };
    });
    return `I${[...this.invariants.keys()].indexOf(invariant) + 1}`;
  }

  private print(claim: Claim & { readonly trigger?: readonly Term[] }): ClaimText {
    this.declare([...termsOf(claim), ...(claim.trigger ?? [])]);
    return this.notation.print(claim);
  }

  /** Lists the functions of the terms that the problem does not call, each after those that it does. */
  private declare(terms: readonly Term[]): void {
    const { symbols } = this.notation;
    for (const definition of definitionsUsedBy(...terms)) {
      if (symbols.has(definition) || this.defined.has(definition)) continue;
      const sorts = definition.parameters.map(({ sort }) => sort);
      if (bundledFunction(this.kernel.problem, definition.name, sorts) === definition) {
        const parameters = sorts.map((sort) => symbols.printSort(sort));
        symbols.add(definition);
        this.functions.push({
          name: symbols.nameOf(definition),
          bundled: definition.name,
          parameters,
        });
        continue;
      }
      const group = [...new Set([definition, ...recursionGroup(definition)])];
      for (const member of group) this.defined.add(member);
      this.declare(group.map(({ body }) => body));
      this.functions.push({ definition: symbols.printDefinitions(group) });
    }
  }
}

function unlessEmpty<T>(items: readonly T[]): readonly T[] | undefined {
  return items.length > 0 ? items : undefined;
}
