import { describe, expect, it } from 'vitest';
import { check, ProblemError, synthesize, UsageError } from '../../server/index.js';
import { MAX2 } from './cli/command.js';

async function all(synthesis) {
  const found = [];
  for await (const property of synthesis) found.push(property);
  return found;
}

describe('the entry module', () => {
  it('streams the properties, even to a reader that comes late', async () => {
    const steps = [];
    const synthesis = synthesize(MAX2, {
      seed: 2,
      timeout: undefined,
      onProgress: ({ step }) => steps.push(step),
    });
    const result = await synthesis.result;
    expect(result).toMatchObject({ status: 'best', exact: true, seed: 2 });
    expect(await all(synthesis)).toEqual(expect.arrayContaining(result.properties));
    expect(steps).not.toEqual([]);
  });

  it('stops when the signal aborts, or the loop is left', async () => {
    const aborted = synthesize(MAX2, { signal: AbortSignal.abort() });
    expect(await all(aborted)).toEqual([]);
    const left = synthesize(MAX2);
    for await (const _ of left) break;
    for (const { result } of [aborted, left]) expect((await result).reason).toBe('cancelled');
  });

  it('throws a fault from the loop and from the result', async () => {
    const faulty = synthesize('(query y)', { file: 'f.tight' });
    await expect(all(faulty)).rejects.toBeInstanceOf(ProblemError);
    await expect(faulty.result).rejects.toMatchObject({ code: 'name', place: { file: 'f.tight' } });
    await expect(all(synthesize(MAX2, { timeout: -1 }))).rejects.toBeInstanceOf(UsageError);
  });

  it('checks a property, with imports from `files`', async () => {
    const files = { lt: '(define-fun lt ((a Int) (b Int)) Bool (< a b))' };
    const { verdict, counterexample } = await check(`(import "lt") ${MAX2}`, '(lt x1 o)', {
      files,
    });
    expect([verdict, counterexample.o]).toEqual(['false', counterexample.x1]);
  });
});
