import { pathFrom } from '../project/disk.js';
import { type Notice, noticeLines } from './project-report.js';

/** A workflow command of GitHub Actions, which shows at the line in a pull request. */
export function annotation(notice: Notice): string {
  const { level, file, line, column } = notice;
  const path = pathFrom(process.env.GITHUB_WORKSPACE || '.', file);
  const fields = { file: path, line, col: column, title: 'tightspec' };
  const given = Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${escaped(`${value}`, /[%\r\n:,]/g)}`],
  );
  // The job's log shows only the message, so that says the place too.
  const message = noticeLines({ ...notice, file: path }).join('\n');
  return `::${level} ${given.join(',')}::${escaped(message, /[%\r\n]/g)}`;
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
