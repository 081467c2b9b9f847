import { conditionsIn } from '../../infer/guards/implicants.js';
import { Hints } from '../../infer/hints.js';
import type { SourceHints } from '../../infer/oracle.js';
import type { Expression } from '../../infer/vocabulary/expression.js';
import type { ContractScope } from '../../infer/vocabulary/scope.js';

const ELEMENT = 'element$';
const ORDER = / [<>]=? /;

/**
 * What may tell when two versions differ: the tests of either, and the edge of each, which is what
 * a change most often moves. A test in a loop is taken to be about the elements of a list.
 */
export function conditionsFrom(
  sources: readonly SourceHints[],
  scope: ContractScope,
): Expression[] {
  const written = [...new Set(sources.flatMap(({ texts }) => texts))];
  const edges = written
    .filter((text) => ORDER.test(text))
    .map((one) => one.replace(ORDER, ' === '));
  const isLooping = (text: string) => text.includes('$1');
  const onElement = (texts: readonly string[]) =>
    texts.filter(isLooping).map((text) => text.replaceAll('$1', () => ELEMENT));
  const lists = scope.inputs.filter(({ shape }) => shape.kind === 'array');
  const over = (method: string, tests: readonly string[]) =>
    lists.flatMap(({ name }) => tests.map((test) => `${name}.${method}(${ELEMENT} => ${test})`));
  const signs = ['<', '>', '==='].map((order) => `${ELEMENT} ${order} 0`);
  const groups = [
    written,
    edges,
    over('some', [...onElement([...edges, ...written]), ...signs]),
    over('every', [...onElement(written), ...signs]),
  ];
  return conditionsIn(groups.flatMap((texts) => new Hints(scope, { texts, constants: [] }).terms));
}
