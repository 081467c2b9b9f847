// The certificate of an answer, as the texts of its files.
import { createRequire } from 'node:module';
import { isCode, MAIN, type ProblemInput } from '../../language/index.js';
import type { Bounds, ReportedProperty, Result, Verdict } from '../../language/result.js';
import {
  type AnswerClaim,
  BODY,
  CERTIFICATE_FORMAT,
  type CertificateFiles,
  type CertificateIndex,
  INDEX,
  INDEX_FILE,
  PROBLEM_FILE,
  type UncertifiedClaim,
} from '../../solvers/certificate/format.js';
import { problemFilesOf } from '../../solvers/certificate/problem-files.js';
import type { Formula } from '../../sygus-templates/questions.js';
import { inSession } from '../pipeline/code/obligations.js';
import type { Conclusion } from '../pipeline/conclusion.js';
import type { JobContext } from '../pipeline/job.js';
import type { Session } from '../pipeline/solvers/session.js';
import { layOutJson } from './json.js';

const { version } = createRequire(import.meta.url)('#package');

/** The proofs about code are made again for a certificate, with ample effort so that none is lost. */
const EFFORT = 4;
const EACH_BEST = 'only the properties together are certified as best';
const NO_MODEL = 'only the contract of one function, on its own translation, has a certificate';
const NO_GRAMMAR = 'the search of a vocabulary has no certificate';

/** What an answer claims. */
interface AnswerClaims {
  readonly properties: readonly Pick<ReportedProperty, 'smtlib' | 'soundness'>[];
  readonly isExact: boolean;
  readonly isBest: boolean;
  readonly bounds: Bounds | null;
  /** The claims that no rule of a certificate can show. */
  readonly others: readonly UncertifiedClaim[];
  readonly assumptions?: readonly string[];
}

export function certifyResult(
  result: Result,
  input: ProblemInput,
  conclusion: Conclusion,
  job: JobContext,
) {
  const { properties, status, exact, bounds, assumptions, vocabulary } = result;
  // For code, `best` says more than `exact` does only with a vocabulary.
  const isBest =
    status === 'best' && (!isCode(input) || (vocabulary !== undefined && exact === true));
  const isSearched = !isCode(input) || vocabulary !== undefined;
  const others: UncertifiedClaim[] = [
    ...(status === 'best' && isSearched && !isBest
      ? [{ claim: 'best', reason: NO_GRAMMAR } as const]
      : []),
    ...(isSearched ? properties : [])
      .filter(({ best }) => best)
      .map(({ smtlib }) => ({ claim: 'best', property: smtlib, reason: EACH_BEST }) as const),
    ...claimsBesideProperties(result).map((claim) => ({ ...claim, reason: NO_MODEL })),
  ];
  const claims = { properties, isExact: exact === true, isBest, bounds, others, assumptions };
  return certificateOf(claims, input, conclusion, job);
}

export function certifyVerdict(
  { verdict, property, bounds, assumptions }: Verdict,
  input: ProblemInput,
  conclusion: Conclusion,
  job: JobContext,
) {
  const isSound = verdict === 'proved' || verdict === 'bounded';
  const properties = isSound ? [{ smtlib: property.smtlib, soundness: verdict }] : [];
  const claims = { properties, isExact: false, isBest: false, bounds, others: [], assumptions };
  return certificateOf(claims, input, conclusion, job);
}

/** Those about a class, about laws, or that no call ends in some way. */
function claimsBesideProperties({
  invariants = [],
  laws = [],
  methods = {},
  never,
}: Result): AnswerClaim[] {
  const ofMethods = Object.entries(methods).flatMap(([name, { properties }]) =>
    properties.map(({ soundness, text }) => ({ soundness, text: `${name}: ${text}` })),
  );
  const none = never ? [{ soundness: never, text: 'no call ends so' }] : [];
  return [...invariants, ...laws, ...ofMethods, ...none].flatMap(({ soundness, text }) =>
    soundness === 'tested' ? [] : [{ claim: soundness, property: text }],
  );
}

async function certificateOf(
  claims: AnswerClaims,
  input: ProblemInput,
  { search, model }: Conclusion,
  job: JobContext,
): Promise<CertificateFiles> {
  const translationOf = translationIn(input);
  const ask = (session: Session, formulas?: ReadonlyMap<string, Formula>) =>
    askChecker(claims, session, formulas);
  const isOfModel = model && input.when === undefined;
  const made = search
    ? await ask(search.session, search.formulas)
    : isOfModel && (await inSession(model.problem, job, EFFORT, ask));
  const { index, files } =
    made && 'index' in made ? made : uncertified(claims, made ? made.reason : NO_MODEL);
  const whole: CertificateIndex = {
    format: CERTIFICATE_FORMAT,
    tightspec: version,
    translationOf,
    assumptions: claims.assumptions?.length ? claims.assumptions : undefined,
    ...index,
    uncertified: [...index.uncertified, ...claims.others],
  };
  return { ...files, [INDEX_FILE]: `${layOutJson(INDEX.encode(whole))}\n` };
}

/** `formulas` are the search's own, if it has settled the claims in this session. */
async function askChecker(
  claims: AnswerClaims,
  session: Session,
  formulas?: ReadonlyMap<string, Formula>,
) {
  const { isExact, isBest, bounds } = claims;
  const { input, problem } = session;
  const properties = claims.properties.map(({ smtlib: text, soundness }) => ({
    smtlib: text,
    soundness,
    formula: formulas?.get(text) ?? { term: problem.parseProperty(text), text },
  }));
  const isSettled = formulas !== undefined;
  const question = { properties, isExact, isBest, bounds: bounds ?? {}, isSettled };
  const answer = await session.certify({ kind: 'certificate', ...question });
  const own = problemFilesOf(input, problem);
  const { index, files } =
    answer.kind === 'found'
      ? { index: BODY.decode(answer.value.body), files: answer.value.files }
      : uncertified(claims, answer.kind === 'unknown' ? answer.reason : '');
  return { index: { ...index, problem: own.settings }, files: { ...files, ...own.files } };
}

/** A certificate that only lists the claims. */
function uncertified({ properties, isExact, isBest }: AnswerClaims, reason: string) {
  const all: AnswerClaim[] = [
    ...properties.map(({ soundness, smtlib }) => ({ claim: soundness, property: smtlib })),
    ...(isExact ? [{ claim: 'exact' } as const] : []),
    ...(isBest ? [{ claim: 'best' } as const] : []),
  ];
  const body = {
    bounds: {},
    properties: [],
    claims: [],
    uncertified: all.map((one) => ({ ...one, reason })),
  };
  const files: CertificateFiles = {
    [PROBLEM_FILE]: '; This answer has no single translation.\n(query true)\n',
  };
  return { index: { ...body, problem: {} }, files };
}

function translationIn(input: ProblemInput): string | undefined {
  const translated = Object.keys(input.translations ?? {});
  if (!isCode(input) && translated.length === 0) return undefined;
  const isWhole = isCode(input) || translated.includes(MAIN);
  const what = isWhole ? (input.file ?? 'the source') : translated.join(', ');
  return `This certificate is of tightspec's translation of ${what}. It does not show that the translation is right.`;
}
