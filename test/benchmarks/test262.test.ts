import { describe, expect, it } from 'vitest';
import { compare, compareAll } from '../../benchmarks/test262/compare.js';
import { codeOf } from '../../benchmarks/test262/select.js';
import { wrap } from '../../benchmarks/test262/wrap.js';
import { modelOf, projectOf } from '../code/model/support.js';

describe('the Test262 benchmark', () => {
  it('gives each test its verdict, and keeps a fault to its own test', () => {
    const [passes, fails] = [true, false].map((isPassed) => ({ kind: 'agrees', isPassed }));
    const cases = [
      ['assert.sameValue(NaN, NaN, Symbol()); assert.notSameValue(1, "1"); assert(true);', passes],
      ['assert.compareArray([1, 2].reverse(), [2, 1]); assert(!compareArray([1], []));', passes],
      [
        'assert.throws(TypeError, () => null.a); assert.throws(RangeError, () => Array(-1));',
        passes,
      ],
      ['assert.throws(TypeError, () => [].a0 = 1 +);', { kind: 'refused' }],
      ['assert.throws(TypeError, () => null.a); assert.throws(TypeError, () => 1);', fails],
      ['if (1 + 1 !== 3) throw new Test262Error("no");', fails],
      ['Math.abs = () => 1;', { kind: 'refused' }],
      ['assert.sameValue(1 / 0, Infinity);', { kind: 'unmodelled' }],
      ['assert(Array(2 ** 31).fill(0).includes(0));', { kind: 'too long to evaluate' }],
      ['assert(new WeakSet());', { kind: 'refused', reason: '`new WeakSet` is not translated' }],
    ];
    expect(compareAll(cases.map(([code]) => wrap(code)))).toMatchObject(
      cases.map(([, verdict]) => verdict),
    );
  });

  it.each([
    ['assert(true);', 'assert(false);', 'step 0 returns true, but the model throws'],
    [
      'assert.throws(Error, () => null.a);',
      'assert.throws(Error, () => 1);',
      'step 1 throws, but the model returns false',
    ],
  ])('reports a model of other code than %s', (real, modelled, reason) => {
    const source = `export const f = ${wrap(modelled).text.replace('$step', '$step: number')};`;
    const { model } = modelOf(projectOf(source), 'f', [], true);
    expect(compare(wrap(real), model)).toEqual({ kind: 'disagrees', reason });
  });

  it.each([
    ['includes: [compareArray.js]', 'f();', true],
    ['includes: [propertyHelper.js]', 'f();', false],
    ['negative:\n  phase: parse', 'f();', false],
    ['flags: [generated, noStrict]', 'f();', false],
    ['flags: [onlyStrict]', 'Symbol.iterator;', false],
    ['flags: [generated]', 'with (a) {}', false],
  ])('with the metadata %j, tries %j: %s', (metadata, code, isTried) => {
    expect(codeOf(`/*---\n${metadata}\n---*/${code}`)).toBe(isTried ? code : undefined);
  });
});
