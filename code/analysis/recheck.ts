// Holds a function to what was once said of it. Each statement stands or falls alone.
import { count, ProblemError, quoted } from '../../language/index.js';
import type { Strength } from '../../language/result.js';
import { optionsOf } from '../frontend/signature/shape.js';
import { Falsifier } from '../infer/falsifier.js';
import { type Execution, returns } from '../infer/oracle.js';
import { surelyFails } from '../infer/vocabulary/evaluate.js';
import { conjunction, type Expression, Use } from '../infer/vocabulary/expression.js';
import { showText } from '../infer/vocabulary/print/text.js';
import type { Analysis } from './analysis.js';
import { strengthOf } from './assessment.js';
import { attempt } from './attempt.js';
import { type ExecutableClaim, readClaim, readCondition } from './claims/claim.js';
import { isWord } from './claims/exports.js';
import { mentionsIn, renamed } from './claims/rename.js';
import { chooseExamples, exampleIn } from './examples.js';
import { RealRuns } from './oracles/real-runs.js';
import type { Proposal, Refutation } from './proposal.js';
import { type CodeProposer, refutes } from './proposer.js';

/** A statement is recorded as true of fractions on more calls than it is later held to. */
const FRACTIONS_TO_RECORD = 900;
const FRACTIONS_TO_VERIFY = 300;
/** Code can give a class any name, and a line must read back as it was written. */
const CLASS_NAME = /^(?!if$)[\p{L}_$][\p{L}\p{N}_$]*$/u;

export interface StoredStatement {
  /**
   * `ensures`: the text is true of every call that returns. The others' text is a condition on the
   * arguments, or empty for any. Such a call `throws`, or `returns` a value of the declared type,
   * or does so if it ends at all (`mayHang`).
   */
  readonly kind: 'ensures' | 'throws' | 'returns' | 'mayHang';
  readonly text: string;
  /** The classes of error that such a call `throws`. Absent for any. */
  readonly errors?: readonly string[];
  /** Whether it was true with fractions in the parameters that are `alsoFractional`. */
  readonly holdsOnFractions?: boolean;
}

export interface RecheckRequest {
  /** What the statements call the function and its parameters. */
  readonly name: string;
  /** Absent if they are today's. */
  readonly parameters?: readonly string[];
  readonly statements: readonly (StoredStatement & { readonly wantsProof: boolean })[];
  /** Whether to add the findings, a statement of when the function returns, and examples. */
  readonly wants?: Partial<Record<'findings' | 'returning' | 'examples', boolean>>;
  /** Whether to measure the strength of the statements that hold. */
  readonly isAssessed?: boolean;
  /** The positions of parameters that are read as integers, and are tried with fractions besides. */
  readonly alsoFractional?: readonly number[];
  /** Whether a search has just found the statements, so that only the reading of their text is in doubt. */
  readonly isReadBack?: boolean;
}

export interface StatementStatus {
  /** In today's names. */
  readonly text: string;
  readonly isPrecondition?: boolean;
  readonly refutation?: Refutation;
  readonly holdsOnFractions?: boolean;
  /** The classes of error that were seen, if the request `wants` anything and each has a plain name. */
  readonly errors?: readonly string[];
  /** Why it cannot be read. `isOutdated` if the signature is to blame. */
  readonly fault?: {
    readonly message: string;
    readonly column: number;
    readonly isOutdated?: true;
  };
  /** Its place among the proposal's candidates, if it waits for a proof. */
  readonly candidate?: number;
}

export interface RecheckReply {
  readonly parameters: readonly string[];
  /** The parameters that take fractions: their positions, or `all` if no number is an integer. */
  readonly fractional: 'all' | readonly number[];
  /** As in the request, or else those that nothing in the code keeps from being fractions. */
  readonly alsoFractional: readonly number[];
  readonly statuses: readonly StatementStatus[];
  readonly proposal: Proposal;
  /** The paths that were looked at, among them those that the project's own calls import. */
  readonly reads: readonly string[];
  readonly returning?: StoredStatement;
  readonly examples?: readonly string[];
  readonly strength?: Strength;
}

type Failure = (run: Execution) => boolean;
type Tested = Pick<StatementStatus, 'refutation' | 'holdsOnFractions' | 'errors'>;

