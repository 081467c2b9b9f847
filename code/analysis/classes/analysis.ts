// One class in the sandbox: the search for its invariants and laws, and the falsification of a line.
import { dataOf, ProblemError, type ProblemErrorData, quoted } from '../../../language/errors.js';
import { listed } from '../../../language/smtlib/hints.js';
import { spread, times } from '../../../search/lists.js';
import { type Random, randomFor } from '../../../search/random.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { ClassSubject } from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';
import { type Shape, showShape } from '../../frontend/signature/shape.js';
import { startQuickJs } from '../../runtime/sandbox/quickjs.js';
import { Sandbox } from '../../runtime/sandbox/sandbox.js';
import { showValue } from '../../runtime/values/index.js';
import type { ObjectClaim } from '../induction/driver.js';
import type { CandidateProperty, OperationSpec, Proposal, Refutation } from '../proposal.js';
import { isRetested } from './contracts.js';
import { isMarked, ObjectEvaluator } from './evaluator.js';
import { refutationOfExample } from './examples.js';
import { exploredFrom } from './exploration.js';
import { LawFalsifier } from './falsifier.js';
import { ClassInterface, type MemberVariable, type PublicMember } from './interface.js';
import { LawSelection, type ObserverDefinitions } from './laws.js';
import { type ClassSurvey, callOn, type ObserverTerm, surveyOf, variablesOf } from './observers.js';
import { areAlike, type CallSequence, caseFor, type LawCase, randomSequence } from './sequences.js';
import {
  javaScriptOf,
  keyOfTerm,
  type LawStatement,
  type MemberUsage,
  readStatement,
} from './statement.js';
import { LawTable } from './table.js';
import { javaScriptOnOneObject, withLaterCalls } from './unchanged.js';

/** A line about a class that waits for its proof. */
export interface CandidateLaw extends CandidateProperty {
  readonly typescript: string;
  /** The type of each, by name. Absent for an invariant. */
  readonly variables?: Readonly<Record<string, string>>;
  readonly member?: string;
  readonly claim?: ObjectClaim;
  /** Why the text is no line about the class. */
  readonly fault?: ProblemErrorData;
}

export interface ClassProposal extends Proposal {
  readonly name: string;
  readonly candidates: readonly CandidateLaw[];
  /** The names of the members that have contracts of their own. */
  readonly methods: readonly string[];
  /** Those whose lines the class's sequences can test, with a value for every parameter. */
  readonly retested: readonly string[];
}

const SURVEYED = 40;
const TABLED = 160;
/** So many sequences of at most so many calls. The long ones fill a table that then has to grow. */
const FRESH: readonly [count: number, longest: number][] = [
  [160, 4],
  [300, 10],
  [140, 24],
  [24, 90],
];
/** In the sandbox, for the whole search. */
const MOST_STEPS = 10_000_000;
/** For the sequences of one length. Each line makes their objects again, so costly ones are fewer. */
const MOST_STEPS_TO_MAKE = 100_000;
const MADE_AT_ONCE = 20;
const ROUNDS = 4;
const MOST_SAMPLES = 12;
/** Lists of later calls, for the one object that a solver has found. */
const COMPARISONS = 200;

export class ClassAnalysis {
  readonly evaluator: ObjectEvaluator;
  /** Those that can be run. */
  readonly members: PublicMember[];
  readonly actions: ClassSurvey['actions'] = [];
  readonly commands: ClassSurvey['commands'];
  readonly projections: ClassSurvey['projections'];
  readonly observers: ClassSurvey['observers'];
  private made?: CallSequence[];
  private readonly usage: MemberUsage;

  /** Throws a `ProblemError` if no object can be made. */
  static async open(
    project: Project,
    owner: ClassSubject,
    { input, seed }: OperationSpec,
  ): Promise<ClassAnalysis> {
    const refuse = (message: string) => project.fault('unsupported', message, owner.declaration);
    const other = (['function', 'when', 'given', 'against'] as const).find((name) => input[name]);
    if (other) throw refuse(`\`${other}\` does not go with a class, but with one of its methods`);
    if (input.run === false) throw refuse('for a class, the code must be run');
    if (input.numbers === 'real') throw refuse('a class is tried on integers alone');
    const api = new ClassInterface(project, owner);
    const operation = {
      subject: { ...owner, implementation: undefined },
      signature: api.signature,
    };
    const sandbox = await Sandbox.open(project, [operation], { seed, startEngine: startQuickJs });
    return new ClassAnalysis(api, sandbox, seed);
  }

