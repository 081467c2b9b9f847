import { cached, type ParsedProblem, printTerm, type Term } from '../../../language/index.js';
import { spread } from '../../../search/lists.js';
import { isNonlinear } from '../../../sygus-templates/circuit/gate.js';
import { boundsOf } from '../../../sygus-templates/examples/bounds.js';
import type { CertificateQuestion } from '../../../sygus-templates/questions.js';
import type { Decider } from '../../checker/decider.js';
import { attemptsFor, withTimeLimit } from '../../checker/z3/commands.js';
import type { Z3 } from '../../checker/z3.js';
import type { Prover } from '../../proof/prover.js';
import { namedExampleCodec } from '../examples.js';
import type {
  AnswerClaim,
  CertificateBody,
  CertificateFiles,
  CertifiedClaim,
  TableText,
  UncertifiedClaim,
} from '../format.js';
import type { CircuitQuery } from '../obligations/circuits.js';
import { clauseFormsOf } from '../obligations/clause-forms.js';
import { Obligations } from '../obligations/obligations.js';
import { InvalidCertificate } from '../obligations/script.js';
import { DerivationWriter } from './derivation.js';

const CONFIRMING_EFFORT = 3_000_000;
/** Quantifiers and products heed no limit of effort, so a clock ends their check. */
const TIME_LIMITED = { command: withTimeLimit(1500, '(then simplify qsat)', 'smt') };
const MOST_CHARACTERS = 8_000_000;
/** Of a domain that is listed whole, and of any other. */
const MOST_EXAMPLES = { listed: 2_048, sampled: 64 };

/** What the checker has learnt of a problem. Each part is made if the search has not needed it. */
export interface SearchState {
  readonly problem: ParsedProblem;
  readonly z3: Z3;
  prover(): Prover;
  decider(): Decider;
}

export interface WrittenCertificate {
  readonly body: CertificateBody;
  readonly files: CertificateFiles;
}

/** A claim with its rule, whose files are yet to be derived. */
interface PlannedClaim extends Omit<CertifiedClaim, 'files'> {
  /** Whether the search has already found its query unsatisfiable, in one form or another. */
  readonly isSettled?: boolean;
}

/**
 * Finds a rule for each claim of an answer, and then derives the files just as `replay` will.
 * Nothing here is trusted. A query that the search has not settled is first put to z3.
 */
export function certify(question: CertificateQuestion, state: SearchState): WrittenCertificate {
  const { problem, z3 } = state;
  const { bounds, properties: answer } = question;
  const properties = answer.map(({ smtlib }) => smtlib);
  const { plans, derivation } = planProperties(question, state);
  const uncertified: UncertifiedClaim[] = [];
  const { isSettled } = question;
  if (question.isExact) plans.push({ claim: 'exact', rule: 'exactness', isSettled });
  if (question.isBest && question.isExact)
    plans.push({ claim: 'best', rule: 'exactness', isSettled });
  else if (question.isBest) plans.push(planBest(state));

  const table = tableOf(state);
  /** By file: why its query is not confirmed, or `null` if it is. */
  const reasons = new Map<string, string | null>();
  // A claim that fails may have changed the text of later ones, so those are derived again.
  for (let open = plans; ; ) {
    const obligations = new Obligations((problem.primal as ParsedProblem) ?? problem, {
      bounds,
      properties,
      derivation,
      table,
    });
    const claims = open.flatMap(({ isSettled, ...plan }): CertifiedClaim[] => {
      try {
        const { files, queries = [] } = obligations.of(plan);
        for (const [i, query] of queries.entries()) {
          const reason = cached(reasons, files[i], () =>
            whyUnconfirmed(query, isSettled ?? false, z3),
          );
          if (reason) throw new InvalidCertificate(reason);
        }
        return [{ ...plan, files }];
      } catch (error) {
        if (!(error instanceof InvalidCertificate)) throw error;
        uncertified.push({ claim: plan.claim, property: plan.property, reason: error.message });
        return [];
      }
    });
    if (claims.length < open.length) {
      open = open.filter((plan) => claims.some((claim) => isSame(claim, plan)));
      continue;
    }
    const isDerived = claims.some(({ rule }) => rule === 'derivation');
    const body = { bounds: obligations.bounds, properties, claims, uncertified, table };
    return {
      body: { ...body, derivation: isDerived ? derivation : undefined },
      files: Object.fromEntries(obligations.files),
    };
  }
}

function isSame(a: AnswerClaim, b: AnswerClaim): boolean {
  return a.claim === b.claim && a.property === b.property;
}

function planProperties({ properties, isSettled }: CertificateQuestion, state: SearchState) {
  const { problem } = state;
  const terms = properties.map(({ formula }) => formula.term);
  const needsBounds = (term: Term): boolean => Object.keys(boundsOf(problem, [term])).length > 0;
  // A proof for all sizes is the better certificate of a bounded claim too, unless it has failed.
  const provable = terms.filter(
    (term, i) =>
      !problem.primal && needsBounds(term) && (properties[i].soundness === 'proved' || !isSettled),
  );
  const theorems = provable.length > 0 ? state.prover().prove(provable) : [];
  const writer =
    theorems.length > 0 ? new DerivationWriter(state.prover().kernel, terms, theorems) : undefined;
  const plans = properties.map(({ soundness: claim, smtlib: property }, i): PlannedClaim => {
    const theorem = theorems.find(({ statement }) => statement.property === terms[i]);
    return theorem
      ? { claim, property, rule: 'derivation', theorem: writer?.nameOf(theorem) }
      : { claim, property, rule: 'circuit', isSettled };
  });
  return { plans, derivation: writer?.text };
}

function tableOf({ problem, decider }: SearchState): TableText | undefined {
  const search = problem.generated.length > 0 ? decider().layouts : undefined;
  if (!search?.isComplete) return undefined;
  const { invariants, isCounted } = search.facts;
  const layouts = search.encoder.reach.layouts.map(({ name }) => name);
  return { layouts, invariants: invariants.map((term) => printTerm(term)), isCounted };
}

function planBest({ problem, decider }: SearchState): PlannedClaim {
  const { pool } = decider();
  const isListed = pool.isExhaustive && pool.positives.length <= MOST_EXAMPLES.listed;
  const learned = pool.learned.filter(({ isPositive }) => isPositive);
  const sampled = isListed ? pool.positives : spread(pool.positives, MOST_EXAMPLES.sampled);
  const entries = pool.decisive ?? [...new Set([...learned, ...sampled])];
  const { encode } = namedExampleCodec(problem);
  return {
    claim: 'best',
    rule: clauseFormsOf(problem.grammar) ? 'cover' : 'template',
    examples: entries.map(({ example }) => encode(example)),
    isSettled: isListed || pool.decisive !== undefined,
  };
}

function whyUnconfirmed({ commands, goal, isFaithful }: CircuitQuery, isSettled: boolean, z3: Z3) {
  if (commands.length > MOST_CHARACTERS) return 'its query is too large to write';
  if (isSettled && isFaithful) return null;
  const isHard = commands.includes('(forall ') || isNonlinear(goal);
  const attempts = isHard ? [TIME_LIMITED] : attemptsFor(goal, CONFIRMING_EFFORT, true);
  const isRefuted = attempts.some((attempt) => z3.check(commands, attempt).verdict === 'unsat');
  return isRefuted ? null : 'the search settled it in a way that no single query repeats';
}
