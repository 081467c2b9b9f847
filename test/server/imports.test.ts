import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/checkout.js';

/** What each source file of a folder imports: types, re-exports and dynamic imports too. */
function importsIn(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name));
  const importsOf = (file) =>
    [
      ...readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:from |import[ (])'(\.[^']*)\.js'/g),
    ].map(([, path]) => join(dirname(file), `${path}.ts`));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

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
  const imports = importsIn('server');
  expect(imports.get('server/http/app.ts')).toContain('server/http/api.ts');
  expect(circlesIn(imports)).toEqual([]);
});
