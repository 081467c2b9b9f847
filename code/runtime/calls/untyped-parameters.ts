import { quoted } from '../../../language/index.js';
import { times } from '../../../search/lists.js';
import { randomFor } from '../../../search/random.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { Footprint } from '../../frontend/signature/footprint.js';
import { guessesFor, USUAL, withOverloadTypes } from '../../frontend/signature/guesses.js';
import { hasUnknown } from '../../frontend/signature/rewrite.js';
import {
  BOOLEAN,
  isNullish,
  NUMBER,
  optionsOf,
  type Shape,
  STRING,
  showShape,
  unionOf,
} from '../../frontend/signature/shape.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';
import { type Signature, withShape } from '../../frontend/signature/signature.js';
import { ANY_DATA } from '../../frontend/signature/type-tests.js';
import { Usage } from '../../frontend/signature/usage.js';
import { Arguments } from '../fuzzer/arguments.js';
import type { WrittenCall } from '../seeds/corpus.js';
import { asCalled } from '../seeds/guesses.js';
import { Callback } from '../values/callback.js';
import type { InputSpace } from '../values/draw.js';
import { BUILTIN_NAMES, contains, keyOf } from '../values/index.js';
import type { Args } from './call.js';
import type { Caller, TracedCall } from './caller.js';
import { calledShape } from './observed-types.js';

const CALLS_PER_GUESS = 30;
const STEPS_PER_CALL = 1000;
const MOST_GUESSES = 40;
/** A type on which the function behaves this well is kept without a look at the others. */
const GOOD_ENOUGH = 0.3;
const TAKEN_WELL = 0.6;
/** Code often gives one and the same result for an argument that it cannot use. */
const WORTH_IF_CONSTANT = 0.08;

/** The signature with a type for each parameter that has none: one on which the function behaves. */
export function withGuessedTypes(
  caller: Caller,
  project: Project,
  space: InputSpace,
  written: readonly WrittenCall[],
): Signature {
  const declared = withOverloadTypes(caller.signature);
  const code = codeOf(project, caller.subject);
  const reader = new ShapeReader(project, BUILTIN_NAMES, new Footprint(project, caller.subject));
  const candidates = guessesFor(declared, code, reader).map((all, i) =>
    asCalled(all, declared.parameters[i], i, written),
  );
  const signatureOf = (shapes: readonly Shape[]): Signature => ({
    ...declared,
    parameters: caller.signature.parameters.map((one, i) => withShape(one, shapes[i], project)),
  });
  let best = candidates.map(([first]) => first);
  if (!declared.parameters.some(({ shape }) => hasUnknown(shape))) return signatureOf(best);
  best = withCallbacksAsCalled(declared, signatureOf(best), caller, space);
  let score = scoreOf(signatureOf(best), caller, space);
  let guesses = 0;
  const attempt = (shapes: Shape[]): void => {
    if (score >= GOOD_ENOUGH || guesses++ >= MOST_GUESSES) return;
    const other = scoreOf(signatureOf(shapes), caller, space);
    // One constant result is no reason to leave types that the code's own uses suggest.
    const isNews = other > WORTH_IF_CONSTANT || score === 0;
    if (isNews && other > 1.5 * score + 0.03) [best, score] = [shapes, other];
  };
  // Parameters often have to change together, as those of `concat(a, b)` do.
  for (const shape of USUAL) {
    const fitting = candidates.map((all) => all.find((c) => showShape(c) === showShape(shape)));
    if (fitting.filter(Boolean).length > 1) attempt(best.map((old, i) => fitting[i] ?? old));
  }
  for (const [i, all] of candidates.entries()) {
    for (const shape of all.slice(1)) attempt(best.with(i, shape));
  }
  // Code that asks what type it was given expects several, and each that it takes well is kept.
  const usage = new Usage(project.checker);
  for (const [i, { shape, declaration }] of declared.parameters.entries()) {
    const tested = shape.kind === 'unknown' && declaration ? usage.testsOf(declaration) : [];
    if (tested.length === 0) continue;
    // Code that declares `unknown` has been checked against every value.
    const usual = declaration?.type?.getText() === 'unknown' ? ANY_DATA : [NUMBER, STRING, BOOLEAN];
    const others = tested.every(isNullish) ? [] : usual;
    const taken = [...new Set([...tested, ...others])].filter(
      (one) => sample(signatureOf(best.with(i, one)), caller, space).share >= TAKEN_WELL,
    );
    best[i] = unionOf([
      ...taken.filter((one) => one.kind !== best[i].kind || isNullish(one)),
      best[i],
    ]);
  }
  return signatureOf(best);
}

/** That a function throws on every type that was guessed for it says nothing about the function. */
export function refuseIfNoTypeFits(
  declared: Signature,
  runs: readonly TracedCall[],
  project: Project,
): void {
  const open = declared.parameters.find(({ shape }) => hasUnknown(shape));
  const isTypeError = ({ reply }: TracedCall): boolean =>
    `${reply.values[0]}`.startsWith('TypeError');
  const isAlwaysThrowing = runs.every(({ reply }) => reply.ending === 'threw');
  if (!open?.declaration || !isAlwaysThrowing || !runs.some(isTypeError)) return;
  const message = `every call throws, whichever type is tried for ${quoted(open.name)}; give it one`;
  throw project.fault('unsupported', message, open.declaration);
}

/** What a callback takes is seldom plain from the text, but calls show it. */
function withCallbacksAsCalled(
  declared: Signature,
  guessed: Signature,
  caller: Caller,
  space: InputSpace,
): Shape[] {
  let calls: readonly Args[] | undefined;
  return guessed.parameters.map(({ shape }, i) => {
    const options = optionsOf(shape);
    const isOpen = hasUnknown(declared.parameters[i].shape);
    if (!isOpen || !options.some(({ kind }) => kind === 'function')) return shape;
    calls ??= sample(guessed, caller, space).calls;
    const passed = calls.map((args) => args[i]).filter((arg) => arg instanceof Callback);
    return unionOf(
      options.map((one) => (one.kind === 'function' ? calledShape(one, passed) : one)),
    );
  });
}

function scoreOf(signature: Signature, caller: Caller, space: InputSpace): number {
  const { share, isConstant } = sample(signature, caller, space);
  return isConstant ? share * WORTH_IF_CONSTANT : share;
}

/** Some calls, the share of them that give something sensible, and whether all give the same. */
function sample(signature: Signature, caller: Caller, space: InputSpace) {
  caller.signature = signature;
  const inputs = new Arguments(signature, space, caller.defaultAfter);
  // The types must not change with the seed.
  const random = randomFor('trial', 0);
  const all = times(CALLS_PER_GUESS, (i) => inputs.generate(random, (0.4 * i) / CALLS_PER_GUESS));
  const isNonsense = (part: unknown): boolean =>
    part === undefined ||
    Number.isNaN(part instanceof Date ? +part : part) ||
    (typeof part === 'string' && /undefined|NaN|\[object /.test(part));
  const sensible = caller
    .runAll(all, STEPS_PER_CALL, 4 * CALLS_PER_GUESS * STEPS_PER_CALL)
    .filter(({ reply }) => reply.ending === 'value')
    .map(({ reply }) => reply.values)
    .filter(([value]) => value === undefined || !contains(value, isNonsense));
  const kinds = new Set(sensible.map((values) => keyOf([...values]))).size;
  return { share: sensible.length / CALLS_PER_GUESS, isConstant: kinds <= 1, calls: all };
}
