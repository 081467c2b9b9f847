import type { Assessment, Strength } from '../../language/result.js';
import { exampleCodec } from '../../solvers/wire/examples.js';
import { hasReceiver } from '../frontend/program/members.js';
import { shapesIn } from '../frontend/signature/shape.js';
import { isLoose } from '../infer/choice/overfitting.js';
import type { Policy } from '../infer/choice/selector.js';
import { Falsifier } from '../infer/falsifier.js';
import { type Execution, returns } from '../infer/oracle.js';
import { ContractSearch } from '../infer/search/contract.js';
import { evaluate, surelyFails } from '../infer/vocabulary/evaluate.js';
import {
  constant,
  type Expression,
  isUseOf,
  partsIn,
  Use,
} from '../infer/vocabulary/expression.js';
import { W } from '../infer/vocabulary/table.js';
import type { Analysis } from './analysis.js';
import { coverageIn, strengthOf } from './assessment.js';
import { attempt } from './attempt.js';
import { attemptInJavaScript, claimOf, type ExecutableClaim, readClaim } from './claims/claim.js';
import { ClauseProposer } from './clauses/proposer.js';
import { degeneracyOf, NO_RETURN } from './degeneracy.js';
import { disjunctsOf } from './grammar/derive.js';
import {
  awaitsProof,
  type BranchInput,
  type CandidateProperty,
  type Proposal,
  type Refutation,
  type UnconfirmedBranches,
} from './proposal.js';
import { speaksOfUnmodelled, unmodelledRuns, withinModel } from './unmodelled-guard.js';

const MOST_PROPERTIES = 7;
const MOST_FALLBACKS = 2;
/** A property that can be proved may be this much longer than one that cannot. */
const UNPROVABLE_COST = 3;

type Refute = (claim: Expression) => Execution | undefined;

/** Proposes candidates about one operation, and holds them against a solver's inputs while they are proved. */
export class CodeProposer {
  private contract?: ContractSearch;
  private throwing: readonly ExecutableClaim[] = [];
  /** The runs of solvers' examples. */
  private readonly solved: Execution[] = [];
  private proposed: readonly Expression[] = [];
  /** Those whose slow falsification has been put off. */
  private unfalsified: readonly Expression[] = [];
  private readonly notes = new Map<
    Expression,
    Pick<CandidateProperty, 'needsProof' | 'isBeyondModel'>
  >();
  /** By text, all that have been proposed. */
  private readonly claims = new Map<string, ExecutableClaim>();
  private measured?: { readonly key: string; readonly strength?: Strength };

  constructor(readonly analysis: Analysis) {}

  get search(): ContractSearch {
    this.contract ??= new ContractSearch(this.analysis.oracle, this.analysis.operation.seed);
    return this.contract;
  }

  /** The contract, as far as runs tell. If `isFirst`, it stands only once `falsify` has failed. */
  async propose(isFirst = false): Promise<Proposal> {
    const { search, analysis, hasReturned } = this;
    const { runner, oracle, formal } = analysis;
    const hasRun = oracle.executions.length > 0;
    // Any property is true of no calls. `false` is the one whose counterexample would return.
    const none = hasRun || !runner ? [constant(false)] : [];
    const properties = hasReturned ? await this.contractOf(isFirst && formal !== undefined) : none;
    const isAlwaysThrown =
      !hasReturned && hasRun && analysis.runs.every(({ ending }) => ending === 'threw');
    const throws = !runner
      ? []
      : isAlwaysThrown
        ? [constant(true)]
        : hasReturned
          ? search.throwing()
          : [];
    this.throwing = throws.map((one) => claimOf(one, analysis));
    const proposal = this.proposalOf(properties.map((one) => claimOf(one, analysis)));
    const degeneracy = degeneracyOf(analysis, this.solved);
    const provisional = (one: CandidateProperty) =>
      degeneracy ? { ...one, needsProof: true } : one;
    return {
      ...proposal,
      ...(degeneracy && { degeneracy, warnings: [] }),
      candidates: proposal.candidates.map(provisional),
      throws: this.throwing.map(({ candidate }) => provisional(candidate)),
      findings: runner?.findings() ?? [],
    };
  }

  /** The slow falsification that the first proposal has skipped. Says whether the search has to be made again. */
  falsify(): boolean {
    const runs = this.unfalsified.flatMap((one) => this.search.falsifier.thoroughly(one) ?? []);
    for (const run of runs) this.search.learn(run);
    // The provers are busy meanwhile, and the contract mostly stays as it is.
    if (runs.length === 0 && this.unfalsified.length > 0) this.assess([...this.claims.keys()]);
    return runs.length > 0;
  }