  private constructor(
    readonly api: ClassInterface,
    private readonly sandbox: Sandbox,
    readonly seed: number,
  ) {
    this.evaluator = new ObjectEvaluator(api, sandbox);
    const random = randomFor('objects', seed);
    this.members = [];
    const empty = this.sequences(SURVEYED, 0, random);
    if (empty.length === 0) {
      const message = `no object of ${api.name} can be made: each call of ${quoted(`${api.creation.callee}`)} fails`;
      throw api.project.fault('unsupported', message, api.owner.declaration);
    }
    this.members = api.members.filter((member) =>
      this.isRunnable(member, empty.slice(0, 8), random),
    );
    const survey = surveyOf(
      api,
      this.members,
      this.evaluator,
      this.sequences(SURVEYED, 8, random),
      random,
    );
    this.observers = survey.observers;
    this.actions = survey.actions;
    this.commands = survey.commands;
    this.projections = survey.projections;
    const kinds = new Map(
      this.observers.map(({ member, of, kind }) => [keyOfTerm(of(callOn(member, []))), kind]),
    );
    this.usage = { kinds, changing: this.actions.map(({ key }) => key) };
  }

  get fresh(): CallSequence[] {
    const random = randomFor('fresh objects', this.seed);
    if (!this.made) {
      const lots = FRESH.map(([count, longest]) => this.sequences(count, longest, random));
      this.made = lots.toSpliced(1, 0, exploredFrom(lots[1], this, random)).flat();
    }
    return this.made;
  }

  /** Lines that fit a table of cases, which then gets the counterexamples to them. */
  propose(): ClassProposal {
    const { api, evaluator, observers } = this;
    const random = randomFor('laws', this.seed);
    const sequences = [4, 10].flatMap((longest) => this.sequences(TABLED / 2, longest, random));
    const definitions: ObserverDefinitions = new Map();
    const candidates: CandidateLaw[] = [];
    const select = (steps: PublicMember[], settled?: Iterable<ObserverTerm>): LawSelection => {
      const table = new LawTable(api, evaluator, observers, steps);
      const casesFor = (some: CallSequence[]) =>
        this.casesFor(some, table.variables, table.unchanged !== undefined, random);
      table.add(casesFor(sequences));
      const fresh = times(2, () => casesFor(this.fresh));
      const isTrue = new Map<string, boolean>();
      const isRefuted = (text: string) => isTrue.get(text) === false;
      for (let round = 1; ; round++) {
        const selection = new LawSelection(table, definitions, isRefuted, settled);
        const untried = selection.lines
          .filter((text) => !isTrue.has(text))
          .map((text) => this.read(text));
        const failures = this.failuresOf(untried, table, fresh);
        for (const { text } of untried) isTrue.set(text, !failures.has(text));
        if (round < ROUNDS && failures.size > 0) {
          table.add([...new Set([...failures.values()].flat())]);
          continue;
        }
        for (const text of new Set(selection.lines.filter((one) => !isRefuted(one))))
          candidates.push({ ...this.candidateOf(this.read(text)), member: steps.at(-1)?.key });
        return selection;
      }
    };
    // Otherwise the invariants would be of new objects alone.
    if (this.actions.length > 0 || api.uncalled.size === 0) select([]);
    select([api.creation]);
    const selections = new Map<PublicMember, LawSelection>();
    for (const action of this.actions)
      if (evaluator.spent < MOST_STEPS) selections.set(action, select([action]));
    // What `pop` leaves is known only of an object that `push` has made.
    for (const [action, { inverses }] of selections)
      for (const inverse of inverses) select([action, inverse], selections.get(inverse)?.settled);
    const left = this.actions.filter((one) => !selections.has(one)).map(({ key }) => key);
    const warnings =
      left.length > 0 ? [`The calls are slow, so no laws of ${listed(left)} were sought.`] : [];
    return { ...this.proposalOf(candidates), warnings };
  }

  /** Each text as a candidate, with a shortest sequence that refutes it, if one is found. */
  examine(texts: readonly string[]): ClassProposal {
    const candidates = texts.map((text): CandidateLaw => {
      try {
        const statement = this.read(text);
        return { ...this.candidateOf(statement), refutation: this.falsify(statement) };
      } catch (error) {
        if (!(error instanceof ProblemError)) throw error;
        return { text, typescript: text, fault: dataOf(error) };
      }
    });
    return this.proposalOf(candidates);
  }

  read(text: string): LawStatement {
    return readStatement(text, this.api, this.usage);
  }

  /** Whether JavaScript that makes its own objects gives `false`. */
  isFalse(code: string): boolean {
    const compares = code.includes('$isAsBefore');
    const sequences = spread(this.fresh, compares ? COMPARISONS : 1);
    const cases = this.casesFor(sequences, [], compares, randomFor('replay', this.seed));
    return this.evaluator
      .valuesOf(cases, [], [[code]])
      .flat()
      .includes(false);
  }

  /** Arguments of this type that calls have had, as JavaScript. */
  samplesOf(shape: Shape): string[] {
    const given = this.fresh
      .flat()
      .flatMap(({ member, args }) =>
        args.filter((_, i) => areAlike(member.parameters[i].shape, shape)),
      );
    return [...new Set(given.map(showValue))].slice(0, MOST_SAMPLES);
  }

  close(): void {
    this.sandbox.close();
  }

