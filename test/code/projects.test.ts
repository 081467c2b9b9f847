import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { encode } from '../../code/analysis/model/encoding.js';
import { locate } from '../../code/frontend/program/files.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { outlineOf } from '../../code/frontend/program/outline.js';
import { Project } from '../../code/frontend/program/project.js';
import { filesToSend, locationOf } from '../../code/reader/sent-files.js';
import { filesUsedBy } from '../../code/reader/used-files.js';
import { Runner } from '../../code/runtime/calls/runner.js';
import { showValue } from '../../language/index.js';
import { Cache } from '../../server/project/cache.js';
import { projectOf, resultOf } from './calls-support.js';
import { modelOf } from './model/support.js';

/** What the sandbox and the model give for one argument. */
async function answersOf(project: Project, argument: number) {
  const runner = await Runner.open(project, chooseFunction(project), { seed: 1, isBrief: true });
  onTestFinished(() => runner.close());
  try {
    const { model, problem, judge } = modelOf(project);
    const value = judge.evaluate(problem.queries[0].args[1], [encode(model, problem, 0, argument)]);
    return [resultOf(runner, argument), Number(showValue(value))];
  } catch (error) {
    return [resultOf(runner, argument), error.message];
  }
}

const expected = (result, refusal?) => [
  result,
  refusal ? expect.stringContaining(refusal) : result,
];

describe('projects on the disk', () => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'projects-')));
  const inputAt = (path) => {
    const file = join(root, path);
    return { file, source: readFileSync(file, 'utf8'), onDisk: true };
  };
  beforeAll(() => {
    cpSync(join(import.meta.dirname, '../faults/projects'), root, { recursive: true });
    for (const [link, target] of [
      ['monorepo-paths/app/node_modules/lib', 'monorepo-paths/lib'],
      ['unbuilt-workspace/packages/app/node_modules/@w/lib', 'unbuilt-workspace/packages/lib'],
    ]) {
      mkdirSync(dirname(join(root, link)), { recursive: true });
      symlinkSync(join(root, target), join(root, link), 'junction');
    }
  });
  afterAll(() => rmSync(root, { recursive: true }));

  it.each([
    ['ambient/limit.ts', 101, 5],
    ['conditions/cap.js', 50, 50],
    ['decorators/method.ts', -1, 0, 'may be replaced'],
    ['decorators/property.ts', 1, 2, 'may be changed'],
    ['fields/fields.ts', 5, 5, 'extends another'],
    ['fields/parameter.ts', 5, 10],
    ['imports/src/slash.ts', 5, 11],
    ['interop/interop.mjs', 1, 8],
    ['monorepo-paths/app/src/page.ts', 50, 50],
    ['outdir/src/odd.ts', 5, 11],
    ['references/src/odd.ts', 5, 11],
    ['unbuilt-workspace/packages/app/unbuilt.ts', 5, 11],
  ])('%s gives for %i the result %i, also when it is sent', async (path, arg, result, why?) => {
    const input = inputAt(path);
    const files = filesToSend(new Project(locationOf(input)), input);
    for (const one of [input, { source: input.source, files }])
      expect(await answersOf(new Project(locationOf(one)), arg)).toEqual(expected(result, why));
  });

  it.each([
    ['ambient/limit.ts', ['ambient', 'ambient/globals.d.ts']],
    ['references/src/odd.ts', ['references/tsconfig.app.json', 'references/package.json']],
    ['monorepo-paths/app/src/page.ts', ['monorepo-paths/lib/tsconfig.json']],
  ])('the outline of %s depends on %s', (path, others) => {
    const { reads } = outlineOf(locate(inputAt(path), true), [], filesUsedBy);
    expect(reads).toEqual(expect.arrayContaining(others.map((other) => join(root, other))));
  });

  it('forgets what it has cached of a file when a declaration file appears', () => {
    const file = 'ambient/limit.ts';
    const open = () => new Cache({ root, name: 'tightspec.snap' }, true);
    const cache = open();
    cache.add(file, outlineOf(locate(inputAt(file), true), [], filesUsedBy));
    cache.save();
    expect(open().exportsOf(file)).toHaveLength(1);
    writeFileSync(join(root, 'ambient/more.d.ts'), '');
    expect(open().exportsOf(file)).toBeUndefined();
  });
});

