// What the process that reads code can be asked. It keeps the last operation open between questions.

import type { Comparison } from '../../language/comparison.js';
import { ProblemError, type ProblemInput, type Translation } from '../../language/index.js';
import type { Bounds, Result } from '../../language/result.js';
import { Analysis } from '../analysis/analysis.js';
import { afterRequires } from '../analysis/claims/requires.js';
import { ClassAnalysis } from '../analysis/classes/analysis.js';
import { chooseClass } from '../analysis/classes/choose.js';
import { refutedLines } from '../analysis/classes/contracts.js';
import { chooseClassExamples } from '../analysis/classes/examples.js';
import { ClauseProposer } from '../analysis/clauses/proposer.js';
import { Equivalence } from '../analysis/comparison/equivalence.js';
import { DifferenceSearch } from '../analysis/comparison/search.js';
import { Versions } from '../analysis/comparison/versions.js';
import { ImplicantSearch } from '../analysis/implicants.js';
import type { ContractLine } from '../analysis/induction/contracts.js';
import { ClassDriver, type ObjectClaim } from '../analysis/induction/driver.js';
import { driverOf, driverProposal, sourceOf } from '../analysis/induction/proposal.js';
import { LawProposer } from '../analysis/laws/driver.js';
import { lawOfProperty } from '../analysis/laws/property.js';
import { screen } from '../analysis/laws/screening.js';
import { missingInstances } from '../analysis/model/instances.js';
import type { BranchInput, CandidateProperty, OperationSpec } from '../analysis/proposal.js';
import { CodeProposer } from '../analysis/proposer.js';
import { type RecheckRequest, recheck } from '../analysis/recheck.js';
import { emitClass } from '../emit/class.js';
import { emitCode } from '../emit/emit.js';
import { emitLaws } from '../emit/laws.js';
import { translateLibrary } from '../frontend/model/index.js';
import { keepCompilerCode } from '../frontend/program/compiler.js';
import { locate } from '../frontend/program/files.js';
import { chooseFunction, functionsOf } from '../frontend/program/functions.js';
import { classesOf } from '../frontend/program/members.js';
import { choicesIn, outlineOf } from '../frontend/program/outline.js';
import { Project } from '../frontend/program/project.js';
import { impactOf } from '../impact/impact.js';
import { Runner } from '../runtime/calls/runner.js';
import { keepEngineCode } from '../runtime/sandbox/quickjs.js';
import { filesWith } from '../runtime/seeds/sent.js';
import { filesToSend, locationOf } from './sent-files.js';
import { filesUsedBy } from './used-files.js';

const IMPORTED =
  'Imported code is not run. Its numbers are integers, and none that it computes is beyond ±2^53.';

let open: { readonly key: string; readonly proposer: CodeProposer } | undefined;
let openClass: { readonly key: string; readonly analysis: ClassAnalysis } | undefined;
let driver: ClassDriver;
let compared: Equivalence | undefined;

function projectOf(input: ProblemInput, focus?: string): Project {
  if (input.goal && (input.goal === 'implicants') !== (input.when !== undefined)) {
    const message = 'of code, `when` asks for the implicants, as in `result === null` or `throws`';
    throw new ProblemError('unsupported', message);
  }
  return new Project({ ...locationOf(input), vocabulary: input.vocabulary }, focus);
}

async function proposerFor(operation: OperationSpec, isNew = false): Promise<CodeProposer> {
  const { input, seed, isBrief = false, fractional, claims, side, law, isInClass } = operation;
  if (side) return comparison().versions[side];
  const key = JSON.stringify([input, seed, isBrief, fractional, claims, law, isInClass]);
  if (open?.key === key && !isNew) return open.proposer;
  open?.proposer.analysis.close();
  open = undefined;
  if (law !== undefined) {
    open = { key, proposer: await LawProposer.open(law, projectOf(input), operation) };
    return open.proposer;
  }
  const project = projectOf(input, input.function);
  const subject = { ...chooseFunction(project, input.function), isDriver: operation.isDriver };
  const analysis = await Analysis.open(project, subject, operation);
  open = { key, proposer: new CodeProposer(analysis) };
  return open.proposer;
}

