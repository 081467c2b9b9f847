import type { ProblemInput } from '../../language/index.js';
import { headOf } from '../../language/reader/expression.js';
import { readExpressions } from '../../language/reader/read.js';
import { Source } from '../../language/reader/source.js';
import type { Result } from '../../language/result.js';

export type Solve = (input: ProblemInput) => Promise<Result>;

const FLAG = '|premises hold|';

/**
 * Whether the premises imply the conclusions, over a problem's variables and within its bounds.
 * `undefined` if that was not settled.
 *
 * The premises become the query, and the conclusions the grammar's only property, so a yes needs
 * a proof of soundness: an engine that finds nothing cannot pass. The flag keeps that property
 * from being a tautology, which a result would leave out.
 */
export async function implies(
  input: ProblemInput,
  premises: readonly string[],
  conclusions: readonly string[],
  solve: Solve,
): Promise<boolean | undefined> {
  if (conclusions.every((conclusion) => premises.includes(conclusion))) return true;
  const source = [
    ...declarationsOf(input.source),
    `(declare-var ${FLAG} Bool)`,
    ...[FLAG, ...premises].map((premise) => `(query ${premise})`),
    `(grammar ((Goal Bool)) ((Goal Bool ((and ${FLAG} ${conclusions.join(' ')})))))`,
  ].join('\n');
  const { properties, status } = await solve({ ...input, source, goal: 'consequences' });
  if (properties.length > 0) return true;
  return status === 'best' ? false : undefined;
}

function declarationsOf(text: string): string[] {
  const source = new Source('benchmark', text);
  const commands = readExpressions(source);
  return commands.flatMap((command, i) =>
    ['query', 'known', 'grammar'].includes(headOf(command) ?? '')
      ? []
      : source.text.slice(command.offset, commands[i + 1]?.offset),
  );
}
