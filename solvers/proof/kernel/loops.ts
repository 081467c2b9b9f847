import {
  BOOL,
  cached,
  type Dataflow,
  type Definition,
  FALSE,
  recursionGroup,
  Shapes,
  type Term,
  type Variable,
} from '../../../language/index.js';
import { type Claim, claimOf, instanceOf } from '../../../sygus-templates/induction/claim.js';
import type { IndexedTheory } from '../../../sygus-templates/induction/indexed-theory.js';
import { loopOf } from '../../../sygus-templates/induction/loops/loop.js';
import {
  type LoopSite,
  SiteFinder,
  withInner,
} from '../../../sygus-templates/induction/loops/site.js';
import type { SmtTerm } from '../../../sygus-templates/induction/smt-term.js';
import type { NameBindings } from '../../../sygus-templates/induction/translator.js';
import { followsByCut, isOver } from './claims.js';
import type { Core, Inference, Theorem } from './kernel.js';
import type { RuleChoices } from './proof.js';
import { Rules } from './rules.js';
import type { Allowance } from './solver.js';
import { oneStepOf } from './termination.js';

/** A guess at what holds in every turn of a loop. */
export interface Invariant {
  readonly site: LoopSite;
  readonly term: Term;
}

/** The invariants hold at the first turn and survive each turn, wherever those `assumed` hold. */
export interface Consecution {
  readonly invariants: readonly Invariant[];
  readonly assumed: readonly Invariant[];
}

/** The claim is true if those `assumed` are invariants. */
export interface Entailment {
  readonly claim: Claim;
  readonly assumed: readonly Invariant[];
}

/**
 * Proofs about one program by invariants of its loops, with lists spoken of by index. Each
 * verification condition is offered some guesses, and its theorem assumes those in the unsat core.
 */
export class LoopRules extends Rules<IndexedTheory> {
  /** The outermost loops, each after those that its arguments need. */
  readonly sites: readonly LoopSite[];
  /** The inputs, and the outputs as the last turns of the loops give them. */
  private readonly bindings: NameBindings;
  /** That the example is positive: in terms of the calls, and of their last turns. */
  private readonly premise: SmtTerm;
  private readonly isPositive: SmtTerm;
  private readonly ownCalls: ReadonlySet<SmtTerm>;
  private readonly shapes = new Shapes();
  private readonly guesses = new Map<LoopSite, Map<number, Invariant>>();
  private readonly stated = new Map<Invariant, SmtTerm>();
  private readonly proved = new Map<Invariant, Theorem>();

  static of(dataflow: Dataflow, core: Core, theory: IndexedTheory): LoopRules | undefined {
    const isAdmitted = core.infer('solver').admits([claimOf(FALSE, dataflow)]);
    return isAdmitted ? new LoopRules(dataflow, core, theory) : undefined;
  }

  private constructor(
    readonly dataflow: Dataflow,
    core: Core,
    theory: IndexedTheory,
  ) {
    super(core, theory);
    const { translator } = theory;
    const { smt } = translator;
    const { inputs } = dataflow;
    const values = theory.fresh(inputs);
    this.premise = smt.not(instanceOf(claimOf(FALSE, dataflow), values, translator));
    const bindings = translator.bind(inputs, values);
    const program = {
      variables: inputs,
      bindings: new Map(bindings),
      isRun: smt.true,
      depth: 0,
    };
    // Outside its domain a loop need not end, and yet nothing says that it is undefined there.
    const written = (definition: Definition) =>
      definition.place && !theory.domains.has(definition) ? loopOf(definition) : undefined;
    const finder = new SiteFinder(program, translator, written);
    const given: SmtTerm[] = [];
    for (const { variable, value } of dataflow.equations) {
      const result = translator.replacing(value, bindings, finder.replace);
      bindings.set(variable, { value: result.value, defined: smt.true });
      given.push(result.defined);
    }
    for (const condition of [...dataflow.assumptions, ...dataflow.conditions])
      given.push(translator.is(true, translator.replacing(condition, bindings, finder.replace)));
    this.bindings = bindings;
    this.isPositive = smt.and(...given);
    this.sites = finder.sites;
    this.ownCalls = new Set(withInner(this.sites).flatMap(({ ownCalls }) => ownCalls));
  }