/** A job's questions follow its `compare`, which has left the two versions open. */
function comparison(): Equivalence {
  if (!compared) throw new Error('no comparison is open');
  return compared;
}

/** A question whose first argument names the operation that it is about. */
function about<Args extends unknown[], Reply>(
  answer: (proposer: CodeProposer, ...args: Args) => Reply,
) {
  return async (operation: OperationSpec, ...args: Args) =>
    answer(await proposerFor(operation), ...args);
}

/** The same, about the clauses of the operation's vocabulary. */
function aboutClauses<Args extends unknown[], Reply>(
  answer: (clauses: ClauseProposer, ...args: Args) => Reply,
) {
  return about((proposer, ...args: Args) => answer(ClauseProposer.of(proposer), ...args));
}

/** The class that the input names, or else the file's own if it asks for nothing else. */
function classOf(input: ProblemInput) {
  if ((input.function ?? input.when ?? input.against) !== undefined && input.class === undefined)
    return undefined;
  const project = projectOf(input, input.class);
  const owner = chooseClass(project, input.class);
  return owner && { project, owner };
}

/** The same for a class. It is opened anew, unless the question `follows` another of the same job. */
function aboutClass<Args extends unknown[], Reply>(
  answer: (analysis: ClassAnalysis, ...args: Args) => Reply,
  follows = false,
) {
  return async ({ input, seed }: OperationSpec, ...args: Args) => {
    const key = JSON.stringify([input, seed]);
    if (!follows || openClass?.key !== key) {
      openClass?.analysis.close();
      openClass = undefined;
      const found = classOf(input);
      if (!found) throw new Error('no class is named');
      const analysis = await ClassAnalysis.open(found.project, found.owner, { input, seed });
      openClass = { key, analysis };
    }
    return answer(openClass.analysis, ...args);
  };
}

