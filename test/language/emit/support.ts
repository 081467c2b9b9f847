import { readFileSync } from 'node:fs';

export function answerOf(properties) {
  return {
    status: 'best',
    bounds: null,
    warnings: [],
    properties: properties.map((property) => ({ ...property, soundness: 'bounded' })),
  };
}

/** Answers as release 0.1 stored them, in the terms of its own translations and derived grammars. */
export const STORED = readFileSync(
  new URL('../../server/jobs/format-1/answers.jsonl', import.meta.url),
  'utf8',
)
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map(({ file, source, properties }) => ({
    file,
    input: { file, source, run: false },
    answer: answerOf(properties),
  }));
