import { Interruption } from '../../code/reader/process.js';
import type { ProblemInput } from '../../language/index.js';
import type { Finding, Result, Strength } from '../../language/result.js';
import { unknown } from '../../solvers/solver.js';
import { solve } from '../solve.js';
import { inOrder } from '../summary.js';
import { inputFor, type ProjectContext } from './context.js';
import { emptySection, isWeaker, type Line, type Section } from './format/snapshot.js';
import type { ProjectFunction } from './inventory.js';
import { recheckLaws, withExamples } from './laws.js';
import { isUpheld } from './outcomes.js';
import { recheck } from './recheck.js';

/** Finds one function's contract, here or on a service. */
export type Search = (input: ProblemInput) => Promise<Result>;

export interface Discovery {
  readonly section: Section;
  readonly findings: readonly Finding[];
  readonly strength?: Strength;
}

export function localSearch({
  workers,
  settings: { seed },
  timeoutSeconds,
}: ProjectContext): Search {
  return (input) =>
    workers.use(({ reader, checker }) =>
      solve(input, {
        reader,
        checker,
        seed,
        timeoutSeconds,
        signal: workers.signal,
        withoutMethods: true,
      }),
    );
}

/**
 * A function's section, as if none had been stored. Its lines are tried with fractions in the
 * positions that are `inherited`, if any are. Rejects as `failureOf` expects.
 */
export async function discover(
  context: ProjectContext,
  target: ProjectFunction,
  search: Search,
  inherited?: readonly number[],
): Promise<Discovery> {
  const { numbers } = context.settings;
  const directives = (target.section?.directives ?? []).map((one) => ({ ...one, isNew: false }));
  const empty = { ...emptySection(target), directives };
  const input = { ...inputFor(context, target), numbers };
  const result = await search(input);
  requireWhole(result);
  if (target.subject)
    return lawsIn(await withExamples(result, input, context), empty, context, target);
  const found: Pick<Line, 'kind' | 'text' | 'mark' | 'isPrecondition'>[] = [
    ...inOrder(result).map(({ text, soundness, precondition }) => ({
      kind: 'ensures' as const,
      text,
      mark: soundness,
      isPrecondition: precondition,
    })),
    ...(result.throws ?? []).map(({ text }) => ({
      kind: 'throws' as const,
      text: text === 'true' ? '' : text,
    })),
  ].filter(({ text }) => !/[\r\n]/.test(text));
  // A line that is not read back and passed as `verify` does it would fail a build for nothing.
  const statements = found.map(({ kind, text }) => ({ kind, text, wantsProof: false }));
  const { caught = 0, mutants = 0 } = result.strength ?? {};
  const examples = caught < mutants && !input.vocabulary && context.config?.wantsExamples !== false;
  const checked = await recheck(
    context,
    target,
    {
      name: target.name,
      statements,
      wants: { returning: true, examples },
      isReadBack: true,
      alsoFractional: inherited,
    },
    { numbers },
  );
  const { outcomes, parameters, fractional, alsoFractional, returning } = checked;
  const upheld = found.flatMap((line, i) => {
    const { holdsOnFractions, errors } = outcomes[i];
    return isUpheld(outcomes[i]) ? [{ ...line, holdsOnFractions, errors }] : [];
  });
  const exampleLines = (checked.examples ?? [])
    .filter((text) => !found.some((line) => line.text === text))
    .map((text) => ({ kind: 'ensures', text, mark: 'tested' }) as const);
  const kept = [
    ...upheld.filter(({ kind }) => kind === 'ensures'),
    ...exampleLines,
    ...upheld.filter(({ kind }) => kind !== 'ensures'),
    ...(returning ? [returning] : []),
  ];
  const lines = kept.map((line) => ({ ...line, isOwn: false, comments: [] }));
  const skipped =
    lines.length > 0 ? undefined : ['no property was found', ...result.warnings].join('. ');
  const section = { ...empty, parameters, fractional, alsoFractional };
  return {
    section: { ...section, lines, skipped },
    findings: result.findings ?? [],
    strength: result.strength,
  };
}

async function lawsIn(
  result: Result,
  empty: Section,
  context: ProjectContext,
  target: ProjectFunction,
): Promise<Discovery> {
  const found = [...(result.invariants ?? []), ...(result.laws ?? [])].map(
    ({ text, soundness }): Line => ({
      kind: 'ensures',
      text,
      mark: soundness,
      isOwn: false,
      comments: [],
    }),
  );
  // A file's laws have just been checked as `verify` does it, and a class's have not.
  const checked =
    empty.subject === 'class' && found.length > 0 && (await recheckLaws(context, target, found));
  const lines = found.flatMap((line, i) => {
    const outcome = checked ? checked.outcomes[i] : undefined;
    if (!outcome) return line;
    return isUpheld(outcome)
      ? { ...line, mark: isWeaker(outcome.mark, line.mark) ? outcome.mark : line.mark }
      : [];
  });
  const skipped =
    lines.length === 0 && empty.subject === 'class' ? 'no invariant or law was found' : undefined;
  return { section: { ...empty, lines, skipped }, findings: result.findings ?? [] };
}

/** What a clock or a crash has cut short would differ from run to run. */
function requireWhole({ status, reason, warnings, laws, class: owner }: Result): void {
  if (status !== 'partial') return;
  if (reason === 'timeout' || reason === 'cancelled')
    throw new Interruption(unknown(reason, 'cancelled'));
  const [, cause] = /^The search stopped: (.*)\.$/m.exec(warnings.join('\n')) ?? [];
  if (cause) throw new Interruption(unknown(cause));
  if (laws && !owner) throw new Interruption(unknown('the search for laws was cut short'));
}
