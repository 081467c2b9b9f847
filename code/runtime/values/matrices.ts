import { times } from '../../../search/lists.js';
import type { Shape } from '../../frontend/signature/shape.js';
import type { Draw } from './draw.js';
import { makeElement } from './number.js';

type Make = (shape: Shape) => unknown;

/** A list of lists that is a matrix or a graph, as chance alone would seldom make it. */
export function makeMatrix(draw: Draw, row: Shape, make: Make): unknown[] | undefined {
  const { random, scale, lengths } = draw;
  const side = (): number =>
    lengths.length > 0 && random.chance(0.6)
      ? Math.min(random.pick(lengths), 9)
      : random.between(1, Math.round(2 + 3.5 * scale));
  const size = side();
  const vertex = (): number => random.between(0, size - 1);
  if (isEdge(row)) {
    if (random.chance(0.5)) return undefined;
    lengths.push(size);
    return times(draw.length(), () => withVertices(row, [vertex(), vertex()], make));
  }
  if (row.kind !== 'array' || random.chance(0.25)) return undefined;
  const { element } = row;
  const isNumeric = element.kind === 'number';
  lengths.push(size);
  if ((isNumeric && random.chance(0.3)) || (isEdge(element) && random.chance(0.85))) {
    return graph(draw, size, (to) => (isNumeric ? to : withVertices(element, [to], make)));
  }
  const width = random.pick([size, size, size, size + 1, side(), side()]);
  lengths.push(width);
  const isBinary = isNumeric && random.chance(0.15);
  const cell = (): unknown =>
    isBinary ? random.between(0, 1) : isNumeric ? makeElement(draw) : make(element);
  const rows = times(size, () => times(width, cell));
  if (!isNumeric || width !== size || random.chance(0.7)) return rows;
  const isSymmetric = random.chance(0.6);
  return rows.map((cells, i) =>
    cells.map((own, j) => (i === j ? 0 : isSymmetric && j < i ? rows[j][i] : own)),
  );
}

/** Lists of neighbours: directed, without cycles, or with each edge both ways. */
function graph(draw: Draw, size: number, edgeTo: (vertex: number) => unknown): unknown[][] {
  const { random } = draw;
  const kind = random.pick(['directed', 'directed', 'acyclic', 'undirected', 'undirected']);
  const density = random.pick([0.2, 0.4, 0.7]);
  const rows = times(size, (): unknown[] => []);
  for (let from = 0; from < size; from++) {
    for (let to = kind === 'directed' ? 0 : from + 1; to < size; to++) {
      if (!random.chance(from === to ? density / 4 : density)) continue;
      const edge = edgeTo(to);
      rows[from].push(edge);
      if (kind !== 'undirected') continue;
      rows[to].push(Array.isArray(edge) ? edge.with(0, from) : edgeTo(from));
    }
  }
  return rows;
}

/** Whether its first two parts are numbers, which may then be the indices of vertices. */
function isEdge(shape: Shape): boolean {
  const isPlain = shape.kind === 'record' && !shape.maker;
  const parts =
    shape.kind === 'tuple' ? shape.items : isPlain ? shape.fields.map((f) => f.shape) : [];
  return parts.length >= 2 && parts[0].kind === 'number' && parts[1].kind === 'number';
}

function withVertices(shape: Shape, vertices: readonly number[], make: Make): unknown {
  if (shape.kind === 'tuple') return shape.items.map((item, i) => vertices[i] ?? make(item));
  const fields = shape.kind === 'record' ? shape.fields : [];
  const entries = fields.map((field, i) => [field.name, vertices[i] ?? make(field.shape)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
