// @quick
import { expect, it } from 'vitest';
import { LIBRARIES } from '../../language/libraries/index.js';
import { readExpressions } from '../../language/reader/read.js';
import { Source } from '../../language/reader/source.js';
import { Importer } from '../../language/smtlib/importer.js';
import { Scope } from '../../language/smtlib/scope.js';

it.each([...LIBRARIES])('each function of %s is read when it is looked up', (name, text) => {
  const importer = new Importer('problem', () => undefined);
  const scope = importer.run(new Source('problem', `(import ${name})`), '.', new Scope());
  const defined = readExpressions(new Source(name, text))
    .filter(({ items: [head] }) => head.text.startsWith('define-fun'))
    .map(({ items }) => items[1].text);
  expect(scope.functionNames()).toEqual(expect.arrayContaining(defined));
  expect(defined.filter((one) => scope.functionsNamed(one).length === 0)).toEqual([]);
});
