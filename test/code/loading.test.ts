import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseConfig } from '../../code/frontend/program/config.js';
import { locate } from '../../code/frontend/program/files.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { Project } from '../../code/frontend/program/project.js';
import { ShapeReader } from '../../code/frontend/signature/shape-reader.js';
import { signatureOf } from '../../code/frontend/signature/signature.js';
import { filesToSend } from '../../code/reader/sent-files.js';
import { loadingAssumptionsOf } from '../../code/runtime/sandbox/loading/assumptions.js';
import { startQuickJs } from '../../code/runtime/sandbox/quickjs.js';
import { Sandbox } from '../../code/runtime/sandbox/sandbox.js';
import { BUILTIN_NAMES } from '../../code/runtime/values/index.js';
import { modelOf } from './model/support.js';

const f = (value: string): string => `\nexport function f(n: number): any { return ${value} }`;
const config = (settings: object) => ({ 'tightspec.config.json': JSON.stringify(settings) });
const HEAVY = `// ${'x'.repeat(20_000)}\n`;

function projectOf(source: string, files = {}, file = 'main.ts', name = 'f'): Project {
  return new Project(locate({ file, source, files }, false), name);
}

/** Loads the function, and gives what it returns for 5, or else why it is refused. */
async function load(project: Project, name = 'f') {
  const subject = chooseFunction(project, name);
  const signature = signatureOf(subject, new ShapeReader(project, BUILTIN_NAMES), project.checker);
  try {
    const sandbox = await Sandbox.open(project, [{ subject, signature }], {
      seed: 1,
      startEngine: startQuickJs,
    });
    const reply = sandbox.send({ operation: 0, command: ['call', 30_000, 0, 0], values: [5] });
    sandbox.refuseIfOutside(reply, 0);
    const assumptions = loadingAssumptionsOf(subject, sandbox.linker.plan, project);
    return { answer: reply.values[0], assumptions, scripts: [...sandbox.scripts.made.keys()] };
  } catch (error) {
    return { answer: error.message };
  }
}

const refusal = (text: string) => expect.stringMatching(new RegExp(`cannot be run.*${text}`));

describe('what a function can do without', () => {
  it.each([
    ['env-constant-import.ts', 'dollars', 0],
    ['env-top.ts', 'clamp', 5],
    ['optional-global.ts', 'next', 6],
    ['top-await.ts', 'next', 6],
    ['jsx-automatic.tsx', 'badge', 5],
    ['vitest-in-source.ts', 'add', Number.NaN],
  ])('loads %s', async (file, name, answer) => {
    const source = readFileSync(new URL(`../faults/runtime/${file}`, import.meta.url), 'utf8');
    expect(await load(projectOf(source, {}, file, name), name)).toMatchObject({
      answer,
      assumptions: [],
    });
  });

  it.each([
    [
      'a client',
      `import { Db } from './generated'; const db = new Db(); db.connect();${f('n')}`,
      5,
    ],
    [
      'assets',
      `import './a.css'; import logo from './a.svg'; export const u = logo.src;${f('n')}`,
      5,
    ],
    ['a branch that is not taken', `const ua = navigator.userAgent;${f('n > 9 ? ua : n')}`, 5],
    ['an optional call', `const g = navigator.share;${f('n > 9 ? g?.(n) : n')}`, 5],
    ['a check of the environment', `if (!process.env.KEY) throw new Error('no key');${f('n')}`, 5],
    [
      'a table that was only read',
      `const t = { a: 1 }; const u = t.a + window.top;${f('n > 9 ? u : t.a')}`,
      1,
    ],
    [
      'the other fields of a constant',
      `const mac = window.mac; const K = Object.freeze({ mac, in: { a: mac ? 1 : 2, b: 3 + 4 } } as const);${f('K.in.b')}`,
      7,
    ],
    ['a decorator', `import { Entity } from 'orm'; @Entity() export class A {}${f('n')}`, 5],
    [
      'a file read',
      `import fs from 'node:fs'; const a = fs.readFileSync(import.meta.url);${f('n')}`,
      5,
    ],
  ])('does without %s', async (_, source, answer) => {
    expect(await load(projectOf(source))).toMatchObject({ answer });
  });

  it('keeps the other exports of a CommonJS file', async () => {
    const source = `const top = window.top; const f = (n) => n; module.exports = { top, f };`;
    expect(await load(projectOf(source, {}, 'main.js'))).toMatchObject({ answer: 5 });
  });
});

