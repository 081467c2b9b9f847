import type { Node } from '@babel/types';
import { atomsOf, type Sexp } from '../print/sexp.js';
import { mayFail, PARTIAL_BUILT_INS, settle } from './strictness.js';
import type { FunctionDefinition, Unit } from './unit.js';

/** A command of the `.tight` format, and the code that it stands for. */
export interface Command {
  readonly sexp: Sexp;
  readonly node?: Node;
}

/** What has been translated, as commands. Everything is declared before it is used. */
export function commandsOf({ datatypes, definitions }: Unit): Command[] {
  const sorts = inOrder(datatypes.declarations, ({ constructors }) => constructors).map(
    ({ members }): Sexp => {
      const [{ name, constructors }] = members;
      if (members.length === 1) return ['declare-datatype', name, constructors];
      return [
        'declare-datatypes',
        members.map((m) => [m.name, '0']),
        members.map((m) => m.constructors),
      ];
    },
  );
  const partial = partialNames(definitions, [...PARTIAL_BUILT_INS, ...datatypes.partial]);
  const functions = inOrder(definitions, ({ body }) => body).map(
    ({ members, isRecursive }): Command => {
      const heads = members.map(({ name, parameters, sort }) => [name, parameters, sort]);
      const bodies = members.map(({ body }) => settle(body, partial));
      const { node } = members[members.length - 1];
      if (members.length > 1) return { node, sexp: ['define-funs-rec', heads, bodies] };
      return {
        node,
        sexp: [isRecursive ? 'define-fun-rec' : 'define-fun', ...heads[0], bodies[0]],
      };
    },
  );
  return [
    ...[['import', 'javascript'], ...sorts, ...datatypes.notations].map((sexp) => ({ sexp })),
    ...functions,
  ];
}

function partialNames(definitions: readonly FunctionDefinition[], given: readonly string[]) {
  const partial = new Set(given);
  for (let before = -1; partial.size > before; ) {
    before = partial.size;
    for (const { name, body } of definitions) if (mayFail(body, partial)) partial.add(name);
  }
  return partial;
}

/** Groups the items that mention each other, and puts each group after those that it mentions. */
function inOrder<Item extends { readonly name: string }>(
  items: readonly Item[],
  textOf: (item: Item) => Sexp,
) {
  const byName = new Map(items.map((item) => [item.name, item]));
  const direct = new Map(
    items.map((item) => [
      item,
      [...atomsOf(textOf(item))].flatMap((atom) => byName.get(atom) ?? []),
    ]),
  );
  const reached = new Map(
    items.map((item) => {
      const found = new Set(direct.get(item));
      for (const other of found) for (const next of direct.get(other) ?? []) found.add(next);
      return [item, found];
    }),
  );
  const reaches = (from: Item, to: Item): boolean => reached.get(from)?.has(to) === true;
  const weight = (item: Item): number => new Set(reached.get(item)).add(item).size;
  return items
    .toSorted((a, b) => weight(a) - weight(b))
    .map((item) => ({
      item,
      isRecursive: reaches(item, item),
      members: items.filter(
        (other) => other === item || (reaches(item, other) && reaches(other, item)),
      ),
    }))
    .filter(({ item, members }) => members[0] === item);
}
