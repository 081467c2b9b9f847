// @quick
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ProgressDisplay } from '../../../server/cli/progress.js';
import { closingLines, propertyLine } from '../../../server/summary.js';

const property = (text, fields = {}) => ({ text, soundness: 'proved', best: true, ...fields });
const [a, b] = [property('a'), property('b')];
const HEADING = ['', 'The final list, which replaces the one above:'];

function closing(streamed, properties, fields = {}) {
  const result = { status: 'best', exact: true, bounds: null, warnings: [], stats: { seconds: 1 } };
  return closingLines({ ...result, properties, ...fields }, streamed.map(propertyLine));
}

describe('the end of a run', () => {
  it.each([
    ['repeats nothing that stands', [b, a], [a, b], []],
    [
      'adds what was not streamed',
      [a],
      [a, property('c', { best: false })],
      ['c  [not best]'],
      { status: 'partial' },
    ],
    ['marks nothing in an exact answer', [a], [a, property('c', { best: false })], ['c']],
    [
      'says when there is no implicant',
      [],
      [],
      ['(nothing to add to `false`)'],
      { goal: 'implicants' },
    ],
    ['lists again when one is dropped', [a, b], [b], [...HEADING, 'b']],
    ['lists again when a mark changes', [{ ...a, soundness: 'bounded' }], [a], [...HEADING, 'a']],
    ['says when there is nothing', [], [], ['(nothing to add to `true`)']],
    ['obeys no control character', [], [property('\x1b[2J')], ['�[2J']],
  ])('%s', (_, streamed, final, expected, fields = {}) => {
    const lines = closing(streamed, final, fields);
    expect(lines.slice(0, lines.lastIndexOf(''))).toEqual(expected);
  });

  it('tells what a partial, bounded result does not claim', () => {
    const partial = { status: 'partial', reason: 'timeout', exact: null, warnings: ['Careful.'] };
    const bounded = { ...a, soundness: 'bounded' };
    expect(closing([], [bounded], { ...partial, bounds: { maxSize: 10 } })).toEqual([
      'a  [bounded]',
      '',
      'status:  partial (time ran out; stronger properties may exist)',
      'exact:   not settled',
      'bounds:  inputs up to size 10',
      'warning: Careful.',
      'time:    1.00 s',
    ]);
  });

  it('counts the marks of a function, and gives the bounds only if a line needs them', () => {
    const [proved, tested] = ['proved', 'tested'].map((soundness) => ({
      text: `result is ${soundness}`,
      typescript: 'true',
      soundness,
    }));
    const fields = { tested: [tested], exact: false, bounds: { maxSize: 5 } };
    expect(closing([], [proved], fields)).toEqual([
      'result is proved',
      'result is tested  [tested]',
      '',
      'status:  1 proved for all inputs, 1 only tested',
      'exact:   no (a different function could meet the proved properties too)',
      'time:    1.00 s',
    ]);
    expect(closing([], [{ ...proved, soundness: 'bounded' }], fields)).toContain(
      'bounds:  inputs up to size 5',
    );
  });

  it('puts what a function requires first, and does not call its contract best', () => {
    const ensured = property('result ≥ 0', { typescript: 'true' });
    const required = { text: 'x > 0', typescript: 'true', soundness: 'tested', precondition: true };
    expect(closing([], [ensured], { tested: [required], exact: null })).toEqual([
      'requires x > 0  [tested]',
      'result ≥ 0',
      '',
      'status:  1 proved for all inputs, 1 only tested',
      'exact:   not known (the contract may be incomplete)',
      'time:    1.00 s',
    ]);
  });
});

describe('progress', () => {
  function shown(stream, ms) {
    vi.useFakeTimers();
    vi.stubEnv('TERM', 'xterm');
    onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
    const writes = [];
    const display = new ProgressDisplay({ ...stream, write: (text) => writes.push(text) });
    display.update({ step: 'synthesize', calls: 3, properties: 1 });
    vi.advanceTimersByTime(ms);
    display.stop();
    vi.advanceTimersByTime(ms);
    return writes;
  }

  it('is one line on a terminal, cut to fit and erased at the end', () => {
    expect(shown({ isTTY: true, columns: 14 }, 200)).toEqual([
      '\r\x1b[K[0.1 s] synth',
      '\r\x1b[K[0.2 s] synth',
      '\r\x1b[K',
    ]);
  });

  it('is sparse elsewhere', () => {
    expect(shown({}, 20_000)).toEqual(
      [2, 6, 14].map((seconds) => `[${seconds}.0 s] synthesizing; 3 calls, 1 found\n`),
    );
  });
});
