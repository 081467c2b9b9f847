// The claims about a class, as candidates about its driver.
import { ProblemError, type ProblemInput } from '../../../language/index.js';
import type { Obstacle } from '../../../language/result.js';
import { spread } from '../../../search/lists.js';
import { translate } from '../../frontend/model/index.js';
import { ASSUMPTIONS } from '../../frontend/model/unit.js';
import { chooseFunction } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { assumptionOfObjects } from '../../frontend/signature/receiver.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';
import { signatureOf } from '../../frontend/signature/signature.js';
import { returns } from '../../infer/oracle.js';
import { NumberUses } from '../../runtime/numbers/number-uses.js';
import { attempt } from '../attempt.js';
import { shadowedIn } from '../claims/exports.js';
import type { Proposal } from '../proposal.js';
import type { CodeProposer } from '../proposer.js';
import { type ContractLine, claimOfLine } from './contracts.js';
import { ClassDriver, type ObjectClaim, SELECTOR } from './driver.js';
import { ClassOperations } from './operations.js';

const DRIVER = '$driver';
const MOST_RUNS = 200;
const UNSHARED = 'No caller changes or passes back an array or object that an object holds.';
const UNDERSCORED = 'A member whose name starts with `_` is not public.';
const ENDING = 'The proofs speak of the calls that end.';

/** A driver as the pipeline gets it. */
export interface DriverSource {
  /** The class's file with the driver, which is its `function`. */
  readonly input: ProblemInput;
  /** The positions of the claims that it tries. */
  readonly numbers: readonly number[];
}

/** The driver of those claims that translate, or why the class does not. */
export function driverOf(
  input: ProblemInput,
  name: string,
  lines: readonly (ObjectClaim | ContractLine)[],
  projectOf: (input: ProblemInput) => Project,
): ClassDriver | Obstacle {
  try {
    const original = projectOf(input);
    const operations = new ClassOperations(original, name);
    if (/\$(driver|object|new|same|met|made|old|call|claim|field|x\d)/.test(input.source))
      throw original.fault('unsupported', 'a name here is taken by the proofs', operations.node);
    const read = lines.map((one) =>
      'method' in one ? attempt(() => claimOfLine(one, operations)) : one,
    );
    // A line without a claim is in no driver.
    const claims = read as ObjectClaim[];
    const driverFor = (numbers: readonly number[]) => new ClassDriver(operations, claims, numbers);
    const typed = [...claims.keys()].filter(
      (i) => read[i] && !hasShadowedName(claims[i], original) && attempt(() => driverFor([i])),
    );
    const trials = [[], typed, ...typed.map((i) => [i])];
    const texts = trials.map((numbers, i) => driverFor(numbers).text(`${DRIVER}${i}`));
    const project = projectOf(followedBy(input, texts.join('\n'), driverFor(typed).source));
    const translates = (i: number) => attempt(() => requireModel(project, `${DRIVER}${i}`));
    requireModel(project, `${DRIVER}0`);
    return driverFor(translates(1) ? typed : typed.filter((_, i) => translates(i + 2)));
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    const { file, line = Infinity, column } = error.place ?? {};
    const isInDriver = file === input.file && line > input.source.split('\n').length;
    const place = isInDriver || !file ? {} : { file, line, column };
    const text = error.message.replace('`$object`', 'the object');
    return { kind: 'untranslatable', text, ...place };
  }
}

export function sourceOf(driver: ClassDriver, input: ProblemInput): DriverSource {
  return {
    input: { ...followedBy(input, driver.text(DRIVER), driver.source), function: DRIVER },
    numbers: driver.numbers,
  };
}

/** That the driver is true for the selector of each claim. */
export function driverProposal(
  proposer: CodeProposer,
  { numbers, operations }: ClassDriver,
): Proposal {
  const { analysis } = proposer;
  const { runs, scope, formal } = analysis;
  const unmodelled = spread(runs, MOST_RUNS).filter((run) => formal?.isUnmodelled(run));
  const claims = numbers.map((number) => {
    const claim = proposer.examine(`${SELECTOR} !== ${number} || result`, () =>
      runs.find((run) => returns(run) && run.row[0] === number && !run.row[scope.inputs.length]),
    );
    // Calls that come to a gap mostly do so whichever claim follows, and then no proof can succeed.
    const isBeyondModel = unmodelled.some((run) =>
      formal?.isUnmodelled({ ...run, row: run.row.with(0, number) }),
    );
    return { ...claim, candidate: { ...claim.candidate, isBeyondModel } };
  });
  const proposal = proposer.proposalOf(claims);
  const mayDiverge = formal?.model.text.includes(':may-diverge');
  const assumptions = [
    assumptionOfObjects([`new ${operations.name}`]),
    ...(operations.takesObjects ? [...proposal.assumptions, UNSHARED] : ofPrimitives(proposal)),
    ...(operations.hasUnderscored ? [UNDERSCORED] : []),
    ...(mayDiverge ? [ENDING] : []),
  ];
  return { ...proposal, assumptions };
}

/** The assumptions without what they say only of the driver's own list of calls. */
function ofPrimitives({ assumptions }: Proposal): string[] {
  return assumptions
    .filter((one) => one !== ASSUMPTIONS.dense && one !== ASSUMPTIONS.plain)
    .map((one) => one.replace(/^Numbers in the arguments/, 'Number arguments'));
}

/** A line means what its caller does by `Number`, but the driver's file may have one of its own. */
function hasShadowedName({ variables, steps, holds }: ObjectClaim, project: Project): boolean {
  const own = ['s', 'result', ...variables.map(({ name }) => name)];
  const parts = steps.flatMap((one) => (typeof one === 'string' ? one : Object.values(one)));
  const code = `() => { ${parts.join('\n;')}\n; return ${holds}\n}`;
  return shadowedIn(code, project).some((name) => !own.includes(name));
}

function requireModel(project: Project, name: string): true {
  const subject = { ...chooseFunction(project, name), isDriver: true };
  if (new NumberUses(project, subject).fractional().length > 0)
    throw new ProblemError(
      'unsupported',
      'the class works with fractions, and the logic has only integers',
    );
  const signature = signatureOf(subject, new ShapeReader(project), project.checker);
  try {
    translate(project, subject, signature, []);
    return true;
  } catch (error) {
    // A fault of the translation costs the proofs, and not the answer.
    if (error instanceof ProblemError) throw error;
    throw new ProblemError('unsupported', `the translation is faulty: ${error}`);
  }
}

/** Code that was sent has its own text among its `files` too. */
function followedBy(input: ProblemInput, text: string, start = input.source): ProblemInput {
  const source = `${start}\n;${text}\n`;
  const files = Object.entries(input.files ?? {}).map(([path, own]) => [
    path,
    own === input.source ? source : own,
  ]);
  return { ...input, source, files: Object.fromEntries(files) };
}