  /** Plainer properties, for when none of the contract could be proved. */
  async fallbacks(): Promise<Proposal> {
    if (!this.hasReturned || this.search.isWhole(this.proposed)) return this.proposalOf([]);
    const policy = this.policy(MOST_FALLBACKS, Infinity);
    const isPlain = (one: Expression) =>
      !this.claims.has(claimOf(one, this.analysis).candidate.text);
    // What only unmodelled inputs kept from a proof says most if it is kept, under a guard.
    const narrowed = this.proposed.map(this.guarded).filter(isPlain).slice(0, MOST_FALLBACKS);
    const surcharge = (one: Expression) =>
      policy.surcharge(one) + (partsIn(one).some(isCounting) ? Infinity : one.cost);
    const admits = (one: Expression) => policy.admits(one) && isPlain(one);
    const found =
      narrowed.length > 0
        ? narrowed
        : this.search.postconditions({ ...policy, surcharge, admits }).map(this.guarded);
    return this.proposalOf(found.map((one) => claimOf(one, this.analysis)));
  }

  /** One of the user's properties, with its refutation if runs give one. */
  examine(
    text: string,
    falsify: Refute = (claim) => new Falsifier(this.analysis.oracle, surelyFails).thoroughly(claim),
  ): ExecutableClaim {
    const { analysis } = this;
    // Words that give no atoms can still be called from JavaScript.
    const clauses = analysis.project.vocabulary
      ? attempt(() => ClauseProposer.of(this))
      : undefined;
    const claim = clauses?.read(text) ?? readClaim(text, analysis);
    const run = refuting(claim, falsify, analysis);
    // JavaScript goes on where a word has no value, as in `xs[-1] !== x`.
    const code =
      run && claim.expression && evaluate(claim.expression, run.row) !== false
        ? attemptInJavaScript(text, analysis)
        : undefined;
    const [own, found] = code ? [code, refuting(code, falsify, analysis)] : [claim, run];
    const refutation =
      found && analysis.refutationBy(found, (one) => returns(one) && refutes(own, one));
    return { ...own, candidate: { ...own.candidate, refutation } };
  }

  /**
   * Runs solvers' examples, and holds these candidates against all such runs so far. One may be false
   * in the logic only, or outside the assumptions. An `obstacle` says that the model was given up.
   */
  confirm(texts: readonly string[], examples: readonly unknown[]) {
    const { analysis } = this;
    for (const example of examples) this.run(example);
    const refutations = texts.map((text): Refutation | null => {
      const claim = this.claims.get(text);
      const fails = (one: Execution) =>
        claim !== undefined && (claim.isOfAnyEnding || returns(one)) && refutes(claim, one);
      const run = this.solved.find(fails);
      if (run) this.contract?.learn(run);
      return run ? this.refutationBy(run, fails) : null;
    });
    return { refutations, obstacle: analysis.obstacle };
  }

  /** Runs the inputs that a solver has found for some branches, and says which are left. */
  validate(inputs: readonly BranchInput[], part: number): UnconfirmedBranches | null {
    for (const { example } of inputs) this.run(example, part);
    return this.analysis.unconfirmedAfter(
      inputs.map(({ branches }) => branches),
      part,
    );
  }

  /** The texts that a run of a solver's example refutes, whichever property that was meant for. */
  outdated(): { candidates: string[]; throws: string[] } {
    const textsOf = (claims: Iterable<ExecutableClaim>, isFalse: boolean) =>
      [...claims]
        .filter((claim) => this.suggested.some((run) => claim.isFalseOf(run) === isFalse))
        .map(({ candidate }) => candidate.text);
    return {
      candidates: textsOf(this.claims.values(), true),
      throws: textsOf(this.throwing, false),
    };
  }

  /** How much the candidates with these texts guard. */
  assess(texts: readonly string[]): Assessment {
    const claims = texts.flatMap((text) => this.claims.get(text) ?? []);
    const key = JSON.stringify(texts.toSorted());
    if (this.measured?.key !== key)
      this.measured = { key, strength: strengthOf(claims, this.analysis) };
    return { strength: this.measured.strength, ...coverageIn(this.analysis) };
  }