  private proposalOf(candidates: readonly CandidateLaw[]): ClassProposal {
    const { owner, subjects, uncalled } = this.api;
    const left = [...uncalled].map(([key, why]) => `${quoted(key)} is never called, since ${why}.`);
    const assumptions = [...this.api.assumptions, ...left];
    const isCalled = ({ member }: Subject) =>
      !/^(getter|constructor)$/.test(`${member?.kind}`) && !uncalled.has(`${member?.key}`);
    return {
      ...{ name: owner.name, candidates, assumptions, throws: [], findings: [], isRun: true },
      methods: subjects.filter(isCalled).map(({ name }) => name.slice(owner.name.length + 1)),
      retested: this.members.filter((one) => isRetested(one, this.api)).map(({ key }) => key),
      warnings: [],
    };
  }

  private candidateOf(statement: LawStatement): CandidateLaw {
    const { text, receiver, variables, isUnchanged } = statement;
    const object = receiver && receiver !== 'this' ? [[receiver, this.api.name]] : [];
    const types = [...object, ...variables.map(({ name, shape }) => [name, showShape(shape)])];
    const isInvariant = receiver === 'this' && types.length === 0;
    const onObject = readStatement(text, this.api, this.usage, true);
    return {
      text,
      typescript: isUnchanged ? javaScriptOnOneObject(statement, this) : javaScriptOf(statement),
      variables: isInvariant ? undefined : Object.fromEntries(types),
      // The proofs are of all objects, or of all new ones.
      claim: statement.declaresObject
        ? undefined
        : {
            variables: variables.map(({ name, member, index }) => ({ name, member, index })),
            ...{ isOfNew: !receiver, steps: onObject.steps, holds: onObject.holds, isUnchanged },
          },
    };
  }

  /** By the text of each false line. Few cases meet a guard, so a line with one gets the second lot too. */
  private failuresOf(lines: LawStatement[], { variables }: LawTable, lots: LawCase[][]) {
    const falsifier = new LawFalsifier(this.evaluator, variables);
    const failures = new Map<string, LawCase[]>();
    let open = lines;
    for (const cases of lots) {
      for (const [i, found] of falsifier.failuresOf(open, cases).entries())
        if (found.length > 0) failures.set(open[i].text, found);
      open = open.filter((one) => !failures.has(one.text) && isGuarded(one));
    }
    return failures;
  }

  private falsify(statement: LawStatement): Refutation | undefined {
    const { text, variables, declaresObject, isUnchanged } = statement;
    if (declaresObject && variables.length === 0) return refutationOfExample(text, this);
    const cases = this.casesFor(
      this.fresh,
      variables,
      isUnchanged,
      randomFor('examine', this.seed),
    );
    const falsifier = new LawFalsifier(this.evaluator, variables);
    const refutation = falsifier.refutationOf(statement, cases, this.api.space);
    const idle = { ...statement, steps: [] };
    if (refutation && isUnchanged && falsifier.failuresOf([idle], cases)[0].length > 0)
      throw new ProblemError('unsupported', 'two objects that are made by the same calls differ');
    return refutation;
  }

  private casesFor(
    sequences: readonly CallSequence[],
    variables: readonly MemberVariable[],
    compares: boolean,
    random: Random,
  ): LawCase[] {
    const cases = sequences.map((calls) => caseFor(calls, variables, this.api, random));
    return compares ? cases.map((one) => withLaterCalls(one, variables, this, random)) : cases;
  }

  private sequences(count: number, longest: number, random: Random): CallSequence[] {
    const { api, evaluator } = this;
    const all = this.members.filter(({ kind }) => kind !== 'property');
    const changing = all.filter((one) => one.kind === 'setter' || this.actions.includes(one));
    // The others may change what no observer shows at once, as a cache's `get` does.
    const steps = () => (this.actions.length > 0 && random.chance(0.7) ? changing : all);
    const made: CallSequence[] = [];
    const limit = evaluator.spent + MOST_STEPS_TO_MAKE;
    for (let left = count; left > 0 && evaluator.spent < limit; left -= MADE_AT_ONCE) {
      const some = times(Math.min(left, MADE_AT_ONCE), () =>
        randomSequence(api, steps(), random, longest),
      );
      made.push(...evaluator.pruned(some));
    }
    return made;
  }

  private isRunnable(member: PublicMember, sequences: CallSequence[], random: Random): boolean {
    const variables = variablesOf(member, []);
    const cases = sequences.map((calls) => caseFor(calls, variables, this.api, random));
    try {
      const values = this.evaluator
        .valuesOf(cases, variables, [[callOn(member, variables)]])
        .flat();
      if (!values.some((one) => isMarked(one, 'promise'))) return true;
      this.api.uncalled.set(member.key, 'it is asynchronous');
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      this.api.uncalled.set(member.key, error.message);
    }
    return false;
  }
}

function isGuarded({ steps, variables }: LawStatement): boolean {
  return variables.length > 0 && steps.some((step) => typeof step !== 'string');
}
