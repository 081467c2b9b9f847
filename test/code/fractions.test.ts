import { expect, it } from 'vitest';
import { expectsFractions } from '../../code/inputs/fractions.js';
import { chooseFunction } from '../../code/program/functions.js';
import { projectOf } from './calls-support.js';

function isReal(code: string): boolean {
  const project = projectOf(`export const f = ${code};`);
  return expectsFractions(project, chooseFunction(project));
}

it.each([
  '(x: number) => Math.floor(x)',
  '(xs: number[]) => xs.map((x) => Math.round(x))',
  '(x: number) => Math.round(x) + "%"',
  '(x: number) => x * 1.2',
  '(x: number) => x.toFixed(2)',
  '(x: number) => x % 1 === 0',
  '(x: number) => { if (x % 1 !== 0) return x + 1; return x; }',
  '(a: number, t: number) => a * Math.max(0, Math.min(1, t))',
  '(p: number) => { if (p < 0 || p > 1) throw new Error(); return 1 - p; }',
])('takes fractions for %s', (code) => expect(isReal(code)).toBe(true));

it.each([
  '(a: number, b: number) => Math.floor(a / b)',
  '(n: number) => Math.floor(n ** 0.5)',
  '(n: number) => { if (n !== Math.floor(n)) throw new Error(); return n; }',
  '(n: number) => { if (n % 1 !== 0) return false; return n > 1; }',
  '<T,>(xs: T[], at: number): T => xs[Math.trunc(at)]',
  '(s: string, times: number) => s.repeat(Math.floor(times))',
  '(n: number) => n === 0 || n === 1',
  '(a: number, b: number) => a < 0 || b > 1',
  '(xs: number[]) => xs.length > 0 && xs.length <= 1',
])('takes integers for %s', (code) => expect(isReal(code)).toBe(false));
