import { pathFrom } from '../project/disk.js';
import { printable } from '../summary.js';
import type { Notice } from './project-report.js';

/** A workflow command of GitHub Actions, which shows at the line in a pull request. */
export function annotation({ level, file, line, column, headline, details }: Notice): string {
  const fields = {
    file: pathFrom(process.env.GITHUB_WORKSPACE || '.', file),
    line,
    col: column,
    title: 'tightspec',
  };
  const given = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${escaped(`${value}`, /[%\r\n:,]/g)}`],
  );
  const message = [headline, ...details].map(printable).join('\n');
  return `::${level} ${given.join(',')}::${escaped(message, /[%\r\n]/g)}`;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