  /** The only way to an invariant that the rules accept. Equal terms give the same one. */
  guess(site: LoopSite, term: Term): Invariant | undefined {
    const isFit =
      withInner(this.sites).includes(site) &&
      isOver(site.variables, BOOL, term) &&
      !this.core.termination.neededBy([term]).includes(undefined);
    if (!isFit) return undefined;
    const known = cached(this.guesses, site, () => new Map<number, Invariant>());
    return cached(known, this.shapes.of(term), () => {
      const invariant = Object.freeze({ site, term });
      this.stated.set(invariant, site.assumes(term));
      return invariant;
    });
  }

  isProved(invariant: Invariant): boolean {
    return this.proved.has(invariant);
  }

  /** For guesses at one site. The first turn may assume only the loops that come before it. */
  consecution(
    invariants: readonly Invariant[],
    offered: readonly Invariant[],
    allowance: Allowance,
  ): Theorem<Consecution> | undefined {
    const { smt } = this.theory.translator;
    const site = invariants[0]?.site;
    const step = this.begin('consecution', [], [], this.choicesWith(offered));
    const isFit = (one: Invariant): boolean => this.stated.has(one) && one.site === site;
    if (!step || !site || !invariants.every(isFit)) return undefined;
    const { ended, underWay } = this.before(site);
    const kept = smt.and(...invariants.map(({ term }) => site.keeps(term)));
    const inTurn = { ended: [...ended, ...site.children], underWay: [...underWay, site] };
    const next = this.follows(step, kept, [site.hasTurned], inTurn, offered, allowance);
    const established = smt.and(...invariants.map(({ term }) => site.establishes(term)));
    const first =
      next && this.follows(step, established, [], { ended, underWay }, offered, allowance);
    return first && step.conclude({ invariants: [...invariants], assumed: [...first, ...next] });
  }

  /** By induction on the turns: a set of guesses is proved once each survives by assuming no other. */
  induction(
    invariants: readonly Invariant[],
    steps: readonly Theorem<Consecution>[],
  ): Theorem<readonly Invariant[]> | undefined {
    const step = this.core.infer('loop induction', this.choicesWith([]));
    const isGiven = (one: Invariant): boolean => invariants.includes(one) || this.proved.has(one);
    const closed = steps.filter(({ statement }) => statement.assumed.every(isGiven));
    const proofOf = (one: Invariant) =>
      this.proved.get(one) ?? closed.find(({ statement }) => statement.invariants.includes(one));
    const assumed = closed.flatMap(({ statement }) => statement.assumed);
    if (!step.uses([...invariants, ...assumed].map(proofOf))) return undefined;
    const theorem = step.conclude([...invariants]);
    for (const invariant of invariants) cached(this.proved, invariant, () => theorem);
    return theorem;
  }

  /** That the goal holds once the loops have ended. `facts` are claims about the same program. */
  entailment(
    goal: Term,
    facts: readonly Theorem<Claim>[],
    offered: readonly Invariant[],
    allowance: Allowance,
  ): Theorem<Entailment> | undefined {
    const { dataflow, shapes } = this;
    const claim = claimOf(goal, dataflow);
    const known = facts.map(({ statement }) => claimOf(statement.conclusion, dataflow));
    const step = this.begin('entailment', [claim, ...known], facts, this.choicesWith(offered));
    if (!step || !known.every((own, i) => followsByCut(own, facts[i].statement, [], shapes)))
      return undefined;
    const [formula, ...given] = [claim, ...known].map(({ conclusion }) =>
      this.theory.translator.holds(conclusion, this.bindings),
    );
    const atEnd = { ended: this.sites, underWay: [] };
    const hypotheses = [this.isPositive, ...given];
    const assumed = this.follows(step, formula, hypotheses, atEnd, offered, allowance);
    return assumed && step.conclude({ claim, assumed });
  }

  /** Once all that an entailment assumes is proved. */
  discharge(entailment: Theorem<Entailment>): Theorem<Claim> | undefined {
    const { claim, assumed } = entailment.statement;
    const step = this.core.infer('discharge', this.choicesWith([]));
    const isProved = step.uses([entailment, ...assumed.map((one) => this.proved.get(one))]);
    return isProved ? step.conclude(claim) : undefined;
  }

