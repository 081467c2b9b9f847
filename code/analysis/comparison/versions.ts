import type { Comparison } from '../../../language/comparison.js';
import { formatProblemError, ProblemError, type ProblemInput } from '../../../language/index.js';
import { chooseFunction, functionNamed, type Subject } from '../../frontend/program/functions.js';
import { sequencesOf } from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';
import { givenFault } from '../../runtime/calls/precondition.js';
import { filesWith } from '../../runtime/seeds/sent.js';
import { Analysis } from '../analysis.js';
import type { OperationSpec } from '../proposal.js';
import { Version } from './version.js';

type Heading = Pick<Comparison, 'file' | 'line' | 'function'>;

const OLD = 'in the old version, ';

/** The old and the new version of one function, each in a sandbox of its own. */
export class Versions {
  private constructor(
    readonly before: Version,
    readonly after: Version,
    readonly heading: Heading,
  ) {}

  /** Gives the verdict at once if a version lacks the function, or cannot be run. */
  static async open(
    operation: OperationSpec,
    projectOf: (input: ProblemInput, focus?: string) => Project,
  ): Promise<Versions | Comparison> {
    const { against, ...input } = operation.input;
    const project = projectOf(input, input.function);
    const name = input.function ?? chooseFunction(project).name;
    const oldInput = { ...input, files: {}, absent: [], function: name, ...against };
    const oldProject = inOldVersion(() => projectOf(oldInput, oldInput.function));
    const versionsBy = (find: typeof functionNamed) => {
      const own = find(project, name);
      const old =
        find(oldProject, oldInput.function) ??
        (own?.exportedAs === undefined ? undefined : find(oldProject, own.exportedAs));
      return { own, old };
    };
    const [classes, functions] = [sequencesOf, functionNamed].map(versionsBy);
    // A factory is compared as a class if it is one in both versions.
    const isClass = classes.own && classes.old;
    const own = isClass ? classes.own : (functions.own ?? classes.own);
    const old = isClass ? classes.old : (functions.old ?? classes.old);
    if (old && !own) return { ...headingOf(oldProject, old), verdict: 'gone' };
    const subject = own ?? chooseFunction(project, name);
    const heading = headingOf(project, subject);
    if (!old) return { ...heading, verdict: 'new' };
    if (!old.member !== !subject.member)
      return { ...heading, verdict: 'unchecked', reason: 'only one version of it is a class' };
    if (input.run === false)
      return { ...heading, verdict: 'unchecked', reason: 'to compare versions, they must be run' };
    if (isClass && input.given !== undefined)
      throw givenFault(
        '`given` does not go with a class, but with one of its methods',
        input.given,
      );
    let after: Version | undefined;
    try {
      after = new Version(
        await Analysis.open(project, subject, { ...operation, input, side: 'after' }),
      );
      // The project's tests are run once, and their calls serve both versions.
      const { recorded } = after.runner;
      const files = { ...oldInput.files, ...filesWith(recorded) };
      // It speaks of the new parameters, and each compared call is held against it there.
      const given = parametersOf(old) === parametersOf(subject) ? input.given : undefined;
      const seeded = { ...oldInput, files, given, projectCalls: recorded.length > 0 };
      const before = await Analysis.open(oldProject, old, {
        ...operation,
        input: seeded,
        isBrief: true,
        side: 'before',
      });
      return new Versions(new Version(before), after, heading);
    } catch (error) {
      return { ...heading, ...uncheckedBy(error, after ? OLD : '') };
    }
  }
}

/** Throws the error again, unless it is a refusal to run the code. */
export function uncheckedBy(error: unknown, prefix = '') {
  if (!(error instanceof ProblemError) || error.place?.file === 'given') throw error;
  return {
    verdict: 'unchecked',
    reason: prefix + formatProblemError(error).split('\n')[0],
  } as const;
}

function inOldVersion<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    throw new ProblemError(error.code, OLD + error.message, error.place);
  }
}

function parametersOf({ signatures, implementation }: Subject): string {
  return `${implementation?.parameters.map(({ name }) => name.getText()) ?? signatures[0].parameters.map(({ name }) => name)}`;
}

function headingOf(project: Project, { name, declaration }: Subject): Heading {
  const { file, line } = project.placeOf(declaration);
  return { file, line, function: name };
}
