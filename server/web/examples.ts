import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isCode, parseProblem } from '../../language/index.js';

export interface PageExample {
  readonly group: string;
  readonly title: string;
  /** A property to try under "Why not?". */
  readonly guess: string;
  readonly source: string;
  readonly files: Readonly<Record<string, string>>;
  readonly options: { readonly language: 'tight' | 'typescript' };
}

/** By application: a quick problem of `benchmarks/`, its title and a guess. The page opens on the first. */
const CHOSEN: Readonly<Record<string, readonly (readonly [string, string, string])[]>> = {
  'TypeScript functions': [
    ['typescript/clamp.ts', 'clamp', 'result >= 0'],
    ['typescript/index-of.ts', 'indexOf', 'result >= 0'],
    ['typescript/maximum.ts', 'maximum', 'result >= xs[0]'],
    ['typescript/abs.ts', 'abs', 'result > 0'],
  ],
  'TypeScript classes': [['classes/stack.ts', 'Stack', 's.push(x); s.size = 1']],
  Arithmetic: [
    ['smt/max2.tight', 'Maximum of two', '(< x1 o)'],
    ['smt/abs-1.tight', 'Absolute value', '(> o 0)'],
    ['smt/array-search-2.tight', 'Search in a sorted pair', '(> o 0)'],
  ],
  'Specification mining': [
    ['mining/list-reverse.tight', 'Reversing a list', '(= out l)'],
    ['mining/stack-push.tight', 'Pushing on a stack', '(= out s)'],
  ],
  'Algebraic specifications': [
    ['algebraic/hash-set-size-add.tight', 'Size of a hash set', '(= n (+ (size s) 1))'],
  ],
  Sensitivity: [
    [
      'sensitivity/hamming-cons.tight',
      'Hamming distance after cons',
      '(= (hamming out1 out2) (hamming l1 l2))',
    ],
  ],
  'Chance, threads and games': [
    ['hidden/chance-even-step-can.tight', 'Adding an even number', '(<= x out)'],
    ['hidden/threads-philosophers-can.tight', 'When philosophers deadlock', '(and deadlock left1)'],
    ['hidden/game-creeping-must.tight', 'Moves that always win', '(=> sub1 win)'],
  ],
  'Bit-vector polyhedra': [
    ['polyhedra/below-square.tight', 'y ≤ x·x', '(bvule y x)'],
    ['polyhedra/four-points.tight', 'Four points', '(bvule x y)'],
  ],
};

/** Reads each problem and its guess, so that a broken example fails the build. */
export function readExamples(benchmarks: string): PageExample[] {
  return Object.entries(CHOSEN).flatMap(([group, problems]) =>
    problems.map(([name, title, guess]) => {
      const file = join(benchmarks, name);
      const source = readFileSync(file, 'utf8');
      const language = isCode({ source, file }) ? 'typescript' : 'tight';
      const files: Record<string, string> = {};
      const read = (path: string) => {
        files[path] = readFileSync(join(dirname(file), path), 'utf8');
        return files[path];
      };
      if (language === 'tight') parseProblem({ source, language }, read).parseProperty(guess);
      return { group, title, guess, source, files, options: { language } };
    }),
  );
}
