// @quick
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/checkout.js';
import { testsTagged } from './support/tags.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => posix.join(folder, ...name.split(sep)));

const FOLDERS = JSON.parse(read('tsconfig.json')).include;
const SOURCES = FOLDERS.filter((folder) => folder !== 'benchmarks').flatMap(filesIn);

/** What each file imports: types, re-exports and dynamic imports too. */
const IMPORTS = new Map(
  [...FOLDERS, 'test']
    .flatMap(filesIn)
    .map((file) => [
      file,
      [...read(file).matchAll(/(?:from |import[ (])'(\.[^']*)\.js'/g)].map(([, path]) =>
        posix.join(file, '..', `${path}.ts`),
      ),
    ]),
);

function circlesIn(imports) {
  const circles = [];
  const finished = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!finished.has(file)) {
      for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
      finished.add(file);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

it('finds a circle where there is one', () => {
  const imports = new Map(Object.entries({ a: ['b'], b: ['c', 'd'], c: ['b'] }));
  expect(circlesIn(imports)).toEqual(['b → c → b']);
});

it('has no circle of imports in server/', () => {
  const imports = new Map([...IMPORTS].filter(([file]) => file.startsWith('server/')));
  expect(imports.get('server/http/app.ts')).toContain('server/http/api.ts');
  expect(circlesIn(imports)).toEqual([]);
});

it('reaches every source folder, and each folder directly in one, from the quick tests', () => {
  const reached = new Set(testsTagged('quick'));
  for (const file of reached) for (const next of IMPORTS.get(file) ?? []) reached.add(next);
  const folders = SOURCES.map((file) => posix.dirname(file).split('/', 2).join('/'));
  const missed = [...new Set([...FOLDERS, ...folders, 'test/docker'])].filter(
    (folder) => ![...reached].some((file) => file.startsWith(`${folder}/`)),
  );
  expect(missed).toEqual([]);
});

/** From the lowest. A file imports only from its own layer and those before it. */
const LAYERS = ['language', 'search', 'sygus-templates', 'solvers', 'code', 'server'];
const layerOf = (file) => LAYERS.indexOf(file.split('/')[0]);

const importsWhere = (isWrong) =>
  SOURCES.flatMap((file) =>
    IMPORTS.get(file)
      .filter((imported) => isWrong(file, imported))
      .map((imported) => `${file} → ${imported}`),
  );

it('has no import that runs upward', () => {
  expect(SOURCES.filter((file) => layerOf(file) < 0)).toEqual([]);
  const isUpward = (file, imported) => layerOf(imported) < 0 || layerOf(imported) > layerOf(file);
  expect(importsWhere(isUpward)).toEqual([]);
});

it('has a proof kernel that imports no tactic or conjecture', () => {
  const isKernel = (file) => file.startsWith('solvers/proof/kernel/');
  const isUntrusted = (file) => /^solvers\/proof\/(tactics|conjectures)\//.test(file);
  expect([SOURCES.some(isKernel), SOURCES.some(isUntrusted)]).toEqual([true, true]);
  expect(importsWhere((file, imported) => isKernel(file) && isUntrusted(imported))).toEqual([]);
});

it('replays a certificate with the reader, the encodings and the kernel, and none of the search', () => {
  const reached = new Set(['solvers/certificate/replay.ts']);
  // The kernel names the type of the bundled z3, and how to ask it.
  const isZ3 = (file) => file.startsWith('solvers/checker/z3');
  for (const file of reached)
    for (const next of IMPORTS.get(file)) if (!isZ3(next)) reached.add(next);
  const SEARCH =
    /^(search|code|server)\/|^solvers\/(checker|grammar|certificate\/writer|proof\/(?!kernel))/;
  expect(reached).toContain('solvers/proof/kernel/kernel.ts');
  expect([...reached].filter((file) => SEARCH.test(file))).toEqual([]);
});

it('declares each exported type name once', () => {
  const TYPE = /^export (?:type|interface|(?:abstract )?class|enum) (\w+)/gm;
  const files = new Map();
  for (const file of SOURCES)
    for (const [, name] of read(file).matchAll(TYPE))
      files.set(name, [...(files.get(name) ?? []), file]);
  expect([...files].filter(([, declaring]) => declaring.length > 1)).toEqual([]);
});