describe('what has failed or was left out', () => {
  const files = {
    'table.ts': 'export const table = { a: 1 }; export const put = (a) => { table.a = a; };',
    'fill.ts': `import { put } from './table'; export const other = put(2);`,
    'broken.ts': `import { put } from './table'; put(window.length); export const other = 0;`,
    'lost.ts': 'const a = navigator.language; export { a as lost }; export const kept = 1;',
    'barrel.ts': `export * from './lost'; export * from './gone';`,
    'outer.ts': `export * from './barrel';`,
    'node_modules/days/index.js': `${HEAVY}let first = 0; exports.start = (n) => { first = n }; exports.first = () => first;`,
    'node_modules/bad/index.js': `${HEAVY}exports.a = 1; throw new Error('no engine');`,
  };
  const beside = (file: string) =>
    `import { table } from './table'; import { other } from './${file}'; export const b = other;${f('table.a')}`;

  it.each([
    [
      `const mac = /Mac/.test(navigator.platform);${f('mac ? 1 : 2')}`,
      refusal('`navigator`.*`setup`'),
    ],
    [`const a = window.top; const b = a + 1;${f('typeof b')}`, refusal('`window`')],
    [`const K = { a: window.top, b: 1 };${f('({ ...K }).b')}`, refusal('`window`')],
    [
      `const xs = []; const K = { a: xs.push(window.top), b: xs.length };${f('K.b')}`,
      refusal('`window`'),
    ],
    [`let a = 1; setInterval(() => a++, 5);${f('a')}`, refusal('a timer that is set')],
    [`let a = 1; if (window.top) a = 2;${f('a')}`, refusal('`window`')],
    [`let a = 1; try { a = localStorage.a } catch {}${f('a')}`, refusal('`localStorage`')],
    [
      `const a = []; const add = (x) => a.push(x); const b = add(window.top);${f('a.length')}`,
      refusal('`window`'),
    ],
    [
      `class A { static n = 1; static set(n) { this.n = n } } A.set(window.top);${f('A.n')}`,
      refusal('`window`'),
    ],
    [`Math.abs = window.abs;${f('Math.abs(n)')}`, refusal('`window`')],
    [
      `const g: any = globalThis; g.a = location.href;${f('(globalThis as any).a')}`,
      refusal('`location`'),
    ],
    [`import { A } from 'gone'; const a = A;${f('a ? 1 : 2')}`, refusal('`gone`.*`alias`')],
    [
      `const key = process.env.KEY.trim();${f('key')}`,
      refusal('this statement, which throws.*`env`'),
    ],
    [
      `import { a } from 'bad';${f('a')}`,
      refusal('the package `bad`, which throws Error: no engine'),
    ],
    [`import { first, start } from 'days'; start(window.top);${f('first()')}`, refusal('`window`')],
    [`import { lost } from './outer';${f('lost')}`, refusal('`navigator`')],
    [`import { some } from './outer';${f('some')}`, refusal('`./gone`')],
    [f('import.meta.url'), refusal('`import.meta.url`')],
    [beside('broken'), refusal('`window`')],
    [beside('fill'), 2],
    [`import { kept } from './outer';${f('kept')}`, 1],
    [`import { first, start } from 'days'; start(3);${f('first()')}`, 3],
    [
      `const make = () => { let n = 0; return () => ++n }; const next = make(); const a = next();${f('next()')}`,
      2,
    ],
    [`const a = (Array.prototype.at = () => 7);${f('[n].at(0)')}`, 7],
    [`const a = (process.env.A = 3);${f('process.env.A')}`, '3'],
  ])('gives no false result: %s', async (source, answer) => {
    expect(await load(projectOf(source, files))).toMatchObject({ answer });
  });
});