  /** A claim about one call on any arguments, from the same claim about the calls in its body. */
  inductionOnCalls<C extends Claim>(claim: C, allowance: Allowance): Theorem<C> | undefined {
    const { theory } = this;
    const subject = claim.equations.at(0)?.value;
    if (subject?.kind !== 'call') return undefined;
    const { definition } = subject;
    const step = this.begin('induction on the run', [claim], [], this.choicesWith([]));
    const positions = subject.args.map((arg) => claim.variables.indexOf(arg as Variable));
    const isGeneral = !positions.includes(-1) && new Set(positions).size === positions.length;
    const isAlone = recursionGroup(definition).size === 1;
    if (!step || !isGeneral || !isAlone || theory.domains.has(definition)) return undefined;

    const { translator } = theory;
    const { smt, signature } = translator;
    const values = theory.fresh(claim.variables);
    const args = positions.map((position) => values[position]);
    const result = signature.call(definition, args);
    const { body, sooner } = oneStepOf(definition, args, translator);
    const sealed = [args, ...sooner.map((call) => call.args)].flatMap((given) => [
      signature.call(definition, given),
      translator.isDefined(definition, given),
    ]);
    const hypotheses = sooner.map((call) => {
      const theirs = values.map((value, i) => call.args[positions.indexOf(i)] ?? value);
      return smt.implies(call.isUsed, instanceOf(claim, theirs, translator));
    });
    const goal = instanceOf(claim, values, translator, undefined, body.value);
    const facts = [
      smt.not(goal),
      body.defined,
      smt.equal(result, body.value),
      ...translator.lists.shortcutsIn(goal),
      ...hypotheses,
    ];
    const script = theory.print([...facts, ...theory.support(facts, new Set(sealed))]);
    return step.refutes(script, allowance) && step.conclude(claim);
  }

  private choicesWith(offered: readonly Invariant[]): RuleChoices {
    return { encoding: 'indexed', loops: this, given: offered.filter((one) => this.isProved(one)) };
  }

  /** The loops that have ended when a site is reached, and those that are then in a turn. */
  private before(site: LoopSite): Moment {
    const outer = site.depth > 1 ? (site.around as LoopSite) : undefined;
    const siblings = outer?.children ?? this.sites;
    const { ended = [], underWay = [] } = outer ? this.before(outer) : {};
    return {
      ended: [...ended, ...siblings.slice(0, siblings.indexOf(site))],
      underWay: outer ? [...underWay, outer] : [],
    };
  }

  /** The unproved guesses that the goal takes, if it follows from those that are in view. */
  private follows(
    step: Inference,
    goal: SmtTerm,
    given: readonly SmtTerm[],
    moment: Moment,
    offered: readonly Invariant[],
    allowance: Allowance,
  ): Invariant[] | undefined {
    const { theory } = this;
    const { smt } = theory.translator;
    if (goal === smt.true) return [];
    const ended = withInner(moment.ended);
    const inView = [...moment.underWay, ...ended];
    const visible = offered.filter((one) => this.stated.has(one) && inView.includes(one.site));
    const formulaOf = (one: Invariant) => this.stated.get(one) as SmtTerm;
    const proved = visible.filter((one) => this.proved.has(one));
    const guesses = visible.filter((one) => !this.proved.has(one));
    step.uses(proved.map((one) => this.proved.get(one)));
    const assumed = guesses.map(formulaOf);
    const facts = [
      smt.not(goal),
      this.premise,
      ...given,
      ...proved.map(formulaOf),
      ...inView.map((site) => site.inAnyTurn),
      ...ended.map((site) => site.inLastTurn),
    ];
    const support = theory.support([...facts, ...assumed], this.ownCalls);
    const script = theory.print([...facts, ...support], assumed);
    return step.refutes(script, allowance, true)?.core.map((i) => guesses[i]);
  }
}

/** A point in a run. */
interface Moment {
  readonly ended: readonly LoopSite[];
  readonly underWay: readonly LoopSite[];
}
