import {
  BOOL,
  cached,
  type Dataflow,
  type Definition,
  definitionsUsedBy,
  FALSE,
  INT,
  isRecursive,
  isStructural,
  mayRunAway,
  type Problem,
  recursionGroup,
  type Term,
  TRUE,
} from '../../../language/index.js';
import { claimOf, instanceOf, onArguments } from '../../../sygus-templates/induction/claim.js';
import type { SmtTerm, SmtTerms } from '../../../sygus-templates/induction/smt-term.js';
import type { RecursiveCall, Translator } from '../../../sygus-templates/induction/translator.js';
import { isOver } from './claims.js';
import type { Core, Inference, Theorem } from './kernel.js';
import type { Allowance } from './solver.js';

/** Over a function's parameters: an integer that each call lowers, if it starts within `domain`. */
export interface RankingFunction {
  readonly measure: Term;
  readonly domain: Term;
}

/** Guesses, which are checked in order. */
export interface TerminationHints {
  rankingsOf(definition: Definition): readonly RankingFunction[];
  /** Whether it is worth trying to show that the function is defined everywhere. It is, by default. */
  mayBeTotal?(definition: Definition): boolean;
  readonly allowance: Allowance;
}

/** Functions that call each other. They end on their domains, or are marked as partial. */
type Group = readonly Definition[];

/**
 * Shows that recursive functions terminate: by their structure, or by an integer that decreases.
 * The equation of one that does not could be a contradiction, as `f(x) = f(x) + 1` is.
 */
export class Termination {
  readonly measures = new Map<Definition, Term>();
  private readonly theorems = new Map<Definition, Theorem<Group> | undefined>();
  private readonly goals = new Map<Term, Theorem<Term>>();
  private readonly structural = new Map<Definition, boolean>();

  constructor(
    private readonly core: Core,
    /** If so, a function that may not end is admitted too, as one that is undefined where it does not. */
    private readonly mayDiverge: boolean,
    private readonly hints: TerminationHints,
  ) {}

  /** The theorems that admit the terms' functions, with a gap for each that is not admitted. */
  neededBy(terms: readonly Term[]): (Theorem<Group> | undefined)[] {
    const endsPlainly = (used: Definition): boolean =>
      cached(this.structural, used, () => isStructural(used) && !mayRunAway(used.body));
    return recursiveIn(terms)
      .filter((used) => this.theorems.has(used) || !endsPlainly(used))
      .map((used) => this.of(used));
  }

  /** The preconditions must also keep each call within the inputs on which its function ends. */
  ofGoal(goal: Term, problem: Problem, dataflow: Dataflow): Theorem<Term> | undefined {
    if (this.goals.has(goal)) return this.goals.get(goal);
    const { theory } = this.core;
    const { translator } = theory;
    const step = this.core.infer('termination');
    const used = recursiveIn([...problem.assumptions, ...problem.queries, goal]);
    if (!used.every((definition) => step.uses([this.of(definition)]))) return undefined;
    if (theory.domains.size > 0) {
      const values = theory.fresh(dataflow.inputs);
      const calls: RecursiveCall[] = [];
      instanceOf(claimOf(goal, dataflow), values, translator, calls);
      const unmet = instanceOf(claimOf(FALSE, dataflow), values, translator);
      if (!this.staysInDomains(step, calls, translator.smt.not(unmet))) return undefined;
    }
    return cached(this.goals, goal, () => step.conclude(goal));
  }

  /** The theorem that admits a recursive function, and those that it is mutually recursive with. */
  of(definition: Definition): Theorem<Group> | undefined {
    if (!this.theorems.has(definition)) {
      const group = [...recursionGroup(definition)];
      const callees = recursiveIn([definition.body]).filter((other) => !group.includes(other));
      const theorem = this.admit(group, callees);
      for (const member of group) this.theorems.set(member, theorem);
    }
    return this.theorems.get(definition);
  }

  private admit(group: Group, callees: Group): Theorem<Group> | undefined {
    const { translator, domains } = this.core.theory;
    const { signature, smt } = translator;
    const setPartial = (isPartial: boolean): void => {
      for (const member of group) signature.setPartial(member, isPartial);
    };
    const step = this.core.infer('termination');
    if (!callees.every((callee) => step.uses([this.of(callee)]))) return undefined;
    if (this.mayDiverge && callees.some((callee) => signature.isPartial(callee))) setPartial(true);
    if (!isStructural(group[0]) && !step.uses([this.ranked(group)])) {
      if (!this.mayDiverge) return undefined;
      setPartial(true);
      return step.conclude(group);
    }
    const callsWithin = (member: Definition): boolean => {
      const { calls, inDomain } = this.bodyOf(member, domains.get(member));
      return this.staysInDomains(step, calls, inDomain);
    };
    if (domains.size > 0 && !group.every(callsWithin)) return undefined;
    // By induction on the calls, which end: if each body is defined when its own calls are, all are.
    const mayBeTotal = this.hints.mayBeTotal?.(group[0]) ?? true;
    if (mayBeTotal && group.some((member) => signature.isPartial(member))) {
      setPartial(false);
      const bodies = group.map((member) => this.bodyOf(member).defined);
      if (!this.isValid(step, smt.and(...bodies))) setPartial(true);
    }
    return step.conclude(group);
  }

