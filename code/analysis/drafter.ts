import { exampleCodec } from '../../solvers/wire/examples.js';
import { shapesIn } from '../frontend/signature/shape.js';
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
import { attemptInJavaScript, type Claim, claimOf, readClaim } from './claim.js';
import { disjunctsOf } from './derive.js';
import {
  type Assignment,
  awaitsProof,
  type Confirmation,
  type Draft,
  type Entry,
  type Unreached,
  type Witness,
} from './draft.js';
import { gapTrials, reachesGap, withinModel } from './gap-guard.js';
import type { Study } from './study.js';

const MOST_PROPERTIES = 7;
const MOST_SPARES = 2;
/** A property that can be proved may be this much longer than one that cannot. */
const UNPROVABLE_COST = 3;

type Refute = (claim: Expression) => Execution | undefined;

/** Writes the drafts of one function's contract, and answers for them while they are proved. */
export class Drafter {
  private contract?: ContractSearch;
  private throwing: readonly Claim[] = [];
  /** The runs of solvers' examples. */
  private readonly solved: Execution[] = [];
  private proposed: readonly Expression[] = [];
  private unattacked: readonly Expression[] = [];
  private readonly notes = new Map<Expression, Pick<Entry, 'needsProof' | 'isBeyondModel'>>();
  /** By text, all that have been drafted. */
  private readonly claims = new Map<string, Claim>();

  constructor(
    readonly study: Study,
    private readonly assignment: Assignment,
  ) {}

  get search(): ContractSearch {
    this.contract ??= new ContractSearch(this.study.specimen, this.assignment.seed);
    return this.contract;
  }

  /** The contract, as far as runs tell. If `isHasty`, it stands only once `besiege` has failed. */
  async propose(isHasty = false): Promise<Draft> {
    const { search, study } = this;
    const { runner } = study;
    // Any property is true of no calls. `false` is the one whose counterexample would return.
    const none = study.specimen.executions.length > 0 || !runner ? [constant(false)] : [];
    const properties = this.hasReturned
      ? await this.contractOf(isHasty && study.formal !== undefined)
      : none;
    const isAlwaysThrown =
      !this.hasReturned &&
      study.specimen.executions.length > 0 &&
      [...study.specimen.executions, ...study.specimen.fresh].every(
        ({ ending }) => ending === 'threw',
      );
    const throws = !runner ? [] : isAlwaysThrown ? [constant(true)] : search.throwing();
    this.throwing = throws.map((one) => claimOf(one, study));
    return {
      ...this.draftOf(properties.map((one) => claimOf(one, study))),
      throws: this.throwing.map(({ entry }) => entry),
      findings: runner?.findings() ?? [],
    };
  }

  /** The attacks that a hasty draft has been spared. Says whether the search has to be made again. */
  besiege(): boolean {
    const trials = this.unattacked.flatMap((one) => this.search.falsifier.thoroughly(one) ?? []);
    for (const trial of trials) this.search.learn(trial);
    return trials.length > 0;
  }

  /** Plainer properties, for when none of the contract could be proved. */
  async spares(): Promise<Draft> {
    if (!this.hasReturned) return this.draftOf([]);
    const policy = this.policy(MOST_SPARES, Infinity);
    const isPlain = (one: Expression) => !this.claims.has(claimOf(one, this.study).entry.text);
    // What only the model's gap kept from a proof says most if it is kept, under a guard.
    const narrowed = this.proposed.map(this.guarded).filter(isPlain).slice(0, MOST_SPARES);
    const surcharge = (one: Expression) =>
      policy.surcharge(one) + (partsIn(one).some(isCounting) ? Infinity : one.cost);
    const admits = (one: Expression) => policy.admits(one) && isPlain(one);
    const found =
      narrowed.length > 0
        ? narrowed
        : (await this.search.postconditions({ ...policy, surcharge, admits })).map(this.guarded);
    return this.draftOf(found.map((one) => claimOf(one, this.study)));
  }

  /** One of the user's properties, with its refutation if runs give one. */
  examine(
    text: string,
    attack: Refute = (claim) => new Falsifier(this.study.specimen, surelyFails).thoroughly(claim),
  ): Claim {
    const { study } = this;
    const claim = readClaim(text, study);
    const trial = refuting(claim, attack, study);
    // JavaScript goes on where a word has no value, as in `xs[-1] !== x`.
    const code =
      trial && claim.expression && evaluate(claim.expression, trial.row) !== false
        ? attemptInJavaScript(text, study)
        : undefined;
    const [own, found] = code ? [code, refuting(code, attack, study)] : [claim, trial];
    const refutation =
      found && study.refutationBy(found, (one) => returns(one) && refutes(own, one));
    return { ...own, entry: { ...own.entry, refutation } };
  }

  /** Runs solvers' examples, and holds these drafted properties against all such runs so far. */
  confirm(texts: readonly string[], examples: readonly unknown[]): Confirmation {
    const { study } = this;
    for (const example of examples) this.run(example);
    const refutations = texts.map((text) => {
      const claim = this.claims.get(text);
      const fails = (one: Execution) =>
        claim !== undefined && (claim.isOfAnyEnding || returns(one)) && refutes(claim, one);
      const trial = this.solved.find(fails);
      if (trial) this.contract?.learn(trial);
      return trial ? study.refutationBy(trial, fails) : null;
    });
    return { refutations, obstacle: study.obstacle };
  }

