import { join } from 'node:path';
import type { Comparison } from '../../language/comparison.js';
import { measure } from '../project/measure.js';
import type { Clone } from './clone.js';
import { observedInNode } from './in-node.js';
import type { ListedCommit, Replayed } from './list.js';

/** Compares the changed file with its parent's, and confirms the first differing call in Node. */
export async function diffOfCommit(clone: Clone, entry: ListedCommit): Promise<Replayed> {
  await clone.apply(entry);
  const only = entry.unit === 'function' ? ['--function', entry.name] : [];
  const { report, seconds } = await measure<{ functions: Comparison[] }>(
    ['diff', ...only, '--', entry.file],
    clone.folder,
  );
  const found = report.functions.find((one) => one.verdict === 'differs');
  if (!found) {
    const detail = report.functions.map(reasonForMiss).join('; ') || 'no export is reached';
    const isSkipped = report.functions.every(({ verdict }) => verdict !== 'same');
    return { ending: isSkipped ? 'skipped' : 'missed', detail, seconds };
  }
  const observed = () => observedInNode(join(clone.folder, entry.file), found.function, found.call);
  const after = await observed();
  await clone.undo(entry);
  const ending = after === (await observed()) ? 'false' : 'caught';
  return { ending, detail: `${found.call} ${found.before}, and now ${found.after}`, seconds };
}

function reasonForMiss(comparison: Comparison): string {
  const { function: name, verdict } = comparison;
  if (verdict === 'unchecked') return `${name}: ${comparison.reason}`;
  if (verdict !== 'same') return `${name} is ${verdict}`;
  const { soundness, calls, unreached, remarks = [] } = comparison;
  const notes = [
    `${calls} calls`,
    ...(unreached.length > 0 ? [`lines ${unreached.join(' ')} unreached`] : []),
    ...remarks.map(({ kind, call }) => `${kind} of ${call}`),
  ];
  return `${name} is the same (${soundness}): ${notes.join(', ')}`;
}