describe('the forms of modules', () => {
  it('waits for each import in turn', async () => {
    const files = {
      'log.ts': 'export const log: string[] = [];',
      'a.ts': `import { log } from './log'; await null; log.push('a');`,
      'b.ts': `import { log } from './log'; import './main'; for await (const b of ['b']) log.push(b);`,
    };
    const source = `import { log } from './log'; import './a'; import './b'; log.push('c');${f('log.join()')}`;
    expect(await load(projectOf(source, files))).toMatchObject({ answer: 'a,b,c' });
  });

  it('runs JSX by the runtime that the project names', async () => {
    const files = {
      'tsconfig.json': '{ "compilerOptions": { "jsx": "preserve", "jsxImportSource": "ui" } }',
      'node_modules/ui/jsx-runtime.js': 'exports.jsx = (tag, { children }) => tag + children;',
    };
    const project = projectOf(f('<b>{n}</b>'), files, 'main.tsx');
    expect(await load(project)).toMatchObject({ answer: 'b5' });
    expect(filesToSend(project, { source: '' })).toHaveProperty(['node_modules/ui/jsx-runtime.js']);
    expect(await load(projectOf(f('<b />'), {}, 'main.tsx'))).toMatchObject({
      answer: refusal('`react/jsx-runtime`'),
    });
  });

  it.each([
    `Object.defineProperty(exports, "$", { enumerable: true, get: function () { return _$.$; } }); var _$ = require("./$");`,
    '__exportStar(require("./$"), exports);',
  ])('loads only the needed files of a barrel with %s', async (line) => {
    const names = [...'abcdef'];
    const files = Object.fromEntries([
      ['node_modules/big/package.json', '{ "sideEffects": false }'],
      [
        'node_modules/big/index.js',
        HEAVY + names.map((name) => line.replaceAll('$', name)).join('\n'),
      ],
      ...names.map((name, i) => [`node_modules/big/${name}.js`, `exports.${name} = ${i};`]),
    ]);
    const { answer, scripts } = await load(
      projectOf(`import * as big from 'big';${f('big.c')}`, files),
    );
    expect([answer, scripts.length]).toEqual([2, 2]);
  });

  it('lets a package find out where it is, and what is installed', async () => {
    const code = `let a = 0; try { require('colours') } catch (error) { a = error.code }
      exports.a = [a, process.versions.node > '1', module.require('util').types.isDate(1)].join();`;
    const project = projectOf(`import { a } from 'log';${f('a')}`, {
      'node_modules/log/index.js': code,
    });
    expect(await load(project)).toMatchObject({ answer: 'MODULE_NOT_FOUND,true,false' });
  });

  it('reads and loads only the needed files of packages', async () => {
    const names = [...'abcdefghij'];
    const barrel = names.map((name) => `export * from './${name}.js';`).join('\n');
    const files = Object.fromEntries([
      ['node_modules/big/package.json', '{ "type": "module", "sideEffects": false }'],
      ['node_modules/big/index.js', barrel],
      ['node_modules/big/index.d.ts', barrel],
      ['node_modules/other/index.js', HEAVY],
      ['node_modules/other/index.d.ts', 'export declare function make(): void;'],
      ...names.flatMap((name, i) => [
        [`node_modules/big/${name}.js`, `export const ${name} = ${i};`],
        [`node_modules/big/${name}.d.ts`, `export declare const ${name}: number;`],
      ]),
    ]);
    const source = `import { c, d } from 'big'; import { make } from 'other'; export const m = make(d);${f('c')}`;
    const project = projectOf(source, files);
    const inPackages = (paths) =>
      paths.flatMap((path) => path.split('node_modules/')[1] ?? []).sort();
    const typed = project.program.getSourceFiles().filter((file) => !project.isLibrary(file));
    expect(inPackages(typed.map(({ fileName }) => fileName))).toEqual([
      'big/c.d.ts',
      'big/index.d.ts',
    ]);
    const { answer, scripts } = await load(project);
    expect([answer, inPackages(scripts)]).toEqual([2, ['big/c.js']]);
  });
});

describe('a module that asks where it is', () => {
  const HEAD = `import { createRequire } from 'node:module'; import path from 'node:path';
    import { fileURLToPath } from 'node:url';`;
  const files = {
    'node_modules/here/package.json': '{ "type": "module" }',
    'node_modules/here/one.cjs': 'module.exports = () => 1;',
    'node_modules/here/index.js': `${HEAD} const require = createRequire(import.meta.url);
      const file = fileURLToPath(import.meta.url); export const dir = path.join(file, '..');
      const one = require('./one.cjs'); const all = { file, one }; export { all, file as name };`,
  };
  const from = (name: string) => `import { ${name} } from 'here';`;
  const refused = refusal('`import.meta.url`');
  const TABLE = `const c = { root: new URL('.', import.meta.url).href, k: 2 };`;

  it.each([
    [from('all'), 'all.one()', 1],
    [from('all'), 'typeof all.file', refused],
    [from('dir'), 'typeof dir', refused],
    [from('name'), '!name', refused],
    [TABLE, 'c.k', 2],
    [TABLE, '({ ...c }).k', refused],
    ['const a = import.meta.url, k = 2;', 'k', 2],
    ['const a = import.meta.url;', '((a) => a)(3)', 3],
    [`${HEAD} let k = 1; if (process.argv[1] === fileURLToPath(import.meta.url)) k++;`, 'k', 1],
    [`${HEAD} let k = 1; const a = path.join(import.meta.url, \`\${k++}\`);`, 'k', refused],
  ])('refuses only the calls that need the answer: %s %s', async (source, value, answer) => {
    expect(await load(projectOf(source + f(value), files))).toMatchObject({ answer });
  });
});

