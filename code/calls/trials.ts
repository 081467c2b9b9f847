import { quoted } from '../../language/index.js';
import { Arguments } from '../inputs/arguments.js';
import { keyOf } from '../inputs/data.js';
import type { Setting } from '../inputs/draw.js';
import { contains } from '../inputs/fits.js';
import { randomFor, times } from '../inputs/random.js';
import { ts } from '../program/compiler.js';
import type { Project } from '../program/project.js';
import { hasUnknown, withKnown } from '../signature/rewrite.js';
import {
  arrayOf,
  BOOLEAN,
  isUndefined,
  NUMBER,
  recordOf,
  type Shape,
  STRING,
  showShape,
  UNDEFINED,
  unionOf,
} from '../signature/shape.js';
import type { Parameter, Signature } from '../signature/signature.js';
import { Usage } from '../signature/usage.js';
import type { Caller, Run } from './caller.js';

const CALLBACK: Shape = { kind: 'function', parameters: [NUMBER], result: NUMBER };
const USUAL: readonly Shape[] = [
  NUMBER,
  STRING,
  arrayOf(NUMBER),
  arrayOf(STRING),
  arrayOf(arrayOf(NUMBER)),
  { kind: 'dictionary', key: STRING, value: NUMBER },
  CALLBACK,
  BOOLEAN,
];
const INNER = [NUMBER, STRING, arrayOf(NUMBER), recordOf({ a: NUMBER, b: NUMBER }), CALLBACK];

const CALLS_PER_TRIAL = 30;
const STEPS_PER_CALL = 1000;
const MOST_TRIALS = 40;
/** A type on which the function behaves this well is kept without a look at the others. */
const GOOD_ENOUGH = 0.3;

/** The signature with a type for each parameter that has none: one on which the function behaves. */
export function withTrialTypes(caller: Caller, project: Project, setting: Setting): Signature {
  const declared = withOverloadTypes(caller.signature);
  const usage = new Usage(project.checker);
  const candidates = declared.parameters.map((parameter) => candidatesFor(parameter, usage));
  const signatureOf = (shapes: readonly Shape[]): Signature => ({
    ...declared,
    parameters: declared.parameters.map((parameter, i) => ({ ...parameter, shape: shapes[i] })),
  });
  let best = candidates.map(([first]) => first);
  if (candidates.every(({ length }) => length === 1)) return signatureOf(best);
  let score = scoreOf(signatureOf(best), caller, setting);
  let trials = 0;
  const attempt = (shapes: Shape[]): void => {
    if (score >= GOOD_ENOUGH || trials++ >= MOST_TRIALS) return;
    const other = scoreOf(signatureOf(shapes), caller, setting);
    if (other > 1.5 * score + 0.03) [best, score] = [shapes, other];
  };
  // Parameters often have to change together, as those of `concat(a, b)` do.
  for (const shape of USUAL) {
    const fitting = candidates.map((all) => all.find((c) => showShape(c) === showShape(shape)));
    if (fitting.filter(Boolean).length > 1) attempt(best.map((old, i) => fitting[i] ?? old));
  }
  for (const [i, all] of candidates.entries()) {
    for (const shape of all.slice(1)) attempt(best.with(i, shape));
  }
  return signatureOf(best);
}

/** That a function throws on every type that was guessed for it says nothing about the function. */
export function refuseIfNoTypeFits(
  declared: Signature,
  runs: readonly Run[],
  project: Project,
): void {
  const open = declared.parameters.find(({ shape }) => hasUnknown(shape));
  const isTypeError = ({ reply }: Run): boolean => `${reply.values[0]}`.startsWith('TypeError');
  const isAlwaysThrowing = runs.every(({ reply }) => reply.ending === 'threw');
  if (!open?.declaration || !isAlwaysThrowing || !runs.some(isTypeError)) return;
  const message = `every call throws, whichever type is tried for ${quoted(open.name)}; give it one`;
  throw project.fault('unsupported', message, open.declaration);
}

