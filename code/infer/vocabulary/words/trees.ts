// A recursive record is seen through two measures: the numbers in it, and its height.
import type { Handle } from '../../../frontend/model/model.js';
import { optionsOf, type RecordShape, type Shape } from '../../../frontend/signature/shape.js';
import { exactly, num, numbers, typeKey } from '../types.js';
import { type ContractTheory, type Word, word } from '../word.js';
import { accessOf } from './structure.js';

interface Step {
  readonly key: string;
  readonly isChild: boolean;
}

type Combine = (parts: readonly { readonly term: string; readonly isChild: boolean }[]) => string;

function recordsOf(shape: Shape): RecordShape[] {
  return optionsOf(shape).filter((option) => option.kind === 'record');
}

/** A node's numbers and children. Those of a binary node are in order, so a search tree's are sorted. */
function stepsOf(node: RecordShape, nodes: readonly RecordShape[]): Step[] {
  const steps = node.fields.flatMap(({ name: key, shape }) => {
    const isChild = recordsOf(shape).some((record) => nodes.includes(record));
    return isChild || shape.kind === 'number' ? [{ key, isChild }] : [];
  });
  const [left, right, more] = steps.filter(({ isChild }) => isChild);
  return right && !more ? [left, ...steps.filter(({ isChild }) => !isChild), right] : steps;
}

/** `values` and `height`, or nothing if the shape is no list or tree of records. */
export function treeWords(shape: Shape): Word[] {
  const nodes = recordsOf(shape);
  const all = nodes.flatMap((node) => stepsOf(node, nodes));
  if (!all.some(({ isChild }) => isChild)) return [];
  const steps = all.filter(({ key }, i) => all.findIndex((step) => step.key === key) === i);
  const children = steps.filter(({ isChild }) => isChild).map(({ key }) => key);
  const partOf = (node: unknown, key: string) => (node as Record<string, unknown>)[key];
  const isNode = (node: unknown) =>
    node != null && children.some((key) => Object.hasOwn(node, key));
  const values = (node: unknown, found: number[] = []): number[] => {
    for (const { key, isChild } of node == null ? [] : steps) {
      const part = partOf(node, key);
      if (isChild) values(part, found);
      else if (typeof part === 'number') found.push(part);
    }
    return found;
  };
  const height = (node: unknown): number =>
    isNode(node) ? 1 + Math.max(...children.map((key) => height(partOf(node, key)))) : 0;
  const each = steps.map(({ key, isChild }) =>
    isChild ? `...values(t${accessOf(key)})` : `...[t${accessOf(key)} ?? []].flat()`,
  );
  const below = children.map((key) => `t${accessOf(key)}`);
  const measure =
    (wanted: string, sort: string, combine: Combine) =>
    ([handle]: readonly Handle[], theory: ContractTheory) =>
      fold(handle, theory, { wanted, sort, combine, nodes });
  const own = word([exactly(shape)], numbers, values, {
    text: 'values({0})',
    js: `(function values(t) { return t == null ? [] : [${each.join(', ')}]; })({0})`,
    cost: 0.5,
    logic: measure('values', 'Integers', (parts) =>
      parts.length === 0
        ? 'no-integers'
        : parts
            .map(({ term, isChild }) => (isChild ? term : `(only ${term})`))
            .reduceRight((b, a) => `(joined ${a} ${b})`),
    ),
  });
  const depth = word([exactly(shape)], num, height, {
    text: 'height({0})',
    js: `(function height(t) { return t == null || [${below.join(', ')}].every((c) => c === undefined) ? 0 : 1 + Math.max(${below.map((c) => `height(${c})`).join(', ')}); })({0})`,
    cost: 1,
    logic: measure('height', 'Int', (parts) => {
      const heights = parts.filter(({ isChild }) => isChild).map(({ term }) => term);
      return heights.length === 0 ? '0' : `(+ 1 ${heights.reduce((a, b) => `(max ${a} ${b})`)})`;
    }),
  });
  return children.length > 1 ? [own, depth] : [own];
}

/** Defines one function for the root's sort, and one for each other sort that a child has. */
function fold(
  root: Handle,
  theory: ContractTheory,
  {
    wanted,
    sort,
    combine,
    nodes,
  }: { wanted: string; sort: string; combine: Combine; nodes: readonly RecordShape[] },
): string | undefined {
  const inner = nodes
    .flatMap((node) => node.fields.map((field) => field.shape))
    .filter((shape) => recordsOf(shape).some((record) => nodes.includes(record)));
  const shapes = [
    ...new Map([root.shape, ...inner].map((shape) => [theory.sortOf(shape), shape])).values(),
  ];
  const bodyOf = (shape: Shape, names: readonly string[]): string => {
    const it = { term: 'it', shape };
    return recordsOf(shape).reduce((otherwise, node) => {
      const whole = shape.kind === 'union' ? theory.narrow(it, node) : it;
      const parts = stepsOf(node, nodes).map(({ key, isChild }) => {
        const part = whole && theory.part(whole, key);
        const callee =
          names[
            shapes.findIndex((one) => part && theory.sortOf(one) === theory.sortOf(part.shape))
          ];
        return { term: isChild ? `(${callee} ${part?.term})` : `${part?.term}`, isChild };
      });
      return shape.kind === 'union'
        ? `(ite ${theory.is(it, node)} ${combine(parts)} ${otherwise})`
        : combine(parts);
    }, combine([]));
  };
  const [callee] = theory.define(
    `${wanted} ${typeKey(root.shape)}`,
    shapes.map(() => wanted),
    (names) => {
      const heads = shapes.map(
        (shape, i) => `(${names[i]} ((it ${theory.sortOf(shape)})) ${sort})`,
      );
      return `(define-funs-rec (${heads.join(' ')})\n  (${shapes.map((shape) => bodyOf(shape, names)).join('\n   ')}))`;
    },
  );
  return callee && `(${callee} ${root.term})`;
}
