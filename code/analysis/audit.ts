// Holds a function to what was once said of it. Each statement stands or falls alone.
import { count, ProblemError, quoted } from '../../language/index.js';
import { optionsOf } from '../frontend/signature/shape.js';
import { Falsifier } from '../infer/falsifier.js';
import type { Execution } from '../infer/oracle.js';
import { surelyFails } from '../infer/vocabulary/evaluate.js';
import { conjunction, type Expression, Use } from '../infer/vocabulary/expression.js';
import { showText } from '../infer/vocabulary/print/text.js';
import { WORDS } from '../infer/vocabulary/table.js';
import { type Claim, readCondition } from './claim.js';
import type { Draft, Refutation } from './draft.js';
import { type Drafter, refutes } from './drafter.js';
import { OnFractions } from './on-fractions.js';
import { mentionsIn, renamed } from './rename.js';
import type { Study } from './study.js';

export interface Statement {
  /**
   * `ensures`: the text is true of every call that returns. The others' text is a condition on the
   * arguments, or empty for any. Such a call `throws`, or `returns` a value of the declared type,
   * or does so if it ends at all (`mayHang`).
   */
  readonly kind: 'ensures' | 'throws' | 'returns' | 'mayHang';
  readonly text: string;
  /** Whether it was true with fractions in the parameters that are `alsoFractional`. */
  readonly holdsOnFractions?: boolean;
}

export interface Brief {
  /** What the statements call the function and its parameters. */
  readonly name: string;
  /** Absent if they are today's. */
  readonly parameters?: readonly string[];
  readonly statements: readonly (Statement & { readonly wantsProof: boolean })[];
  /** Whether to add the findings, and to look for a statement of when the function returns. */
  readonly wants?: { readonly findings?: boolean; readonly returning?: boolean };
  /** The positions of parameters that are read as integers, and are tried with fractions besides. */
  readonly alsoFractional?: readonly number[];
  /** Whether a search has just found the statements, so that only the reading of their text is in doubt. */
  readonly isReadBack?: boolean;
}

export interface Ruling {
  /** In today's names. */
  readonly text: string;
  readonly isPrecondition?: boolean;
  readonly refutation?: Refutation;
  readonly holdsOnFractions?: boolean;
  /** Why it cannot be read. `isOutdated` if the signature is to blame. */
  readonly fault?: {
    readonly message: string;
    readonly column: number;
    readonly isOutdated?: true;
  };
  /** Its place among the draft's entries, if it waits for a proof. */
  readonly entry?: number;
}

export interface Audit {
  readonly parameters: readonly string[];
  /** The parameters that take fractions: their positions, or `all` if no number is an integer. */
  readonly fractional: 'all' | readonly number[];
  /** As in the brief, or else those that nothing in the code keeps from being fractions. */
  readonly alsoFractional: readonly number[];
  readonly rulings: readonly Ruling[];
  readonly draft: Draft;
  readonly returning?: Statement;
}

type Failure = (trial: Execution) => boolean;

export function audit(drafter: Drafter, brief: Brief): Audit {
  const { study } = drafter;
  const attack = new Falsifier(study.specimen, surelyFails);
  const refute = (claim: Expression) =>
    brief.isReadBack ? attack.quickly(claim) : attack.thoroughly(claim);
  const [held, toProve]: Claim[][] = [[], []];
  const { runner } = study;
  const alsoFractional = (brief.alsoFractional ?? runner?.integralByDefault ?? []).filter(
    (position) => runner?.integral.includes(position),
  );
  const fractions = new OnFractions(study, alsoFractional, brief.wants !== undefined);
  const onFractions = ({ holdsOnFractions }: Statement, fails: Failure): Partial<Ruling> =>
    holdsOnFractions
      ? { holdsOnFractions, refutation: fractions.refutation(fails) }
      : { holdsOnFractions: brief.wants && fractions.confirms(fails) };
  const rulings = brief.statements.map((statement): Ruling => {
    const { kind, text: written, wantsProof } = statement;
    const lost = lostParameter(written, brief, study);
    if (lost) return { text: written, fault: lost };
    const text = inTodaysNames(written, brief, study);
    try {
      if (kind !== 'ensures') {
        const refutation = otherEnding({ kind, text }, study);
        if (refutation) return { text, refutation };
        return { text, ...onFractions(statement, endsOtherwise({ kind, text }, study)) };
      }
      const claim = drafter.examine(text, refute);
      const { isPrecondition, refutation = vacuity(claim, study) } = claim.entry;
      if (refutation) return { text, isPrecondition, refutation };
      const fails = (trial: Execution) => trial.ending === 'returned' && refutes(claim, trial);
      const ruling = { text, isPrecondition, ...onFractions(statement, fails) };
      if (ruling.refutation) return ruling;
      held.push(claim);
      return { ...ruling, entry: wantsProof ? toProve.push(claim) - 1 : undefined };
    } catch (error) {
      // A fault in another file is the function's, such as a rare call that needs the network.
      if (!(error instanceof ProblemError) || (error.place?.file ?? 'property') !== 'property')
        throw error;
      return { text, fault: { message: error.message, column: error.place?.column ?? 1 } };
    }
  });
  const findings = brief.wants?.findings ? (runner?.findings() ?? []) : [];
  const returns = brief.wants?.returning ? returning(held, study) : undefined;
  const isAll = runner && !runner.isInteger && runner.integral.length === 0;
  return {
    parameters: study.scope.inputs.map(({ name }) => name),
    fractional: isAll ? 'all' : (runner?.fractional ?? []),
    alsoFractional,
    rulings,
    draft: { ...drafter.draftOf(toProve), findings },
    returning: returns && {
      ...returns,
      holdsOnFractions: fractions.confirms(endsOtherwise(returns, study)),
    },
  };
}