  /** Runs the inputs that a solver has found for some branches, and says which are left. */
  validate(witnesses: readonly Witness[]): Unreached | null {
    for (const { example } of witnesses) this.run(example);
    return this.study.unreachedAfter(witnesses.map(({ branches }) => branches)) ?? null;
  }

  /** The texts that a run of a solver's example refutes, whichever property that was meant for. */
  outdated(): { entries: string[]; throws: string[] } {
    const textsOf = (claims: Iterable<Claim>, isFalse: boolean) =>
      [...claims]
        .filter((claim) => this.suggested.some((trial) => claim.isFalseOf(trial) === isFalse))
        .map(({ entry }) => entry.text);
    return { entries: textsOf(this.claims.values(), true), throws: textsOf(this.throwing, false) };
  }

  /** `gap` says which inputs the claims must be proved of apart from the model. */
  draftOf(claims: readonly Claim[], gap: 'gap' | 'stops' = 'gap'): Draft {
    const { subject, place, formal, obstacle, assumptions, runner, scope } = this.study;
    for (const claim of claims) this.claims.set(claim.entry.text, claim);
    const entries = claims.map(({ entry, expression }) => ({
      ...entry,
      ...(formal && entry.smtlib && { duties: { inGap: formal.inGap(entry), ...entry.duties } }),
      ...(expression && this.notes.get(expression)),
    }));
    return {
      name: subject.name,
      place,
      entries,
      throws: [],
      findings: [],
      assumptions,
      warnings: this.hasReturned ? [] : ['No call that was tried returned a value.'],
      isRun: runner !== undefined,
      problem: formal?.problemWith(
        entries
          .filter(awaitsProof)
          .flatMap(({ smtlib, duties }) => duties?.onReturn ?? smtlib ?? []),
      ),
      inputs: formal && {
        source: formal.withoutQueries(),
        gap: formal.model[gap],
        hasCallback: [...shapesIn(scope.inputs.map(({ shape }) => shape))].some(
          ({ kind }) => kind === 'function',
        ),
      },
      obstacle,
    };
  }

  /** What is true of the outputs. The search runs once for this. */
  async postconditions(): Promise<readonly Expression[]> {
    if (this.proposed.length === 0 && this.hasReturned) await this.contractOf();
    return this.proposed;
  }

  /** Runs a solver's example, as the wire has it. */
  private run(encoded: unknown): void {
    const { study } = this;
    const sorts = study.formal?.problem.variables.map(({ sort }) => sort);
    const trial = sorts && study.trialOf(exampleCodec(sorts).decode(encoded));
    if (trial) this.solved.push(trial);
  }

  private get suggested(): Execution[] {
    return this.solved.filter(returns);
  }

  private readonly guarded = (property: Expression) =>
    withinModel(property, this.study, this.search);

  private async contractOf(isHasty = false): Promise<Expression[]> {
    const { search, study } = this;
    const { formal, runner } = study;
    const found = await search.postconditions({
      ...this.policy(MOST_PROPERTIES, runner && formal ? UNPROVABLE_COST : runner ? 0 : Infinity),
      isHasty,
    });
    this.unattacked = isHasty ? found : [];
    this.proposed = found;
    // Where the model fails only calls that return nothing, a guard costs the property nothing.
    const isGapUsed = gapTrials(study).some(returns);
    const properties = isGapUsed ? found : found.map(this.guarded);
    // The spares will put these to the solvers, under a guard.
    const isBeyondModel =
      isGapUsed && found.length <= MOST_SPARES && found.every((one) => reachesGap(one, study));
    for (const [i, one] of found.entries())
      this.notes.set(properties[i], { needsProof: search.needsProof(one), isBeyondModel });
    return [...search.preconditions(), ...properties];
  }

  private get hasReturned(): boolean {
    const { specimen } = this.study;
    return (
      this.suggested.length > 0 || specimen.executions.some(returns) || specimen.fresh.some(returns)
    );
  }

  private policy(most: number, unprovable: number): Policy {
    const { formal } = this.study;
    const { disjuncts = Infinity } = this.assignment.input;
    return {
      most,
      surcharge: (one) =>
        disjunctsOf(one).length > disjuncts
          ? Infinity
          : unprovable > 0 && !formal?.phrasebook.textOf(one)
            ? unprovable
            : 0,
      admits: (one) =>
        (unprovable < Infinity && !this.search.needsProof(one)) ||
        claimOf(one, this.study).entry.smtlib !== undefined,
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
export function refutes({ expression, isFalseOf }: Claim, trial: Execution): boolean {
  return (!expression || surelyFails(expression, trial.row)) && isFalseOf(trial);
}

function refuting(
  { expression, isFalseOf }: Claim,
  attack: Refute,
  { specimen }: Study,
): Execution | undefined {
  if (expression) return attack(expression);
  return [...specimen.executions, ...specimen.fresh].find(
    (trial) => returns(trial) && isFalseOf(trial),
  );
}