  /**
   * `apart` says which inputs the claims must be proved of apart from the model. `text` is the model
   * with any further definitions that they need.
   */
  proposalOf(
    claims: readonly ExecutableClaim[],
    apart: 'gap' | 'stops' = 'gap',
    text?: string,
  ): Proposal {
    const { place, formal, obstacle, assumptions, runner, scope } = this.analysis;
    for (const claim of claims) this.claims.set(claim.candidate.text, claim);
    const candidates = claims.map(({ candidate, expression }) => ({
      ...candidate,
      ...(formal &&
        candidate.smtlib && {
          conditions: { ifUnmodelled: formal.ifUnmodelled(candidate), ...candidate.conditions },
        }),
      ...(expression && this.notes.get(expression)),
    }));
    const terms = candidates
      .filter(awaitsProof)
      .map((one) => one.conditions?.onReturn ?? one.smtlib);
    const coverage = formal && runner?.coverage();
    const shapes = [...shapesIn(scope.inputs.map(({ shape }) => shape))];
    return {
      place,
      candidates,
      throws: [],
      findings: [],
      assumptions,
      warnings: this.hasReturned ? [] : [NO_RETURN],
      isRun: runner !== undefined,
      model: formal && {
        problem: formal.problemWith(terms as string[], text),
        declarations: text ? formal.withoutQueries(text) : formal.declarations,
        unmodelled: formal.model[apart],
        parts: 1 + this.analysis.predicates.length,
        hasCallback: shapes.some(({ kind }) => kind === 'function'),
        hasUnreached: coverage !== undefined && coverage.reached < coverage.branches,
      },
      obstacle,
    };
  }

  /** What is true of the outputs. The search runs once for this. */
  async postconditions(): Promise<readonly Expression[]> {
    if (this.proposed.length === 0 && this.hasReturned) await this.contractOf();
    return this.proposed;
  }

  protected refutationBy(run: Execution, fails: (run: Execution) => boolean): Refutation {
    return this.analysis.refutationBy(run, fails);
  }

  /** Runs a solver's example, as the wire has it, on that part of the code. */
  private run(encoded: unknown, part = 0): void {
    const { analysis } = this;
    const sorts = analysis.formal?.problem.variables.map(({ sort }) => sort);
    const example = sorts && exampleCodec(sorts).decode(encoded);
    if (example && part > 0) analysis.compareOn(example, part);
    const run = example && part === 0 && analysis.executionOf(example);
    if (run) this.solved.push(run);
  }

  private get suggested(): Execution[] {
    return this.solved.filter(returns);
  }

  private readonly guarded = (property: Expression) =>
    withinModel(property, this.analysis, this.search);

  private async contractOf(skipsSlowTests = false): Promise<Expression[]> {
    const { search, analysis } = this;
    const { formal, runner } = analysis;
    const found = search.postconditions({
      ...this.policy(MOST_PROPERTIES, runner && formal ? UNPROVABLE_COST : runner ? 0 : Infinity),
      skipsSlowTests,
      // The search prefers what can be proved, which is no gain without a model.
      takesCases: analysis.obstacle ? 'first' : 'last',
    });
    this.unfalsified = skipsSlowTests ? found : [];
    this.proposed = found;
    // Where the model fails only calls that return nothing, a guard costs the property nothing.
    const returnsUnmodelled = unmodelledRuns(analysis).some(returns);
    const properties = returnsUnmodelled ? found : found.map(this.guarded);
    // The fallbacks will put these to the solvers, under a guard.
    const isBeyondModel =
      returnsUnmodelled &&
      found.length <= MOST_FALLBACKS &&
      found.every((one) => speaksOfUnmodelled(one, analysis));
    for (const [i, one] of found.entries())
      this.notes.set(properties[i], { needsProof: search.needsProof(one), isBeyondModel });
    return [...search.preconditions(), ...properties];
  }

  private get hasReturned(): boolean {
    const { oracle } = this.analysis;
    return (
      this.suggested.length > 0 || oracle.executions.some(returns) || oracle.fresh.some(returns)
    );
  }

  private policy(most: number, unprovable: number): Policy {
    const { formal } = this.analysis;
    const { disjuncts = Infinity } = this.analysis.operation.input;
    return {
      most,
      omits: hasReceiver(this.analysis.subject) ? isLoose : undefined,
      surcharge: (one) =>
        disjunctsOf(one).length > disjuncts
          ? Infinity
          : unprovable > 0 && !formal?.encoder.textOf(one)
            ? unprovable
            : 0,
      admits: (one) =>
        (unprovable < Infinity && !this.search.needsProof(one)) ||
        claimOf(one, this.analysis).candidate.smtlib !== undefined,
    };
  }
}

/** Words whose logic is a loop of its own, which a proof has to follow beside the function's. */
function isCounting(part: Expression): boolean {
  return (
    isUseOf(
      part,
      W.range,
      W.gcd,
      W.power,
      W.isPrime,
      W.isPower,
      W.digits,
      W.repeat,
      W.padStart,
      W.padEnd,
    ) || part.uses === Use.self
  );
}

/** A run on which a claim only meets a limit of ours is no counterexample. */
export function refutes({ expression, isFalseOf }: ExecutableClaim, run: Execution): boolean {
  return (!expression || surelyFails(expression, run.row)) && isFalseOf(run);
}

function refuting(
  claim: ExecutableClaim,
  falsify: Refute,
  analysis: Analysis,
): Execution | undefined {
  if (claim.expression) return falsify(claim.expression);
  return analysis.runs.find((run) => returns(run) && claim.isFalseOf(run));
}
