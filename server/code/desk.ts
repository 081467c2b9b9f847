// What the process that reads code can be asked. It keeps the last function open between questions.

import { audit, type Brief } from '../../code/analysis/audit.js';
import type { Assignment, Entry, Witness } from '../../code/analysis/draft.js';
import { Drafter } from '../../code/analysis/drafter.js';
import { Inquiry } from '../../code/analysis/inquiry.js';
import { missingInstances } from '../../code/analysis/instances.js';
import { afterRequires } from '../../code/analysis/requires.js';
import { restated } from '../../code/analysis/restate.js';
import { Study } from '../../code/analysis/study.js';
import { emitFastCheck } from '../../code/emit/fast-check.js';
import { translateLibrary } from '../../code/frontend/model/index.js';
import { locate } from '../../code/frontend/program/files.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { choicesIn, outlineOf } from '../../code/frontend/program/outline.js';
import { Project } from '../../code/frontend/program/project.js';
import { keepEngineCode } from '../../code/runtime/sandbox/instance.js';
import {
  type EmitForm,
  emit,
  ProblemError,
  type ProblemInput,
  type Translation,
} from '../../language/index.js';
import type { Bounds, Result } from '../result.js';
import { locationOf, parcelOf } from './parcel.js';

const IMPORTED =
  'Imported code is not run. Its numbers are integers, and none that it computes is beyond ±2^53.';

let open: { readonly key: string; readonly drafter: Drafter } | undefined;

function projectOf(input: ProblemInput): Project {
  if (input.goal && (input.goal === 'implicants') !== (input.when !== undefined)) {
    const message = 'of code, `when` asks for the implicants, as in `result === null` or `throws`';
    throw new ProblemError('unsupported', message);
  }
  return new Project(locationOf(input));
}

/** A new job starts afresh, so that its answer does not depend on the jobs before it. */
async function drafterFor(assignment: Assignment, isNew = false): Promise<Drafter> {
  const { input, seed, isBrief = false, fractional } = assignment;
  const key = JSON.stringify([input, seed, isBrief, fractional]);
  if (open?.key === key && !isNew) return open.drafter;
  open?.drafter.study.close();
  open = undefined;
  const project = projectOf(assignment.input);
  const study = await Study.open(
    project,
    chooseFunction(project, assignment.input.function),
    assignment,
  );
  open = { key, drafter: new Drafter(study, assignment) };
  return open.drafter;
}

export const DESK = {
  /** Does nothing, but to be asked loads the compiler. */
  load: (): null => null,

  /** Finds the faults that show without running anything. */
  async admit(assignment: Assignment): Promise<void> {
    const { input } = assignment;
    if (input.run === false) await drafterFor(assignment);
    else chooseFunction(projectOf(input), input.function);
  },

  /** The files that the code needs, by their paths from its folder. */
  gather(input: ProblemInput): Record<string, string> {
    return parcelOf(projectOf(input), input);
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

  /** A job's first draft is hasty: its longest attacks run beside the proofs, in `besiege`. */
  async propose(assignment: Assignment, isNew: boolean) {
    const draft = await (await drafterFor(assignment, isNew)).propose(isNew);
    keepEngineCode();
    return draft;
  },

  async besiege(assignment: Assignment) {
    return (await drafterFor(assignment)).besiege();
  },

  async inquire(assignment: Assignment, isNew: boolean) {
    return new Inquiry(await drafterFor(assignment, isNew), assignment.input.when).answer();
  },

  async spares(assignment: Assignment) {
    return (await drafterFor(assignment)).spares();
  },

  async outdated(assignment: Assignment) {
    return (await drafterFor(assignment)).outdated();
  },

  async examine(assignment: Assignment, property: string) {
    const drafter = await drafterFor(assignment, true);
    const { when } = assignment.input;
    const parameters = drafter.study.scope.inputs.map(({ name }) => name);
    return when === undefined
      ? drafter.draftOf([drafter.examine(afterRequires(property, parameters) ?? property)])
      : new Inquiry(drafter, when).examine(property);
  },

  functions(input: ProblemInput) {
    return choicesIn(projectOf(input));
  },

  /** The functions that a file on the disk exports. */
  outline(input: ProblemInput, expected: readonly string[]) {
    return outlineOf(locate(input, true), expected);
  },

  async audit(assignment: Assignment, brief: Brief) {
    const rulings = audit(await drafterFor(assignment, !brief.isReadBack), brief);
    keepEngineCode();
    return rulings;
  },

  async confirm(assignment: Assignment, texts: readonly string[], examples: readonly unknown[]) {
    return (await drafterFor(assignment)).confirm(texts, examples);
  },

  async validate(assignment: Assignment, witnesses: readonly Witness[]) {
    return (await drafterFor(assignment)).validate(witnesses);
  },

  async missingInstances(assignment: Assignment, entries: readonly Entry[], bounds: Bounds) {
    const { formal, specimen } = (await drafterFor(assignment)).study;
    return formal
      ? missingInstances(entries, bounds, specimen.executions, formal)
      : entries.map(() => 'false');
  },

  /** Only `tight` can do without an answer. */
  async emit(assignment: Assignment, form: EmitForm, answer: Result | null): Promise<string> {
    if (assignment.input.when !== undefined)
      throw new ProblemError('unsupported', 'an answer to `when` has no other form');
    const drafter = await drafterFor(assignment);
    const { study } = drafter;
    const { formal, obstacle, assumptions, subject } = study;
    if (form === 'fast-check') return emitFastCheck(study, answer as Result, assignment.input);
    if (!formal) {
      const { text, file, line, column } = obstacle ?? {};
      throw new ProblemError(
        'unsupported',
        `the form ${form} needs a translation, but ${text} (${file}:${line}:${column})`,
      );
    }
    const stated = answer && restated(answer, formal.phrasebook, study.scope);
    if (stated && form !== 'tight')
      return emit(form, { source: formal.problemWith([]) }, { ...stated, name: subject.name });
    const entries = stated
      ? [...stated.properties, ...(stated.tested ?? [])]
      : (await drafter.propose()).entries;
    const comments = assumptions.map((sentence) => `; ${sentence.replace(/\p{Cc}/gu, ' ')}\n`);
    return comments.join('') + formal.problemWith(entries.flatMap(({ smtlib }) => smtlib ?? []));
  },
};
