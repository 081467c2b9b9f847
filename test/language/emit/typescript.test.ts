import { expect, it } from 'vitest';
import { not, printTerm, showTypeScript } from '../../../language/index.js';
import { bothWays, samples } from '../typescript/support.js';
import { atomsOf, INPUTS } from './support.js';

it.each(INPUTS)('every atom for $file, and its negation, means the same in TypeScript', (input) => {
  const { problem, judge, example } = bothWays(input.source, input.function);
  const { signature } = problem;
  const variables = [...signature.parameters, { name: 'result', type: signature.result }];
  const values = samples({ parameters: variables }, 40);
  const examples = values.map(example);
  for (const term of atomsOf(problem).flatMap((atom) => [atom, not(atom)])) {
    const code = showTypeScript(term, problem, signature);
    const holds = new Function(...variables.map(({ name }) => name), `return ${code};`);
    expect(
      values.map((args) => holds(...args)),
      `${printTerm(term)} as ${code}`,
    ).toEqual(examples.map((one) => judge.accepts(term, one)));
  }
});