export const HANDLERS = {
  /** Does nothing, but to be asked loads the compiler. */
  load: (): null => null,

  /** Finds the faults that show without running anything. */
  async admit(operation: OperationSpec): Promise<void> {
    const { input } = operation;
    if (input.laws) projectOf(input);
    else if (input.run === false) await proposerFor(operation);
    else if (!classOf(input)) chooseFunction(projectOf(input, input.function), input.function);
    // The process that admits code has flags of its own, so no other's compiled code serves it.
    keepCompilerCode();
  },

  /** The files that the code needs, by their paths from its folder. */
  gather(input: ProblemInput): Record<string, string> {
    return filesToSend(projectOf(input, input.function), input);
  },

  /** A file with the project's own calls, which spares a service the tests and all that they import. */
  async record({ input, seed }: OperationSpec): Promise<Record<string, string>> {
    if (input.run === false || input.projectCalls === false || input.laws) return {};
    const project = projectOf(input);
    try {
      return filesWith(await Runner.record(project, chooseFunction(project, input.function), seed));
    } catch (error) {
      // The service will find the same fault, and report it.
      if (error instanceof ProblemError) return {};
      throw error;
    }
  },

  translate(input: ProblemInput): Translation {
    const { text, refusals, assumptions, assumptionsByName } = translateLibrary(projectOf(input));
    const faults = [...refusals].map(([name, { code, message, place }]) => [
      name,
      { code, message, place },
    ]);
    return {
      text,
      refusals: Object.fromEntries(faults),
      assumptions: [IMPORTED, ...assumptions],
      assumptionsByName,
    };
  },

  functions: (input: ProblemInput) => choicesIn(projectOf(input)),

  /** The functions and the classes of a file. */
  comparable(input: ProblemInput) {
    const project = projectOf(input);
    return [...functionsOf(project), ...classesOf(project)]
      .filter(({ declaration }) => declaration.getSourceFile() === project.main)
      .map(({ name, exportedAs }) => ({ name, exported: exportedAs !== undefined }));
  },

  /** The functions that a file on the disk exports. */
  outline: (input: ProblemInput, expected: readonly string[]) =>
    outlineOf(locate(input, true), expected, filesUsedBy),

  impact: impactOf,

  /** Starts afresh, so that a job's answer does not depend on the jobs before it. */
  async open(operation: OperationSpec): Promise<void> {
    await proposerFor(operation, true);
  },

  propose: about((proposer, isFirst: boolean) => proposer.propose(isFirst).finally(keepEngineCode)),
  falsify: about((proposer) => proposer.falsify()),
  fallbacks: about((proposer) => proposer.fallbacks()),
  outdated: about((proposer) => proposer.outdated()),
  assess: about((proposer, texts: readonly string[]) => proposer.assess(texts)),
  implicants: about((proposer) => new ImplicantSearch(proposer).propose()),
  clauseGrammar: aboutClauses((clauses) => clauses.grammar()),
  derivedClauses: aboutClauses((clauses, terms: readonly string[]) => clauses.derived(terms)),
  testedClauses: aboutClauses((clauses) => clauses.tested()),
  validate: about((proposer, inputs: readonly BranchInput[], part: number) =>
    proposer.validate(inputs, part),
  ),
  confirm: about((proposer, texts: readonly string[], examples: readonly unknown[]) =>
    proposer.confirm(texts, examples),
  ),

  examine: about((proposer, property: string) => {
    const parameters = proposer.analysis.scope.inputs.map(({ name }) => name);
    return proposer.analysis.operation.input.when === undefined
      ? proposer.proposalOf([proposer.examine(afterRequires(property, parameters) ?? property)])
      : new ImplicantSearch(proposer).examine(property);
  }),

  recheck: about((proposer, request: RecheckRequest) => {
    const answer = recheck(proposer, request);
    keepEngineCode();
    return answer;
  }),

  missingInstances: about(
    ({ analysis }, candidates: readonly CandidateProperty[], bounds: Bounds) =>
      analysis.formal
        ? missingInstances(candidates, bounds, analysis.oracle.executions, analysis.formal)
        : candidates.map(() => 'false'),
  ),

  emit: about(emitCode),

  /** Writes the driver of claims about a class. The next three questions are about it. */
  driver(input: ProblemInput, name: string, claims: readonly (ObjectClaim | ContractLine)[]) {
    const found = driverOf(input, name, claims, projectOf);
    if (!(found instanceof ClassDriver)) return { obstacle: found };
    driver = found;
    return sourceOf(found, input);
  },
  driverProposal: about((proposer) => driverProposal(proposer, driver)),
  sequence: (number: number, values: Readonly<Record<string, string>>) =>
    driver.sequence(number, values),
  /** The calls that refute a line of which the driver asks more, if running them shows that. */
  refutingCalls: aboutClass((analysis, number: number, sequence: string) => {
    const { call, code } = driver.replay(number, sequence);
    return analysis.isFalse(code) ? call : null;
  }),

  asLaw: about(({ analysis }, property: string) => lawOfProperty(property, analysis)),
  emitLaws: (operation: OperationSpec, answer: Result) =>
    emitLaws(projectOf(operation.input), operation, answer),
  laws: (operation: OperationSpec, about?: string) =>
    screen(projectOf(operation.input), operation, about),
  law: async (operation: OperationSpec) =>
    ((await proposerFor(operation, true)) as LawProposer).proposal(),

  className: (input: ProblemInput) => classOf(input)?.owner.name ?? null,
  proposeLaws: aboutClass((analysis) => analysis.propose()),
  examineLaws: aboutClass((analysis, texts: readonly string[]) => analysis.examine(texts)),
  classExamples: aboutClass(chooseClassExamples),
  refutedLines: aboutClass(refutedLines, true),
  emitClass: aboutClass(emitClass),

  /** Compares the operation with the old version that its input is `against`, on real calls. */
  async compare(operation: OperationSpec): Promise<Comparison> {
    compared = undefined;
    const versions = await Versions.open(operation, projectOf);
    if (!(versions instanceof Versions)) return versions;
    const search = new DifferenceSearch(versions);
    compared = new Equivalence(search);
    search.run();
    keepEngineCode();
    return search.report();
  },

  sameness: () => comparison().sameness(),
  differences: () => comparison().implicants(),
  /** The verdict, now that the solvers' inputs have been run too. */
  verdict: () => comparison().search.report(),
};