describe('which code runs', () => {
  const config = (compilerOptions, more = {}) => JSON.stringify({ compilerOptions, ...more });
  const importing = (from) =>
    `import { K } from '${from}';\n/** @param {number} n */\nexport const f = (n) => n + K;`;
  const [ONE, TWO] = [1, 2].map((value) => `export const K = ${value};`);
  const dual = {
    'package.json': '{ "imports": { "#k": { "import": "./one.js", "require": "./two.js" } } }',
    'one.js': ONE,
    'two.js': TWO,
  };
  const typed = (from) => importing(from).replace('(n)', '(n: number)');

  it.each([
    ['JavaScript beside TypeScript', 'f.mjs', importing('./k.js'), { 'k.js': ONE, 'k.ts': TWO }, 1],
    ['TypeScript beside its output', 'f.ts', typed('./k.js'), { 'k.js': ONE, 'k.ts': TWO }, 2],
    ['the condition import', 'f.mts', typed('#k'), dual, 1],
    ['require', 'f.ts', typed('#k'), { ...dual, 'tsconfig.json': config({ module: 'node16' }) }, 2],
    [
      'a condition that leads to TypeScript',
      'f.mjs',
      importing('#k'),
      {
        'package.json': '{ "imports": { "#k": { "node": "./one.ts", "default": "./two.js" } } }',
        'one.ts': ONE,
        'two.js': TWO,
      },
      1,
    ],
    [
      'an export that is replaced',
      'f.cjs',
      '/** @param {number} n */ function f(n) { return 1; } exports.f = f; exports.f = () => 2;',
      {},
      2,
      'may be replaced',
    ],
    ...['Math.abs', 'Array.prototype.at'].map((name) => [
      `a package that patches ${name}`,
      'f.ts',
      "import { k } from 'p'; k; export const f = (n: number) => Math.abs(n) + ([0].at(n) ?? 0);",
      { 'node_modules/p/index.js': `${name} = () => 2; exports.k = 0;` },
      2,
      `a package changes \`${name}\``,
    ]),
    [
      'a stale build',
      'f.ts',
      typed('./dist/k.js'),
      { 'k.ts': ONE, 'dist/k.js': TWO, 'tsconfig.json': config({ outDir: 'dist' }) },
      1,
    ],
    [
      'types from other code',
      'f.ts',
      typed('#k'),
      {
        'package.json': '{ "imports": { "#k": { "types": "./one.ts", "default": "./two.js" } } }',
        'one.ts': ONE,
        'two.js': TWO,
      },
      2,
      'another file than its code',
    ],
    [
      'an inherited path',
      'f.ts',
      typed('@k'),
      {
        'tsconfig.json': config({}, { extends: './base/tsconfig.json' }),
        'base/tsconfig.json': config({ paths: { '@k': ['./k.ts'] } }),
        'base/k.ts': ONE,
        'k.ts': TWO,
      },
      1,
    ],
  ])('%s', async (_, file, source, files, result, why?) => {
    expect(await answersOf(projectOf(source, { file, files }), 0)).toEqual(expected(result, why));
  });

  // The ones are for a field that sees the parameter property, the tens for one that is left as it is.
  const FIELDS = `class Box {
      copy: number = this.read() ?? 0; unset?: number;
      constructor(public n: number) {}
      read(): number | undefined { this.unset = 10; return this.n; }
    }
    export const f = (n: number): number => new Box(n).copy + (new Box(n).unset ?? 0);`;

  it.each([
    [{ target: 'es2022' }, 0],
    [{ module: 'nodenext' }, 0],
    [{ target: 'es2020' }, 11],
    [{ target: 'es2020', useDefineForClassFields: true }, 1],
    [{ target: 'esnext', useDefineForClassFields: false }, 11],
  ])('class fields under %j', async (options, result) => {
    const files = { 'tsconfig.json': config(options) };
    expect(await answersOf(projectOf(FIELDS, { files }), 1)).toEqual(expected(result));
  });

  it('does not translate class fields whose settings are missing', () => {
    const files = { 'tsconfig.json': config({}, { extends: '@company/tsconfig' }) };
    expect(() => modelOf(projectOf(FIELDS, { files }))).toThrow('cannot be read');
  });

  it('reads no file of a project that the code does not need', () => {
    const files = { 'tsconfig.json': '{}', 'other.ts': ONE, 'other.d.ts': 'type Other = 1;' };
    const { sources } = projectOf('export const f = (n: Missing) => n;', { files });
    expect([...sources.texts.keys()].join()).not.toContain('other');
  });
});
