import { describe, expect, it } from 'vitest';
import { isCode } from '../../../language/index.js';
import { reader } from '../../support/children.js';

const functionsIn = (source) => reader.asker.ask('functions', { source });

describe('code without the name of a file', () => {
  it.each([
    ['(x: number) => x + 1', 'anonymous'],
    ['(xs: number[]): number[] => xs;', 'anonymous'],
    ['// Doubles.\r\nx => 2 * x', 'anonymous'],
    ['({ a }: { a: number }) => a', 'anonymous'],
    ['(function (x) { return x; })', 'anonymous'],
    ['function (x) { return x; }', 'anonymous'],
    ['const twice = (x) => 2 * x;\nasync (x) => twice(x)', 'twice anonymous'],
    ['(name: string) => <b>{name}</b>', 'anonymous'],
    ['export const Rule = () => <hr />;', 'Rule'],
    ['export const close = <T>(x: T) => "</b>" + <string>x;', 'close'],
  ])('%j has the functions %s', async (source, names) => {
    expect(isCode({ source })).toBe(true);
    const { functions } = await functionsIn(source);
    expect(functions.map(({ name }) => name).join(' ')).toBe(names);
  });

  it.each(['(declare-var p Bool) (query (=> p p))', '(query (f x)) ; (x) => y', '(x)'])(
    '%j is a problem',
    (source) => expect(isCode({ source })).toBe(false),
  );

  it('has its faults at their places in the text as it was given', async () => {
    const source = '(x: number) => x + ;';
    const place = { file: 'problem', line: 1, column: 20, lineText: source };
    await expect(functionsIn(source)).rejects.toMatchObject({ place });
  });
});
