import { ASSUMPTIONS } from '../../frontend/model/unit.js';
import { joined, typeAssumptionsOf } from '../../frontend/signature/assumptions.js';
import { includes } from '../../frontend/signature/overloads.js';
import {
  ingredientsIn,
  isBuiltin,
  isScalar,
  optionsOf,
  type Shape,
  shapesIn,
  showShape,
  suppliedIn,
} from '../../frontend/signature/shape.js';
import type { Signature } from '../../frontend/signature/signature.js';
import { FLAGS } from '../sandbox/protocol.js';
import { canMake } from '../values/height.js';
import { BUILTINS } from '../values/index.js';
import type { Exactness } from './caller.js';
import { integralIn } from './number-reading.js';

export interface TypeReading {
  readonly declared: Signature;
  readonly settled: Signature;
  /** What each type parameter stands for. */
  readonly standIns: ReadonlyMap<string, string>;
  /** The positions of the parameters whose numbers are not only integers. */
  readonly fractional: readonly number[];
  readonly exactness: Exactness;
  /** Whether some call was left out for a number beyond 2^53. */
  readonly overflows?: boolean;
  readonly keepsState: boolean;
  /** For each parameter, whether some call changed it, if no call had one object twice. */
  readonly changedApart?: readonly boolean[];
  /** Those that the calls raised. */
  readonly flags?: number;
}

/** The settings of a machine that the sandbox fixes, and the words of code that may ask for each. */
const SETTINGS: [flag: number, words: RegExp, assumption: string][] = [
  [FLAGS.localTime, /Date/, 'Local time is UTC.'],
  [FLAGS.locale, /Intl|[lL]ocale/, 'The default locale is en-US.'],
  [FLAGS.posix, /\b(path|join|resolve|sep|dirname|basename|normalize)\b/, 'Paths are POSIX paths.'],
  [FLAGS.timers, /^/, 'Timers fire on time, and none fires during a later call.'],
  // What a package has made of the answer can reach any code.
  [FLAGS.node, /^/, 'Packages run as they do on Node 20 on Linux.'],
];

/** Of the settings that the top levels asked for, those that may have reached this code. */
export function settingsIn(code: readonly { getText(): string }[], loadingFlags: number): number {
  return SETTINGS.filter(
    ([flag, words]) => loadingFlags & flag && code.some((node) => words.test(node.getText())),
  ).reduce((all, [flag]) => all | flag, 0);
}

/** How the types were read, in sentences. */
export function assumptionsOf(reading: TypeReading): string[] {
  const { declared, settled, standIns, fractional, exactness, flags = 0 } = reading;
  const given = settled.parameters.map(({ shape }) => shape);
  const has = (kind: Shape['kind'], roots: readonly Shape[]): boolean =>
    [...shapesIn(roots)].some((shape) => shape.kind === kind);
  const sentences: string[] = [];
  const range = `${exactness === 'all' ? 'that the code computes' : 'in the result'} is beyond ±2^53`;
  const numbers = numbersIn(given);
  if (numbers && fractional.length === 0) {
    const rest = exactness === 'none' ? '' : `, and no number ${range}`;
    sentences.push(`${numbers} are integers in the safe range${rest}.`);
  } else if (numbers) sentences.push(`${numbers} are finite${integersAmong(settled, fractional)}.`);
  else if (exactness !== 'none' && (reading.overflows || has('number', [settled.result]))) {
    sentences.push(`No number ${range}.`);
  }
  sentences.push(...typeAssumptionsOf(declared, settled, standIns));
  for (const option of [...shapesIn(given)].flatMap((one) =>
    one.kind === 'union' ? one.options : [],
  )) {
    if (!canMake(option)) sentences.push(`Values of type ${showShape(option)} are left out.`);
  }
  const all = [...ingredientsIn([...given, settled.result])];
  for (const { name, assumption } of BUILTINS)
    if (assumption && all.some((shape) => isBuiltin(shape, name))) sentences.push(assumption);
  for (const [flag, , assumption] of SETTINGS) if (flags & flag) sentences.push(assumption);
  const mayBeOther = (shape: Shape, i: number): boolean =>
    given.some(
      (other, k) =>
        k !== i && optionsOf(other).some((one) => !isScalar(one) && includes(shape, one)),
    );
  if (given.some((shape, i) => reading.changedApart?.[i] && mayBeOther(shape, i)))
    sentences.push(ASSUMPTIONS.apart);
  if (reading.keepsState) {
    sentences.push('The function keeps state between calls, and was tried in one order of them.');
  }
  return [...new Set(sentences)];
}

/** What to call the numbers that a caller supplies, if there are any. */
function numbersIn(given: readonly Shape[]): string | undefined {
  const hasNumber = (shape: Shape): boolean =>
    [...suppliedIn([shape])].some(({ kind }) => kind === 'number');
  // A method's object is no argument, though those of the calls that make it are.
  const holders = [...suppliedIn(given)]
    .filter((shape) => hasNumber(shape) && !(shape.kind === 'record' && shape.maker?.isSubject))
    .map(({ kind }) => kind);
  if (holders.length === 0) return undefined;
  if (holders.includes('function'))
    return 'Numbers in the arguments, and those that callbacks return,';
  const arePlain = holders.every((kind) => /^(number|union|array)$/.test(kind));
  return arePlain ? 'Number arguments' : 'Numbers in the arguments';
}

/** The end of a sentence, which names the parameters that stay integers beside a fraction. */
function integersAmong({ parameters }: Signature, fractional: readonly number[]): string {
  const shapes = parameters.map(({ shape }) => shape);
  const integral = integralIn(shapes, fractional).map((position) => parameters[position]);
  if (integral.length === 0) return '';
  const names = joined(integral.map(({ name }) => name));
  const isPlain = integral.every(({ shape }) => shape.kind === 'number');
  const claim = isPlain
    ? `${names} ${integral.length > 1 ? 'are integers' : 'is an integer'}`
    : `those in ${names} are integers`;
  return `, and ${claim} in the safe range`;
}
