// The sentences that say as what the declared types were read.
import { argumentsFor } from './overloads.js';
import { hasUnknown } from './rewrite.js';
import { type Shape, shapesIn, showShape, showWith } from './shape.js';
import type { Signature } from './signature.js';

/** `standIns` says what each type parameter stands for. `owner` is for one function among several. */
export function typeAssumptionsOf(
  declared: Signature,
  settled: Signature,
  standIns: ReadonlyMap<string, string>,
  owner?: string,
): string[] {
  const given = [...shapesIn(settled.parameters.map(({ shape }) => shape))];
  const sentences: string[] = [];
  const meanings = new Map<string, string[]>();
  for (const [name, type] of standIns) meanings.set(type, [...(meanings.get(type) ?? []), name]);
  for (const [type, names] of meanings) {
    const verb = names.length > 1 ? 'stand' : 'stands';
    sentences.push(`${owner ? `In ${owner}, ` : ''}${joined(names)} ${verb} for ${type}.`);
  }
  for (const [i, { name, shape, isRest }] of settled.parameters.entries()) {
    // Callers see only the overloads, if there are any.
    const open =
      declared.overloads.length > 0
        ? declared.overloads.flatMap((overload) => argumentsFor(isRest, i, overload))
        : [declared.parameters[i].shape];
    if (open.some(hasUnknown))
      sentences.push(`The type of ${name} is taken to be ${showGuess(shape, open)}.`);
  }
  for (const shape of given) {
    if (shape.kind === 'record' && shape.assumption) sentences.push(shape.assumption);
    if (shape.kind === 'record' && shape.isGuessed)
      sentences.push(`${shape.name} stands for ${showShape({ ...shape, name: undefined })}.`);
  }
  if (showShape(settled.result) !== showShape(declared.result))
    sentences.push(`The type of the result is taken to be ${showShape(settled.result)}.`);
  sentences.push(...declared.assumptions);
  if (given.some(({ kind }) => kind === 'function'))
    sentences.push('Callbacks are pure, and do not throw.');
  return sentences;
}

/** A name would hide what was guessed, so those fields are written out: `Job & { data: number }`. */
function showGuess(guess: Shape, declared: readonly Shape[]): string {
  const open = [...shapesIn(declared)].filter(hasUnknown);
  const written = new Set<Shape>();
  const show = (shape: Shape): string => {
    const isNamed = (shape.kind === 'record' || shape.kind === 'union') && shape.name;
    const namesakes = open.filter((one) => isNamed && 'name' in one && one.name === shape.name);
    const isAgain = written.has(shape);
    written.add(shape);
    if (isAgain && shape.kind === 'record') return showShape(shape);
    if (namesakes.length === 0) return showWith(shape, show);
    if (shape.kind === 'union') return showWith({ ...shape, name: undefined }, show);
    if (shape.kind !== 'record') return showWith(shape, show);
    const guessed = namesakes
      .flatMap((one) => (one.kind === 'record' ? one.fields : []))
      .filter((field) => hasUnknown(field.shape));
    const fields = shape.fields.filter(({ name }) => guessed.some((one) => one.name === name));
    return `(${shape.name} & ${showWith({ kind: 'record', fields }, show)})`;
  };
  return guess.kind === 'record' ? show(guess).replace(/^\((.*)\)$/, '$1') : show(guess);
}

export function joined(names: readonly string[]): string {
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
}