function lostParameter(
  text: string,
  { parameters = [] }: Brief,
  { scope }: Study,
): Ruling['fault'] {
  const { length } = scope.inputs;
  const lost = mentionsIn(text).find((one) => parameters.indexOf(one.text) >= length);
  if (!lost) return undefined;
  const position = parameters.indexOf(lost.text) + 1;
  const message = `${quoted(lost.text)} was parameter ${position}, and the function now has ${count(length, 'parameter')}`;
  return { message, column: [...text.slice(0, lost.offset)].length + 1, isOutdated: true };
}

/** Callers know a parameter by its position, so a new name changes nothing. */
function inTodaysNames(text: string, { name, parameters = [] }: Brief, study: Study): string {
  const { inputs } = study.scope;
  // In a function called `sum`, `sum(xs)` is the word and no call of the function.
  const isHidden =
    parameters.includes(name) || WORDS.some((word) => word.text.startsWith(`${name}(`));
  const own = isHidden ? [] : [[name, study.subject.name] as const];
  const pairs = parameters.slice(0, inputs.length).map((old, i) => [old, inputs[i].name] as const);
  const callbacks = parameters.filter(
    (_, i) => inputs[i] && optionsOf(inputs[i].shape).some(({ kind }) => kind === 'function'),
  );
  const changes = new Map([...own, ...pairs].filter(([old, now]) => old !== now));
  const callable = new Set([...own.map(([old]) => old), ...callbacks]);
  return changes.size > 0 ? renamed(text, changes, callable) : text;
}

/** Any property is true of a function that never returns, which is not what its author meant. */
function vacuity({ entry }: Claim, study: Study): Refutation | undefined {
  const trials = trialsOf(study);
  if (entry.isPrecondition || trials.length === 0) return undefined;
  if (trials.some(({ ending }) => ending === 'returned')) return undefined;
  const refutation = study.refutationBy(trials[0], () => false);
  return { ...refutation, outcome: `${refutation.outcome}; no call that was tried returns` };
}

/** A call that meets the statement's condition, and does not end as that says. */
function otherEnding(statement: Statement, study: Study): Refutation | undefined {
  const { kind, text } = statement;
  const fails = endsOtherwise(statement, study);
  const trial = trialsOf(study).find(fails);
  if (trial) return study.refutationBy(trial, fails);
  return kind === 'returns' ? endlessCall(conditionOf(text, study), text === '', study) : undefined;
}

function endsOtherwise({ kind, text }: Statement, study: Study): Failure {
  const meets = conditionOf(text, study);
  const wanted = kind === 'throws' ? 'threw' : 'returned';
  return (trial) => trial.ending !== wanted && trial.ending !== 'unfinished' && meets(trial);
}

function conditionOf(text: string, study: Study): (trial: Execution) => boolean {
  const claim = text === '' ? undefined : readCondition(text, study);
  return (trial) => !claim?.isFalseOf(trial);
}

/** A call that was cut short may only be slow, so it takes a finding to tell. */
function endlessCall(
  meets: (trial: Execution) => boolean,
  isAny: boolean,
  study: Study,
): Refutation | undefined {
  const { runner, scope } = study;
  const cut = trialsOf(study).filter((trial) => trial.ending === 'unfinished' && meets(trial));
  const finding = cut.length > 0 && runner?.findings().find(({ kind }) => kind === 'no-end');
  if (!finding) return undefined;
  const { call, text } = finding;
  const isMet =
    isAny || cut.some(({ row }) => runner?.show(row.slice(0, scope.inputs.length)) === call);
  return isMet ? { call, outcome: text.slice(call.length + 1), values: {} } : undefined;
}

/** That the preconditions are enough, if no call says otherwise. */
function returning(claims: readonly Claim[], study: Study): Statement | undefined {
  if (!study.specimen.executions.some(({ ending }) => ending === 'returned')) return undefined;
  const conditions = claims.flatMap(({ expression }) =>
    expression && !(expression.uses & (Use.output | Use.self)) ? [expression] : [],
  );
  const text = conditions.length > 0 ? showText(conjunction(conditions), study.subject.name) : '';
  try {
    const candidates = (['returns', 'mayHang'] as const).map((kind) => ({ kind, text }));
    return candidates.find((candidate) => !otherEnding(candidate, study));
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

function trialsOf({ specimen }: Study): Execution[] {
  return [...specimen.executions, ...specimen.fresh];
}