describe('a large package that the function does not name', () => {
  const source = `import { other } from 'big'; export const g = () => other();
    export const f = (n: number): number => Math.abs(n);`;
  const using = (code: string, inner = '') =>
    projectOf(source, {
      'node_modules/big/index.js': `${HEAVY}${code}`,
      'node_modules/big/inner.js': inner,
    });
  const UNLOADED = expect.stringMatching(/^The code runs without the imported packages/);

  it.each([
    ['Math.abs = () => 0;', ''],
    [`require('./inner');`, `Object.defineProperty(Math, 'abs', { value: () => 0 });`],
  ])('is loaded, and leaves no proof, if it has %s %s', async (code, inner) => {
    const project = using(code, inner);
    expect(() => modelOf(project, 'f')).toThrow('built-ins may be changed at main.ts:1');
    expect(await load(project)).toMatchObject({ answer: 0 });
    expect(() => modelOf(project, 'f')).toThrow('a package changes `Math.abs`');
  });

  it('leaves no proof if it looks like a patch and cannot be loaded', async () => {
    const project = using('Math.abs = window.abs;');
    await load(project);
    expect(() => modelOf(project, 'f')).toThrow('built-ins may be changed');
  });

  it('is otherwise left out, as a proof says', async () => {
    const [large, small] = [
      using('if (!Math.abs) Math.abs = () => 0;'),
      projectOf(source, { 'node_modules/big/index.js': '' }),
    ];
    expect(await load(large)).toMatchObject({ answer: 5, scripts: [expect.any(String)] });
    expect(modelOf(large, 'f').model.assumptions).toContainEqual(UNLOADED);
    await load(small);
    expect(modelOf(small, 'f').model.assumptions).not.toContainEqual(UNLOADED);
  });
});

describe('tightspec.config.json', () => {
  const files = {
    'rate.ts': 'export const RATE = 2; export const LIMITS = { most: 3 };',
    'fake.ts': 'export const RATE = 3;',
    'raise.ts': `import { LIMITS } from './rate'; LIMITS.most = 9;`,
    'browser.js': `globalThis.navigator = { language: 'cy' };`,
  };
  const rate = (from: string) => `import { RATE } from '${from}';${f('n * RATE')}`;
  const most = `import { LIMITS } from './rate';${f('n * LIMITS.most')}`;

  it.each([
    [{}, f('process.env.PATH ?? n'), 5, 'process.env is empty.'],
    [
      { env: { A: 'b' } },
      f('import.meta.env.A'),
      'b',
      'import.meta.env holds only the env of tightspec.config.json.',
    ],
    [{ alias: { pg: 'fake.ts' } }, rate('pg'), 15, 'fake.ts stands in for pg.'],
    [{ alias: { fs: 'fake.ts' } }, rate('node:fs'), 15, 'fake.ts stands in for node:fs.'],
    [{ alias: { './rate.ts': 'fake.ts' } }, rate('./rate'), 15, 'fake.ts stands in for ./rate.'],
    [
      { setup: ['browser.js'] },
      `const a = navigator.language;${f('a')}`,
      'cy',
      'The code runs after browser.js.',
    ],
    [{ setup: ['raise.ts'] }, most, 45, 'The code runs after raise.ts.'],
  ])('applies %j, also when it is sent', async (settings, source, answer, assumption) => {
    const project = projectOf(source, { ...files, ...config(settings) });
    for (const one of [project, projectOf(source, filesToSend(project, { source }))])
      expect(await load(one)).toMatchObject({ answer, assumptions: [assumption] });
  });

  it.each([
    [{ alias: { './rate': 'fake.ts' } }, rate('./rate')],
    [{ setup: ['raise.ts'] }, most],
  ])('leaves no model of other code than runs under %j', (settings, source) => {
    const typed = source.replace(': any', ': number');
    expect(modelOf(projectOf(typed, files))).toBeDefined();
    expect(() => modelOf(projectOf(typed, { ...files, ...config(settings) }))).toThrow(
      /RATE|LIMITS/,
    );
  });

  it.each([
    ['', 'unexpected end of the file', 1, 1],
    ['{\r\n  "env": {},\r\n}', 'unexpected `}`', 3, 1],
    ['{ "setup": [a] }', 'unexpected `a`', 1, 13],
    ['[]', 'must be an object', 1, 1],
    ['\uFEFF{ "exclud": [] }', 'did you mean `exclude`', 1, 3],
    ['{ "exclude": "a" }', 'must be a list', 1, 3],
    ['{ "exclude": ["a.ts#"] }', 'neither a glob', 1, 15],
    ['{ "env": { "PORT": 1 } }', '`PORT` in `env` must be a string', 1, 12],
    ['{ "alias": { "pg": "gone.ts" } }', '`gone.ts`, which is no file', 1, 20],
    ['{ "setup": ["a.css"] }', 'which is no code', 1, 13],
  ])('rejects %j', (text, message, line, column) => {
    const file = { path: '/tightspec.config.json', name: 'tightspec.config.json', text };
    expect(() => parseConfig(file, (path) => !path.includes('gone'))).toThrow(
      expect.objectContaining({
        message: expect.stringContaining(message),
        place: expect.objectContaining({ line, column }),
      }),
    );
  });
});
