// What a solver is asked about two versions. Each claim is a property of one of them, in a product
// that also defines the other, so it is proved and validated as a line of a contract is.
import { productOf, type RelationTerms } from '../../frontend/model/index.js';
import { outlineOf, shapesIn } from '../../frontend/signature/shape.js';
import type { Execution } from '../../infer/oracle.js';
import { ContractSearch } from '../../infer/search/contract.js';
import { evaluate } from '../../infer/vocabulary/evaluate.js';
import { conjunctsOf, type Expression } from '../../infer/vocabulary/expression.js';
import type { Args } from '../../runtime/calls/call.js';
import { fits } from '../../runtime/values/index.js';
import { claimOf, type ExecutableClaim } from '../claims/claim.js';
import { CALLS_IF_RARE } from '../model/formal.js';
import type { ComparedSide, Proposal } from '../proposal.js';
import { CodeProposer } from '../proposer.js';
import { ComparedRuns } from './compared-runs.js';
import { conditionsFrom } from './conditions.js';
import { hasKeyOrder, hasSameDefaults, unmodelledObservableOf } from './observables.js';
import type { DifferenceSearch } from './search.js';

const ONE_ENDS = 'The conditions speak of the calls that end in at least one version.';
const ON_THROWING = 'What a call that throws has done to its arguments is not compared.';
const MUTABLE = /^(array|tuple|record|dictionary|set|map)$/;
/** Of the calls that are known to differ, so many start the search for conditions. */
const MOST_KNOWN = 8;
/** A longer condition that leaves differences out describes the calls at hand, and not the change. */
const MOST_PARTS_IF_PARTIAL = 3;
/** Unlike `true`, it is no rule of every grammar. */
const TRIVIAL = '(= 0 0)';

/** That the versions differ wherever one of the conditions holds, or are the same wherever none does. */
interface RelationalClaim {
  readonly relation: 'same' | 'different';
  readonly conditions: readonly Expression[];
}

/** The same candidates, in the same order, about each version. One holds if it does of both. */
export interface PairedProposals {
  readonly proposals: readonly { readonly side: ComparedSide; readonly proposal: Proposal }[];
  /** Why a proof that the models are the same would not be one about the code. */
  readonly unmodelledObservable?: string;
}

export class Equivalence {
  readonly versions: Readonly<Record<ComparedSide, CodeProposer>>;
  /** Calls that have refuted a claim, which the search for conditions has yet to learn. */
  private readonly unlearned = new Set<Args>();
  private readonly runs: Readonly<Record<ComparedSide, ComparedRuns>>;
  private implicantSearch?: ContractSearch;
  /** Whether a call of one version is a call of the other, parameter by parameter. */
  private readonly isAlike: boolean;

  constructor(readonly search: DifferenceSearch) {
    const { before, after } = search.versions;
    const [old, own] = [before, after].map(({ analysis }) =>
      analysis.signature.parameters.map(({ shape }) => outlineOf(shape)).join(),
    );
    this.versions = {
      before: new CodeProposer(before.analysis),
      after: new CodeProposer(after.analysis),
    };
    this.runs = {
      before: new ComparedRuns(search, before),
      after: new ComparedRuns(search, after),
    };
    this.isAlike = old === own;
  }

  /** One candidate: that no call differs. */
  sameness(): PairedProposals {
    return this.proposalsOf([{ relation: 'same', conditions: [] }]);
  }

  /**
   * The weakest conditions under which a call differs. Unless a real call refutes it,
   * a last candidate, with no `typescript`, says that no other does.
   */
  implicants(): PairedProposals {
    const { versions, differing } = this.search;
    const analyses = [versions.after.analysis, versions.before.analysis];
    const [{ scope, operation, signature, subject }] = analyses;
    if (subject.member?.kind === 'sequence') return { proposals: [] };
    const isSteady = analyses.every(({ runner }) => !runner?.isRandom && !runner?.keepsState);
    if (differing.length === 0 || !isSteady || !hasSameDefaults(analyses)) return { proposals: [] };
    const { own, differs } = this.runs.after;
    // Where there are models, a solver does better than thousands of further calls.
    const hasReserve = !this.isAlike || analyses.some(({ formal }) => !formal);
    // The search also tries other types for a type parameter, and no condition is tested on those.
    const isInScope = (args: Args) =>
      signature.parameters.every(({ shape }, i) => args[i] === undefined || fits(args[i], shape));
    const usable = differing
      .filter(({ version }) => this.isAlike || version === versions.after)
      .map(({ args }) => args)
      .filter(isInScope);
    const known = this.implicantSearch ? [...this.unlearned] : usable.slice(0, MOST_KNOWN);
    this.unlearned.clear();
    this.implicantSearch ??= new ContractSearch(this.runs.after.oracle(hasReserve), operation.seed);
    const search = this.implicantSearch;
    for (const run of own.executionsOf(known.map((args) => own.runner.call(args))))
      search.learn(run);
    const hints = analyses.map(({ oracle }) => oracle.sourceHints);
    const conditions = search.implicants(differs, conditionsFrom(hints, scope));
    const converse: RelationalClaim = { relation: 'same', conditions };
    const isMissed = search.falsifier.first(this.refuterOf(converse, 'after'));
    const telling = conditions.filter(
      (one) => !isMissed || conjunctsOf(one).length <= MOST_PARTS_IF_PARTIAL,
    );
    return this.proposalsOf([
      ...telling.map((one): RelationalClaim => ({ relation: 'different', conditions: [one] })),
      ...(isMissed || conditions.length === 0 ? [] : [converse]),
    ]);
  }