function candidatesFor({ shape, declaration, isOptional }: Parameter, usage: Usage): Shape[] {
  if (!hasUnknown(shape)) return [shape];
  const used = declaration ? usage.of(declaration) : shape;
  const filled = (open: Shape): Shape[] => INNER.map((inner) => withKnown(open, inner));
  let all: Shape[];
  if (shape.kind === 'unknown') {
    all = [...(used.kind === 'unknown' ? [] : filled(used)), ...USUAL];
    if (isOptional && !declaration?.initializer) all = all.map((one) => unionOf([one, UNDEFINED]));
  } else {
    const isNarrower =
      shape.kind === 'array' && shape.element.kind === 'unknown' && used.kind === 'array';
    const narrower = isNarrower ? used : withFieldsAsUsed(shape, declaration, usage);
    all = [...(narrower === shape ? [] : filled(narrower).slice(0, 1)), ...filled(shape)];
  }
  // A named type reads the same whatever is inside it.
  const texts = all.map((one, i) => (shape.kind === 'unknown' ? showShape(one) : i));
  return all.filter((_, i) => texts.indexOf(texts[i]) === i);
}

/** For a parameter such as `{ name, age }`. */
function withFieldsAsUsed(
  shape: Shape,
  declaration: Parameter['declaration'],
  usage: Usage,
): Shape {
  const pattern = declaration?.name;
  if (shape.kind !== 'record' || !pattern || !ts.isObjectBindingPattern(pattern)) return shape;
  const fields = shape.fields.map((field) => {
    const element = pattern.elements.find(
      (e) => (e.propertyName ?? e.name).getText() === field.name,
    );
    return element && field.shape.kind === 'unknown'
      ? { ...field, shape: usage.of(element) }
      : field;
  });
  return { ...shape, fields };
}

/** Callers see only the overloads, so those say what the implementation's `any` stands for. */
function withOverloadTypes(signature: Signature): Signature {
  if (signature.overloads.length === 0) return signature;
  const overloads = signature.overloads.map(({ parameters, rest }) => ({
    parameters: parameters.map((shape) => withKnown(shape, NUMBER)),
    rest: rest && withKnown(rest, NUMBER),
  }));
  const parameters = signature.parameters.map((parameter, i) => {
    if (!hasUnknown(parameter.shape)) return parameter;
    const given = overloads.flatMap(({ parameters: own, rest }) => {
      if (parameter.isRest) return [...own.slice(i), ...(rest ? [rest] : [])];
      return own[i] ?? (rest ? [rest, UNDEFINED] : UNDEFINED);
    });
    const passed = given.filter((one) => !parameter.declaration?.initializer || !isUndefined(one));
    const shape = passed.length > 0 ? unionOf(passed) : NUMBER;
    return { ...parameter, shape: parameter.isRest ? arrayOf(shape) : shape };
  });
  return { ...signature, parameters, overloads };
}

/** The share of calls that give something sensible, less if they all give the same. */
function scoreOf(signature: Signature, caller: Caller, setting: Setting): number {
  caller.signature = signature;
  const inputs = new Arguments(signature, setting, caller.defaultAfter);
  // The types must not change with the seed.
  const random = randomFor('trial', 0);
  const all = times(CALLS_PER_TRIAL, (i) => inputs.make(random, (0.4 * i) / CALLS_PER_TRIAL));
  const isNonsense = (part: unknown): boolean =>
    part === undefined ||
    Number.isNaN(part) ||
    (typeof part === 'string' && /undefined|NaN|\[object /.test(part));
  const sensible = caller
    .runAll(all, STEPS_PER_CALL, 4 * CALLS_PER_TRIAL * STEPS_PER_CALL)
    .filter(({ reply }) => reply.ending === 'value')
    .map(({ reply }) => reply.values)
    .filter(([value]) => value === undefined || !contains(value, isNonsense));
  const kinds = new Set(sensible.map((values) => keyOf([...values]))).size;
  return (sensible.length / CALLS_PER_TRIAL) * (kinds > 1 ? 1 : 0.2);
}
