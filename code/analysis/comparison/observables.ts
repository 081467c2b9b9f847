// A model has a call's values, and less than all that can be seen of it. These say where that matters.
import type TS from 'typescript';
import type { Model } from '../../frontend/model/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import { isUndefined, optionsOf, type Shape, shapesIn } from '../../frontend/signature/shape.js';
import type { Analysis } from '../analysis.js';

/** Why two versions might differ though their models agree. Both have a model, of the same types. */
export function unmodelledObservableOf(versions: readonly Analysis[]): string | undefined {
  const models = versions.flatMap(({ formal }) => formal?.model ?? []);
  const given = [...shapesIn(models[0].parameters.map(({ shape }) => shape))];
  const outputs = outputsOf(models);
  const records = outputs.filter((one) => one.kind === 'record');
  const makes = (what: 'records' | 'instances') => models.some((one) => one.version?.makes[what]);
  const isOptional = (one: (typeof records)[number]) =>
    one.fields.some(({ shape }) => optionsOf(shape).some(isUndefined));
  if (given.some(({ kind }) => kind === 'function')) return 'how a callback is called';
  if ([...given, ...outputs].some(({ kind }) => kind === 'iterable'))
    return 'how an iterable is made or used up';
  if (makes('records') && records.some(isOptional))
    return 'whether a property is missing or `undefined`';
  if (
    makes('instances') ? records.length > 0 : makes('records') && records.some((one) => one.maker)
  )
    return 'the class of an object';
  return hasSameDefaults(versions) ? undefined : 'what stands for an argument that is left out';
}

/** A model and a condition both know an argument by its value in effect, whether it was given or not. */
export function hasSameDefaults(versions: readonly Analysis[]): boolean {
  const [before, after] = versions.map(omissionsOf);
  return before.slice(0, after.length).every((one, i) => one !== undefined && one === after[i]);
}

/** Whether two outputs may be equal though their models are not, which keep the order of keys. */
export function hasKeyOrder(models: readonly Model[]): boolean {
  return outputsOf(models).some(({ kind }) => /^(set|map|dictionary)$/.test(kind));
}

function outputsOf(models: readonly Model[]): Shape[] {
  const handles = models.flatMap(({ result, after }) => [result, ...after]);
  return [...shapesIn(handles.flatMap((one) => one?.shape ?? []))];
}

/** For each parameter, a text that settles what it is if a call gives too few arguments. */
function omissionsOf({ signature: { parameters }, runner }: Analysis): (string | undefined)[] {
  const names = parameters.map(({ name }) => name);
  return parameters.map(({ isRest, declaration }, i) => {
    const initializer = declaration?.initializer;
    if (!initializer) return isRest ? '...' : '';
    const isOfParameters = nodesIn(initializer)
      .filter(ts.isIdentifier)
      .every((name) => names.includes(name.text) || isMember(name));
    return (
      runner?.defaults[i] ?? (isOfParameters ? `(${names}) => ${initializer.getText()}` : undefined)
    );
  });
}

function isMember(name: TS.Identifier): boolean {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
}
