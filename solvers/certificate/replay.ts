import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cached, type ParsedProblem } from '../../language/index.js';
import type { SizeBounds } from '../../sygus-templates/examples/bounds.js';
import type { ExternalSolver, SolverVerdict } from './external-solver.js';
import type { AnswerClaim, CertificateIndex, CertifiedClaim } from './format.js';
import { Obligations } from './obligations/obligations.js';
import { demand, InvalidCertificate } from './obligations/script.js';

/** A certificate as it was found. */
export interface StoredCertificate {
  readonly index: CertificateIndex;
  readonly problem: ParsedProblem;
  /** Its `.smt2` files. Absent if another version wrote them, since the encodings may then differ. */
  readonly scripts?: ReadonlyMap<string, string>;
}

export interface ReplayedClaim extends AnswerClaim {
  /** The claim in words. */
  readonly statement: string;
  readonly outcome: 'confirmed' | 'failed' | 'unknown';
  readonly reason?: string;
}

export interface ReplayOptions {
  readonly solver: ExternalSolver;
  /** For each file. */
  readonly seconds: number;
  readonly signal: AbortSignal;
  onClaim?(claim: ReplayedClaim): void;
}

export interface ReplayReport {
  readonly claims: readonly ReplayedClaim[];
  readonly bounds: SizeBounds;
  /** Why the certificate is not what was written, apart from any one claim. */
  readonly faults: readonly string[];
}

/** Derives a certificate's obligations again, and has a solver decide those, not the stored ones. */
export async function replay(
  stored: StoredCertificate,
  options: ReplayOptions,
): Promise<ReplayReport> {
  const { index, problem, scripts } = stored;
  let obligations: Obligations;
  try {
    obligations = new Obligations(problem, index);
  } catch (error) {
    if (!(error instanceof InvalidCertificate)) throw error;
    return { claims: [], bounds: {}, faults: [error.message] };
  }
  const folder = await mkdtemp(join(tmpdir(), 'tightspec-replay-'));
  const verdicts = new Map<string, Promise<SolverVerdict>>();
  const decide = (file: string) =>
    cached(verdicts, file, async () => {
      const script = obligations.files.get(file) as string;
      await writeFile(join(folder, file), script);
      return options.solver.decide(join(folder, file), script, options.seconds, options.signal);
    });
  const assumed = withoutSoundness(index.properties, index.claims).map((one) =>
    obligations.show(one),
  );
  const claims: ReplayedClaim[] = [];
  try {
    for (const claim of index.claims) {
      claims.push(await replayClaim(claim, obligations, assumed, scripts, decide));
      options.onClaim?.(claims[claims.length - 1]);
    }
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  return { claims, bounds: obligations.bounds, faults: faultsOf(stored) };
}

/** `assumed` are the properties whose soundness has no certificate. */
async function replayClaim(
  certified: CertifiedClaim,
  obligations: Obligations,
  assumed: readonly string[],
  scripts: StoredCertificate['scripts'],
  decide: (file: string) => Promise<SolverVerdict>,
): Promise<ReplayedClaim> {
  const { claim, property } = certified;
  let about = { claim, property, statement: property ? `${claim}: ${property}` : claim };
  try {
    const { statement, files } = obligations.of(certified);
    const isConditional = property === undefined && assumed.length > 0;
    const condition = isConditional ? `, if these are sound: ${assumed.join('; ')}` : '';
    about = { ...about, statement: statement + condition };
    if (scripts) requireSameFiles(certified.files, files, scripts, obligations.files);
    let reason: string | undefined;
    for (const file of files) {
      const verdict = await decide(file);
      demand(verdict.kind !== 'sat', `${file} is satisfiable`);
      if (verdict.kind === 'unknown')
        reason ??= `the solver did not decide ${file}: ${verdict.reason}`;
    }
    return { ...about, outcome: reason ? 'unknown' : 'confirmed', reason };
  } catch (error) {
    if (!(error instanceof InvalidCertificate)) throw error;
    return { ...about, outcome: 'failed', reason: error.message };
  }
}

function requireSameFiles(
  listed: readonly string[],
  needed: readonly string[],
  stored: ReadonlyMap<string, string>,
  derived: ReadonlyMap<string, string>,
): void {
  const lines = (text = ''): string => text.replace(/\r\n?/g, '\n').trimEnd();
  for (const file of needed) {
    demand(listed.includes(file), `it needs ${file}, which the index does not list for it`);
    demand(stored.has(file), `${file} is missing`);
    const isSame = lines(stored.get(file)) === lines(derived.get(file));
    demand(isSame, `${file} is not what the problem and the index give`);
  }
  for (const file of listed) demand(needed.includes(file), `${file} is no obligation of it`);
}

/** Dropping a claim, or a file, from the index must not make a certificate that passes. */
function faultsOf({ index, scripts }: StoredCertificate): string[] {
  const { properties, claims, uncertified } = index;
  const listed = claims.flatMap(({ files }) => files);
  return [
    ...withoutSoundness(properties, [...claims, ...uncertified]).map(
      (one) => `no claim says that ${one} is sound`,
    ),
    ...[...(scripts?.keys() ?? [])]
      .filter((file) => !listed.includes(file))
      .map((file) => `${file} belongs to no claim`),
  ];
}

/** The properties that none of the claims says to be `proved` or `bounded`. */
function withoutSoundness(properties: readonly string[], claims: readonly AnswerClaim[]): string[] {
  const sound = claims.filter(({ claim }) => claim === 'proved' || claim === 'bounded');
  return properties.filter((one) => !sound.some(({ property }) => property === one));
}
