// A comparison in words, for the command line and the playground.
import type { Comparison, Difference, Remark } from '../../language/comparison.js';
import { showBounds } from '../../language/print/bounds.js';
import { listed, showObstacle } from '../summary.js';

const REMARKS: Readonly<Record<Remark['kind'], string>> = {
  message: 'a message has changed',
  form: 'equal, but in another form',
  outside: 'outside the assumptions',
};

export function isBreaking({ verdict }: Comparison): boolean {
  return verdict === 'differs' || verdict === 'gone';
}

/** Whether it says nothing of some of the change. */
export function isOpen(comparison: Comparison): boolean {
  return comparison.verdict === 'unchecked' || unreachedIn(comparison).length > 0;
}

/** What follows the function's name. */
export function headlineOf(comparison: Comparison): string {
  if (comparison.verdict === 'differs') return 'differs';
  if (comparison.verdict === 'unchecked') return `is unchecked: ${comparison.reason}`;
  if (comparison.verdict !== 'same') return `is ${comparison.verdict}`;
  const { soundness, calls } = comparison;
  const places = unreachedIn(comparison);
  const lines = `the changed ${places.length > 1 ? 'lines' : 'line'} ${listed(places)}`;
  if (soundness === 'tested') {
    const tested = `is the same on ${calls.toLocaleString('en')} ${calls === 1 ? 'call' : 'calls'}`;
    return places.length > 0 ? `${tested}; none reached ${lines}` : tested;
  }
  const proved = `is the same (proved${soundness === 'bounded' ? ' within the bounds' : ''})`;
  return places.length > 0 ? `${proved}; no call reached ${lines}` : proved;
}

/** The changed lines that no call ran. Those of other files have the file's name. */
export function unreachedIn(comparison: Comparison): (number | string)[] {
  if (comparison.verdict !== 'same') return [];
  const { unreached, unreachedImports = [] } = comparison;
  return [...unreached, ...unreachedImports.map(({ file, line }) => `${file}:${line}`)];
}

export function detailsOf(comparison: Comparison): string[] {
  const { bounds, assumptions = [], warnings = [] } = comparison;
  return [
    ...evidenceOf(comparison),
    ...(bounds ? [`bounds: ${showBounds(bounds, true)}`] : []),
    ...assumptions.map((assumption) => `assumes: ${assumption}`),
    ...warnings.map((warning) => `warning: ${warning}`),
  ];
}

function evidenceOf(comparison: Comparison): string[] {
  if (comparison.verdict === 'differs') {
    const { when = [], exact, brokenLaws = [] } = comparison;
    const conditions = when.map(({ text, soundness }, i) => {
      const word = i > 0 ? 'or when' : exact ? 'exactly when' : 'at least when';
      const condition = text === 'true' ? 'on every call' : `${word}  ${text}`;
      return soundness === 'proved' ? condition : `${condition}  [${soundness}]`;
    });
    const laws = brokenLaws.flatMap(({ text, call, outcome }) => [
      `breaks the law  ${text}`,
      `  ${call} ${outcome}`,
    ]);
    return [...differenceLines(comparison), ...conditions, ...laws];
  }
  if (comparison.verdict !== 'same') return [];
  const { remarks = [], obstacle } = comparison;
  return [
    ...remarks.flatMap((one) => {
      const [first, ...rest] = differenceLines(one);
      return [`${REMARKS[one.kind]}: ${first}`, ...rest];
    }),
    ...(obstacle ? [`unproved: ${showObstacle(obstacle)}`] : []),
  ];
}

/** One sentence, if the old outcome has only one verb to put in the past. */
function differenceLines({ call, before, after }: Difference): string[] {
  const past = before.replace(/^returns /, 'returned ').replace(/^throws /, 'threw ');
  const sentence = `${call} ${past}, and now ${after}`;
  const isPlain = past !== before && !before.includes(' and ') && sentence.length <= 100;
  return isPlain ? [sentence] : [...call.split('\n'), `  before: ${before}`, `  now:    ${after}`];
}