export function recheck(proposer: CodeProposer, request: RecheckRequest): RecheckReply {
  const { analysis } = proposer;
  const { runner, oracle } = analysis;
  const { wants, isReadBack } = request;
  const falsifier = new Falsifier(oracle, surelyFails);
  const falsify = (claim: Expression) => falsifier[isReadBack ? 'quickly' : 'thoroughly'](claim);
  const [held, toProve]: ExecutableClaim[][] = [[], []];
  const alsoFractional = (request.alsoFractional ?? runner?.integralByDefault ?? []).filter(
    (position) => runner?.integral.includes(position),
  );

  const examples = new Map(
    request.statements.flatMap(({ kind, text: stored }) => {
      const text = inTodaysNames(stored, request, analysis);
      const example = kind === 'ensures' && exampleIn(text, analysis);
      return example ? [[text, example] as const] : [];
    }),
  );

  // A statement that is true of fractions in these parameters too is held to them after a change,
  // which may break it for fractions alone.
  let fractions: Execution[] | undefined;
  function onFractions({ holdsOnFractions }: StoredStatement, fails: Failure): Tested {
    if (!(oracle instanceof RealRuns) || !(holdsOnFractions || wants)) return { holdsOnFractions };
    const count = wants ? FRACTIONS_TO_RECORD : FRACTIONS_TO_VERIFY;
    fractions ??= oracle.executionsOf(oracle.runner.withFractions(alsoFractional, count));
    const run = fractions.find(fails);
    if (!holdsOnFractions) return { holdsOnFractions: !run && fractions.some(returns) };
    return { holdsOnFractions, refutation: run && analysis.refutationBy(run, fails) };
  }

  function testEnding(statement: StoredStatement): Tested {
    const { kind, text, errors } = statement;
    const condition = text === '' ? undefined : readCondition(text, analysis);
    const wanted = kind === 'throws' ? 'threw' : 'returned';
    const isMet = (run: Execution) => run.ending !== 'unfinished' && !condition?.isFalseOf(run);
    const fails: Failure = (run) =>
      (run.ending !== wanted || errors?.includes(errorOf(run)) === false) && isMet(run);
    const run = [...[...examples.values()].map(({ run }) => run), ...analysis.runs].find(fails);
    if (run) return { refutation: analysis.refutationBy(run, fails) };
    const refutation = kind === 'returns' && endlessCall(condition, analysis);
    if (refutation) return { refutation };
    const tested = onFractions(statement, fails);
    if (kind !== 'throws' || !wants) return tested;
    const runs = [...analysis.runs, ...((tested.holdsOnFractions && fractions) || [])];
    const seen = [...new Set(runs.filter(isMet).map(errorOf))].sort();
    const isNamed = seen.length > 0 && seen.every((name) => CLASS_NAME.test(name));
    return { ...tested, errors: isNamed ? seen : undefined };
  }

  function errorOf({ row }: Execution): string {
    const outcome = oracle instanceof RealRuns ? oracle.callOf(row).outcome : undefined;
    return outcome?.kind === 'threw' ? outcome.errorClass : '';
  }

  function testEnsures(statement: StoredStatement, wantsProof: boolean) {
    const { run, isOnlyCall } = examples.get(statement.text) ?? {};
    const isRecord = isOnlyCall && !wantsProof;
    // An example that was recorded says that its call returns, too.
    const isFalse = (one: Execution) =>
      returns(one)
        ? refutes(readClaim(statement.text, analysis), one)
        : isRecord && one.ending !== 'unfinished';
    if (run && isFalse(run)) return { refutation: analysis.refutationBy(run, () => false) };
    if (isRecord) return {};
    const claim = proposer.examine(statement.text, falsify);
    const { isPrecondition, refutation = vacuity(claim, analysis) } = claim.candidate;
    const fails: Failure = (run) => returns(run) && refutes(claim, run);
    const status = {
      isPrecondition,
      ...(refutation ? { refutation } : onFractions(statement, fails)),
    };
    if (status.refutation) return status;
    held.push(claim);
    return { ...status, candidate: wantsProof ? toProve.push(claim) - 1 : undefined };
  }

  /** That the preconditions are enough, if no call says otherwise. */
  function returning(): StoredStatement | undefined {
    if (!oracle.executions.some(returns)) return undefined;
    const conditions = held.flatMap(({ expression }) =>
      expression && !(expression.uses & (Use.output | Use.self)) ? [expression] : [],
    );
    const text =
      conditions.length > 0 ? showText(conjunction(conditions), analysis.subject.name) : '';
    for (const kind of ['returns', 'mayHang'] as const) {
      const { refutation, holdsOnFractions } = testEnding({ kind, text });
      if (!refutation) return { kind, text, holdsOnFractions };
    }
    return undefined;
  }

  const statuses = request.statements.map(({ wantsProof, ...stored }): StatementStatus => {
    const lost = lostParameter(stored.text, request, analysis);
    if (lost) return { text: stored.text, fault: lost };
    const text = inTodaysNames(stored.text, request, analysis);
    const statement = { ...stored, text };
    try {
      const isEnsures = stored.kind === 'ensures';
      return { text, ...(isEnsures ? testEnsures(statement, wantsProof) : testEnding(statement)) };
    } catch (error) {
      // A fault in another file is the function's, such as a rare call that needs the network.
      if (!(error instanceof ProblemError) || (error.place?.file ?? 'property') !== 'property')
        throw error;
      return { text, fault: { message: error.message, column: error.place?.column ?? 1 } };
    }
  });
  const findings = wants?.findings ? (runner?.findings() ?? []) : [];
  const isAll = runner && !runner.isInteger && runner.integral.length === 0;
  return {
    parameters: analysis.scope.inputs.map(({ name }) => name),
    fractional: isAll ? 'all' : (runner?.fractional ?? []),
    alsoFractional,
    statuses,
    returning: wants?.returning ? attempt(returning) : undefined,
    examples: wants?.examples ? chooseExamples(analysis) : undefined,
    reads: analysis.project.reads,
    strength: request.isAssessed ? strengthOf(held, analysis) : undefined,
    proposal: { ...proposer.proposalOf(toProve), findings },
  };
}

