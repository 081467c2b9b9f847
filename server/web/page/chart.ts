import { byId, fill, h, svg } from './dom.js';
import type { Axis, Plane, PlotPoint } from './plot-worker.js';

type Mark = PlotPoint['kind'] | 'cut' | 'chosen';

const DISC = 'M-.3 0a.3 .3 0 1 0 .6 0a.3 .3 0 1 0-.6 0';
const DIAMOND = 'M0-.36.36 0 0 .36-.36 0z';

/** Each kind of point has its own shape, drawn around the origin of a cell of side 1. */
const MARKS: Readonly<Record<Mark, { readonly label: string; readonly shape: string }>> = {
  query: { label: 'allowed by the query', shape: DISC },
  extra: { label: 'extra, still admitted', shape: DIAMOND },
  chosen: { label: 'covered by this property', shape: 'M-.36-.36h.72v.72h-.72z' },
  covered: { label: 'covered', shape: DISC },
  missed: { label: 'allowed by the query, but not covered', shape: DIAMOND },
  cut: { label: 'cut away by this property', shape: 'M-.18-.18.18.18M.18-.18-.18.18' },
  excluded: { label: 'cut away', shape: 'M-.07-.07h.14v.14h-.14z' },
  unknown: { label: 'too costly to evaluate', shape: 'M-.3 0h.6' },
};

const SIDE = 320;
const MARGIN = { left: 46, bottom: 38, other: 4 };
const MOST_TICKS = 9;

export function showPlane(plane: Plane): void {
  const { axes, points, properties, hasImplicants } = plane;
  const picker = byId<HTMLSelectElement>('cut');
  const chosen = picker.value;
  const options = properties.map((text, i) => h('option', { value: text }, `${i + 1}. ${text}`));
  fill(picker, h('option', { value: '' }, 'Choose a property…'), ...options);
  picker.value = properties.includes(chosen) ? chosen : '';
  picker.onchange = () => drawPoints(plane, picker.selectedIndex - 1);
  drawPoints(plane, picker.selectedIndex - 1);

  fill(byId('axes-note'), [...new Set(axes.map(({ note }) => note ?? ''))].join(' '));
  fill(byId('cut-label'), `Show what one property ${hasImplicants ? 'covers' : 'cuts away'}`);
  fill(byId('extra-label'), `List the ${hasImplicants ? 'points left out' : 'extra points'}`);
  const extra = points.filter(({ kind }) => kind === 'extra' || kind === 'missed');
  const pairs = extra.map(
    ({ column, row }) => `(${axes[0].values[column]}, ${axes[1].values[row]})`,
  );
  fill(byId('extra-points'), pairs.join(' ') || 'There are none.');
  byId('plot').hidden = false;
}

/** `chosen` is the position of the property whose points are shown, or -1. */
function drawPoints({ axes: [across, up], points, hasImplicants }: Plane, chosen: number): void {
  const cell = SIDE / Math.max(across.values.length, up.values.length, 8);
  const [width, height] = [across, up].map(({ values }) => values.length * cell);
  const x = (column: number) => (column + 0.5) * cell;
  const y = (row: number) => height - (row + 0.5) * cell;
  const [own, decided, listed]: [Mark, Mark, Mark[]] = hasImplicants
    ? ['chosen', 'covered', ['covered', 'missed']]
    : ['cut', 'excluded', ['query', 'extra']];
  const markOf = ({ kind, decidedBy }: PlotPoint): Mark =>
    decidedBy.includes(chosen) ? own : kind;

  const marks = points.map((point) => {
    const { column, row } = point;
    const transform = `translate(${x(column)} ${y(row)}) scale(${cell})`;
    const place = `${across.name} = ${across.values[column]}, ${up.name} = ${up.values[row]}`;
    const mark = markOf(point);
    return svg('path', { class: mark, d: MARKS[mark].shape, transform }, svg('title', {}, place));
  });
  const tally = (Object.keys(MARKS) as Mark[])
    .map((mark) => ({ mark, total: points.filter((point) => markOf(point) === mark).length }))
    .filter(({ mark, total }) => total > 0 || listed.includes(mark))
    .map(({ mark, total }) => {
      const others = mark === decided && chosen >= 0 ? ' by the rest' : '';
      const label =
        hasImplicants && mark === 'excluded' ? 'not allowed by the query' : MARKS[mark].label;
      return { mark, text: `${total} ${label}${others}` };
    });

  const { left, bottom, other } = MARGIN;
  const chart = svg(
    'svg',
    {
      viewBox: `${-left} ${-other} ${left + SIDE + other} ${other + height + bottom}`,
      role: 'img',
      'aria-label': `Points of ${up.name} against ${across.name}: ${tally.map(({ text }) => text).join('; ')}`,
    },
    svg('rect', { class: 'frame', width, height, rx: 3 }),
    ...ticks(across, (i) => ({ x: x(i), y: height + 15, 'text-anchor': 'middle' })),
    ...ticks(up, (i) => ({ x: -6, y: y(i) + 4, 'text-anchor': 'end' })),
    svg('text', { class: 'name', x: width / 2, y: height + 33 }, across.name),
    svg(
      'text',
      {
        class: 'name',
        transform: `translate(-35 ${height / 2}) rotate(${up.name.length > 2 ? -90 : 0})`,
      },
      up.name,
    ),
    ...marks,
  );
  fill(byId('chart'), chart);
  const keys = tally.map(({ mark, text }) => {
    const shape = svg('path', { class: mark, d: MARKS[mark].shape });
    return h('li', {}, svg('svg', { viewBox: '-.5 -.5 1 1', 'aria-hidden': 'true' }, shape), text);
  });
  fill(byId('legend'), ...keys);
}

function ticks({ values }: Axis, place: (i: number) => Record<string, string | number>) {
  const step = Math.ceil(values.length / MOST_TICKS);
  return values.flatMap((value, i) => (i % step ? [] : [svg('text', place(i), `${value}`)]));
}
