// A result that is a function is compared by a use: JavaScript that calls it a few times.
import { times } from '../../../search/lists.js';
import type { Random } from '../../../search/random.js';
import { codeOf } from '../../frontend/program/reach.js';
import { type Shape, shapesIn } from '../../frontend/signature/shape.js';
import { Draw } from '../../runtime/values/draw.js';
import { canMake } from '../../runtime/values/height.js';
import { generate, showAll } from '../../runtime/values/index.js';
import type { ComparedInput } from './paired-calls.js';
import type { Version } from './version.js';

const TIME = /\b(setTimeout|setInterval|Date|performance)\b/;
const WAIT = 'wait = (ms) => new Promise((end) => setTimeout(end, ms))';
/** In milliseconds. No sum of waits is near the delay, so a real clock keeps the order of events. */
const [DELAY, WAITS] = [100, [0, 70, 140]];
const TIMED_USES = 300;
const MOST_WAITS = 5;

/** Three calls in a row, of which two are alike. */
export function useOfResult(version: Version, random: Random): string | undefined {
  const [first, second] = callsOfResult(version, random, 2);
  if (!first) return undefined;
  return version.returned?.result.kind === 'promise'
    ? `async (g) => [await ${first}, await ${second}, await ${first}]`
    : `(g) => [${first}, ${second}, ${first}]`;
}

/** For code that tells the time, as a throttle does: calls with waits between them, the fewest first. */
export function timedInputs(version: Version, random: Random): Omit<ComparedInput, 'draw'>[] {
  const { analysis, runner } = version;
  const { project, subject } = analysis;
  if (!version.returned) return [];
  if (!codeOf(project, subject).some((node) => TIME.test(node.getText()))) return [];
  return times(runner.calls.length > 0 ? TIMED_USES : 0, (turn) => {
    const count = 2 + Math.floor((MOST_WAITS * turn) / TIMED_USES);
    const steps = callsOfResult(version, random, count).flatMap((call, i) => {
      const wait = i > 0 && random.pick(WAITS);
      return wait ? [`await wait(${wait})`, call] : [call];
    });
    const use = `async (g, ${WAIT}) => Promise.all([${steps.join(', ')}])`;
    const args = random
      .pick(runner.calls)
      .args.map((arg) => (typeof arg === 'number' ? DELAY : arg));
    return steps.length > 0 ? [{ version, args, use, isTimed: true }] : [];
  }).flat();
}

/** None, unless the result is a function of plain data. */
function callsOfResult({ returned, runner }: Version, random: Random, count: number): string[] {
  if (!returned) return [];
  const shapes = [...returned.parameters, ...(returned.rest ? [returned.rest] : [])];
  const isPlain = (shape: Shape) =>
    shape.kind !== 'function' && !(shape.kind === 'record' && shape.maker);
  if (!shapes.every(canMake) || ![...shapesIn(shapes)].every(isPlain)) return [];
  const draw = new Draw({ literals: runner.reading.space.literals, fractional: [] }, random, 0.15);
  return times(count, () => `g(${showAll(shapes.map((shape) => generate(draw, shape)))})`);
}