function lostParameter(
  text: string,
  { parameters = [] }: RecheckRequest,
  { scope }: Analysis,
): StatementStatus['fault'] {
  const { length } = scope.inputs;
  const lost = mentionsIn(text).find((one) => parameters.indexOf(one.text) >= length);
  if (!lost) return undefined;
  const position = parameters.indexOf(lost.text) + 1;
  const message = `${quoted(lost.text)} was parameter ${position}, and the function now has ${count(length, 'parameter')}`;
  return { message, column: [...text.slice(0, lost.offset)].length + 1, isOutdated: true };
}

/** Callers know a parameter by its position, so a new name changes nothing. */
function inTodaysNames(
  text: string,
  { name, parameters = [] }: RecheckRequest,
  analysis: Analysis,
): string {
  const { inputs } = analysis.scope;
  // In a function called `sum`, `sum(xs)` is the word and no call of the function.
  const isHidden = parameters.includes(name) || isWord(name);
  const own = isHidden ? [] : [[name, analysis.subject.name] as const];
  const pairs = parameters.slice(0, inputs.length).map((old, i) => [old, inputs[i].name] as const);
  const callbacks = parameters.filter(
    (_, i) => inputs[i] && optionsOf(inputs[i].shape).some(({ kind }) => kind === 'function'),
  );
  const changes = new Map([...own, ...pairs].filter(([old, now]) => old !== now));
  const callable = new Set([...own.map(([old]) => old), ...callbacks]);
  return changes.size > 0 ? renamed(text, changes, callable) : text;
}

/** Any property is true of a function that never returns, which is not what its author meant. */
function vacuity({ candidate }: ExecutableClaim, analysis: Analysis): Refutation | undefined {
  const { runs } = analysis;
  if (candidate.isPrecondition || runs.length === 0 || runs.some(returns)) return undefined;
  const refutation = analysis.refutationBy(runs[0], () => false);
  return { ...refutation, outcome: `${refutation.outcome}; no call that was tried returns` };
}

/** A call that was cut short may only be slow, so it takes a finding to tell. */
function endlessCall(
  condition: ExecutableClaim | undefined,
  { runner, scope, runs }: Analysis,
): Refutation | undefined {
  const cut = runs.filter((run) => run.ending === 'unfinished' && !condition?.isFalseOf(run));
  const finding = cut.length > 0 && runner?.findings().find(({ kind }) => kind === 'no-end');
  if (!finding) return undefined;
  const { call, text } = finding;
  const isMet =
    !condition || cut.some(({ row }) => runner?.show(row.slice(0, scope.inputs.length)) === call);
  return isMet ? { call, outcome: text.slice(call.length + 1), counterexample: {} } : undefined;
}