  /** By the first of the guessed rankings that is right for all of the group. */
  private ranked(group: Group): Theorem<Group> | undefined {
    const [first] = group;
    const isAlike = ({ parameters }: Definition): boolean =>
      parameters.length === first.parameters.length &&
      parameters.every(({ sort }, i) => sort === first.parameters[i].sort);
    for (const { measure, domain } of group.every(isAlike) ? this.hints.rankingsOf(first) : []) {
      const step = this.core.infer('termination', { ranking: { measure, domain } });
      const rankingOf = ({ parameters }: Definition): RankingFunction => ({
        measure: onArguments(measure, first, parameters),
        domain: onArguments(domain, first, parameters),
      });
      const isRight =
        isOver(first.parameters, INT, measure) &&
        isOver(first.parameters, BOOL, domain) &&
        (domain === TRUE || !this.mayDiverge) &&
        !recursiveIn([measure, domain]).some((used) => group.includes(used)) &&
        step.admitsTerms([measure, domain]) &&
        group.every((member) => this.isValid(step, this.decreases(member, group, rankingOf)));
      if (!isRight) continue;
      for (const member of group) {
        this.measures.set(member, rankingOf(member).measure);
        if (domain !== TRUE) this.core.theory.domains.set(member, rankingOf(member).domain);
      }
      return step.conclude(group);
    }
    return undefined;
  }

  private decreases(
    caller: Definition,
    group: Group,
    of: (f: Definition) => RankingFunction,
  ): SmtTerm {
    const { translator } = this.core.theory;
    const { smt } = translator;
    const { calls, inDomain, bindings } = this.bodyOf(caller, of(caller).domain);
    const before = translator.translate(of(caller).measure, bindings).value;
    const steps = calls
      .filter(({ definition }) => group.includes(definition))
      .map(({ definition, args, reached }) => {
        const { measure, domain } = of(definition);
        const inner = translator.bind(definition.parameters, args);
        const isLower = isBelow(translator.translate(measure, inner).value, before, smt);
        return smt.implies(reached, smt.and(isLower, translator.holds(domain, inner)));
      });
    return smt.implies(inDomain, smt.and(...steps));
  }

  /** Whether `given` keeps each of the calls within its function's domain. */
  private staysInDomains(
    step: Inference,
    calls: readonly RecursiveCall[],
    given: SmtTerm,
  ): boolean {
    const { translator, domains } = this.core.theory;
    const { smt } = translator;
    const demands = calls.map(({ definition, args, reached }) => {
      const bindings = translator.bind(definition.parameters, args);
      return smt.implies(reached, translator.holds(domains.get(definition) ?? TRUE, bindings));
    });
    return this.isValid(step, smt.implies(given, smt.and(...demands)));
  }

  private bodyOf({ parameters, body }: Definition, domain: Term = TRUE) {
    const { theory } = this.core;
    const { translator } = theory;
    const bindings = translator.bind(parameters, theory.fresh(parameters));
    const calls: RecursiveCall[] = [];
    const { defined } = translator.translate(body, bindings, calls);
    return { calls, defined, bindings, inDomain: translator.holds(domain, bindings) };
  }

  /** No function's equation is used, for none is known to be true yet. */
  private isValid(step: Inference, formula: SmtTerm): boolean {
    const { theory } = this.core;
    const { smt } = theory.translator;
    if (formula === smt.true) return true;
    const script = theory.printAlone(smt.not(formula));
    return step.refutes(script, this.hints.allowance) !== undefined;
  }
}

function recursiveIn(terms: readonly Term[]): Definition[] {
  return [...definitionsUsedBy(...terms)].filter(isRecursive);
}

/** A well-founded order on the integers: a step down from one that is not negative. */
export function isBelow(after: SmtTerm, before: SmtTerm, smt: SmtTerms): SmtTerm {
  return smt.and(smt.apply('<', [after, before]), smt.apply('>=', [before, smt.number(0)]));
}

/**
 * The body of a call. A call that has a value gets it from calls that get theirs sooner. Which
 * those are is left open, by `isUsed`: `or` may do without an operand that has a value too.
 */
export function oneStepOf(
  definition: Definition,
  args: readonly SmtTerm[],
  translator: Translator,
) {
  const { smt, signature } = translator;
  const sooner: { args: readonly SmtTerm[]; isUsed: SmtTerm }[] = [];
  const bindings = translator.bind(definition.parameters, args);
  const body = translator.replacing(definition.body, bindings, (call) => {
    if (call.definition !== definition) return undefined;
    const isUsed = smt.and(signature.fresh(BOOL), translator.isDefined(definition, call.args));
    sooner.push({ args: call.args, isUsed });
    return { defined: isUsed };
  });
  return { body, sooner };
}