  private proposalsOf(claims: readonly RelationalClaim[]): PairedProposals {
    const { versions } = this;
    const modelOf = (side: ComparedSide) => versions[side].analysis.formal?.model;
    // A proof about a version that always ends covers all calls.
    const sides: ComparedSide[] = this.mayDiverge('after')
      ? ['before', 'after']
      : ['after', 'before'];
    const [first, second] = sides.map(modelOf);
    const product = first && second && productOf(first, second);
    const converse = product && this.mayDiverge(sides[0]) ? productOf(second, first) : undefined;
    const isOrdered = product && hasKeyOrder([first, second]);
    // The conditions speak of the new version's parameters.
    const isShared = this.isAlike || claims.every(({ conditions }) => conditions.length === 0);
    const proposals = (isShared ? sides : ['after' as const]).map((side, i) => {
      const own = i === 0 ? product : converse;
      const posed = claims.map((claim) => {
        const { relation } = claim;
        const isPosed = product && !(isOrdered && relation === 'different');
        // What is left to show of the second is that its model is right, and covers the inputs.
        const terms = own?.[relation] ?? { onReturn: TRIVIAL, onStop: 'false' };
        return this.executable(claim, side, isPosed ? terms : undefined);
      });
      return { side, proposal: versions[side].proposalOf(posed, own ? 'stops' : 'gap', own?.text) };
    });
    const analyses = sides.map((side) => versions[side].analysis);
    return { proposals, unmodelledObservable: product && unmodelledObservableOf(analyses) };
  }

  private executable(
    claim: RelationalClaim,
    side: ComparedSide,
    terms?: RelationTerms,
  ): ExecutableClaim {
    const candidatesIn = (of: ComparedSide) =>
      claim.conditions.map((one) => claimOf(one, this.versions[of].analysis).candidate);
    const isSame = claim.relation === 'same';
    const { text, typescript } = isSame
      ? { text: 'nothing else differs' }
      : candidatesIn('after')[0];
    const parts = terms ? candidatesIn(side) : [];
    const any = `(or false false ${parts.map(({ smtlib }) => smtlib).join(' ')})`;
    const exempt = isSame ? any : `(not ${any})`;
    const formal = terms &&
      parts.every(({ smtlib }) => smtlib) && {
        smtlib: parts.length > 0 ? `(or ${exempt} ${terms.onReturn})` : terms.onReturn,
        assumptions: [
          ...parts.flatMap(({ assumptions = [] }) => assumptions),
          ...(!isSame && this.mayDiverge('before') && this.mayDiverge('after') ? [ONE_ENDS] : []),
          ...(isSame && this.mayThrowAfterChanging() ? [ON_THROWING] : []),
        ],
        conditions: {
          ifUnmodelled: `(or ${exempt} ${terms.onStop})`,
          ifUnconfirmed: exempt,
          instance: isSame ? 'true' : any,
        },
      };
    const refutes = this.refuterOf(claim, side);
    return {
      candidate: { text, typescript, ...formal },
      isOfAnyEnding: true,
      isFalseOf: (run) => {
        if (!refutes(run)) return isSame && this.endsOnlyInOther(side, run);
        this.unlearned.add(this.runs[side].argsOf(run));
        return true;
      },
    };
  }

  private mayDiverge(side: ComparedSide): boolean {
    return this.versions[side].analysis.formal?.model.version?.mayDiverge === true;
  }

  /** A model has no output for an argument that is changed only on the way to a throw. */
  private mayThrowAfterChanging(): boolean {
    return Object.values(this.versions).some(({ analysis: { formal } }) => {
      const { version, parameters = [] } = formal?.model ?? {};
      const given = [...shapesIn(parameters.map(({ shape }) => shape))];
      return version?.errors.size && given.some(({ kind }) => MUTABLE.test(kind));
    });
  }

  private refuterOf({ relation, conditions }: RelationalClaim, side: ComparedSide) {
    const isSame = relation === 'same';
    return (run: Execution): boolean =>
      this.runs[side].differs(run) === isSame &&
      conditions.some((one) => evaluate(one, run.row) === true) !== isSame;
  }

  /** A bound on depth would hide such a call. Only its model can tell it from one that is slow. */
  private endsOnlyInOther(side: ComparedSide, run: Execution): boolean {
    const { formal } = this.versions[side].analysis;
    if (run.ending !== 'unfinished' || formal?.compare(run, CALLS_IF_RARE) !== 'agrees')
      return false;
    const { runner } = this.search.versions[side === 'after' ? 'before' : 'after'];
    return !this.isAlike || runner.call(this.runs[side].argsOf(run)).outcome.kind !== 'unfinished';
  }
}
