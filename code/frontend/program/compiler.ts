import type TypeScript from 'typescript';
import { requireWithCodeCache } from '../../../solvers/compiled/script.js';

const compiler = requireWithCodeCache<typeof TypeScript>('typescript');

export const ts = compiler.exports;

/** For when the compiler has parsed, checked and transpiled something. It speeds up the next start. */
export const keepCompilerCode = compiler.keep;
