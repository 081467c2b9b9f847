import { FILE_WIDTH } from './benchmark.js';
import {
  geometricMean,
  isFullyProved,
  isSolved,
  type Measurement,
  type Target,
} from './targets.js';

interface Column {
  readonly title: string;
  readonly width: number;
  cell(one: Measurement): string | number | undefined;
}

const NAME_WIDTH = 26;

const COLUMNS: readonly Column[] = [
  { title: 'answer', width: 8, cell: answerOf },
  { title: 'seconds', width: 8, cell: ({ seconds }) => seconds.toFixed(seconds < 0.2 ? 3 : 2) },
  { title: 'MB', width: 5, cell: ({ megabytes }) => megabytes?.toFixed(0) },
  { title: 'found', width: 5, cell: ({ result }) => result?.properties.length },
  { title: 'proved', width: 6, cell: provedIn },
  { title: 'paper s', width: 8, cell: paperSecondsOf },
];

const BASELINE_COLUMNS: readonly Column[] = [
  { title: 'baseline s', width: 10, cell: (one) => baselineOver(1, one) },
  { title: 'ratio', width: 7, cell: (one) => baselineOver(one.seconds, one) },
];

const POINT_COLUMNS: readonly Column[] = [
  { title: 'extra', width: 6, cell: ({ points }) => points?.extra },
  { title: 'excluded', width: 8, cell: ({ points }) => points?.excluded },
];

const OTHER_COLUMNS: readonly Column[] = [
  { title: 'other', width: 8, cell: ({ other }) => other && answerOf(other) },
  { title: 'other s', width: 8, cell: ({ other }) => other?.seconds.toFixed(2) },
  { title: 'MB', width: 5, cell: ({ other }) => other?.megabytes?.toFixed(0) },
  { title: 'proved', width: 6, cell: ({ other }) => other && provedIn(other) },
  {
    title: 'ratio',
    width: 6,
    cell: (one) => one.other && (one.other.seconds / one.seconds).toFixed(2),
  },
];

const OTHER_POINT_COLUMN: Column = {
  title: 'extra',
  width: 6,
  cell: ({ other }) => other?.points?.extra,
};

/** The lines of one set's table. */
export class Table {
  private readonly columns: readonly Column[];

  constructor({
    hasBaseline,
    hasPoints,
    hasOther,
  }: Record<'hasBaseline' | 'hasPoints' | 'hasOther', boolean>) {
    this.columns = [
      COLUMNS,
      hasBaseline ? BASELINE_COLUMNS : [],
      hasPoints ? POINT_COLUMNS : [],
      hasOther ? OTHER_COLUMNS : [],
      hasOther && hasPoints ? [OTHER_POINT_COLUMN] : [],
    ].flat();
  }

  header(name: string): string {
    return this.line(name, ({ title }) => title);
  }

  row(one: Measurement): string {
    const line = this.line(`  ${one.benchmark.name}`, ({ cell }) => `${cell(one) ?? '–'}`);
    const notes = [one.error ?? [], one.faults].flat();
    return [line, ...notes.map((note) => note.replace(/^/gm, '    ! '))].join('\n');
  }

  private line(name: string, text: (column: Column) => string): string {
    const cells = this.columns.map((column) => text(column).padStart(column.width));
    return [name.padEnd(NAME_WIDTH), ...cells].join(' ');
  }
}

export function summaryOf(all: readonly Measurement[]): string {
  const mean = geometricMean(all.map(({ seconds }) => seconds)).toFixed(2);
  const [best, proved] = [isSolved, isFullyProved].map((test) => all.filter(test).length);
  return `  geometric mean ${mean} s; ${best} of ${all.length} best, ${proved} fully proved`;
}

export function targetLine(set: string, target: Target, all: readonly Measurement[]): string {
  const outcome = target.judge(all);
  if (!outcome) return `not measured  ${set}: ${target.text}`;
  const word = outcome.isMet ? 'met' : 'MISSED';
  return `${word.padEnd(12)}  ${set}: ${target.text} (${outcome.figure})`;
}

function provedIn({ result }: Measurement): number | undefined {
  return result?.properties.filter(({ soundness }) => soundness === 'proved').length;
}

function answerOf({ result, faults }: Measurement): string {
  if (!result) return 'FAILED';
  return faults.length > 0 ? 'WRONG' : (result.reason ?? result.status);
}

/** The paper's time says nothing about another bound or width. */
function paperSecondsOf({ benchmark }: Measurement): string | undefined {
  const { expected, input, width = FILE_WIDTH } = benchmark;
  const isOwnBound =
    input.maxSize === undefined || input.source.includes(`:max-size ${input.maxSize})`);
  return isOwnBound && width === FILE_WIDTH ? expected.paperSeconds?.toFixed(1) : undefined;
}

function baselineOver(divisor: number, { baseline }: Measurement): string | undefined {
  return baseline && `${baseline.isCut ? '≥' : ''}${(baseline.seconds / divisor).toFixed(1)}`;
}
