import fc from 'fast-check';
import { expect } from 'vitest';
import { encode } from '../../../code/analysis/model/encoding.js';
import { translate } from '../../../code/frontend/model/index.js';
import { ts } from '../../../code/frontend/program/compiler.js';
import { locate } from '../../../code/frontend/program/files.js';
import { functionsOf } from '../../../code/frontend/program/functions.js';
import { Project } from '../../../code/frontend/program/project.js';
import { ShapeReader } from '../../../code/frontend/signature/shape-reader.js';
import { signatureOf } from '../../../code/frontend/signature/signature.js';
import { Callback } from '../../../code/runtime/values/callback.js';
import { BUILTIN_NAMES, fits, keyOf } from '../../../code/runtime/values/index.js';
import { Judge, parseProblem, showValue } from '../../../language/index.js';
import { hashText } from '../../../search/random.js';
import { GRAMMAR } from '../../language/support.js';

export function projectOf(source, files = {}, file = 'f.ts') {
  return new Project(locate({ source, file, files }, false));
}

const subjects = new WeakMap();

/** `shapes` stand in for the parameters' own, as those that trials have settled do. */
export function modelOf(project, name?, shapes = [], hasEndings = false, isCompared = false) {
  if (!subjects.has(project)) subjects.set(project, functionsOf(project));
  const subject = subjects.get(project).find((one) => (name ? one.name === name : one.exportedAs));
  const declared = signatureOf(subject, new ShapeReader(project, BUILTIN_NAMES), project.checker);
  const parameters = declared.parameters.map((one, i) => ({
    ...one,
    shape: shapes[i] ?? one.shape,
  }));
  const signature = { ...declared, parameters };
  const model = translate(project, subject, signature, [], hasEndings, isCompared);
  const problem = parseProblem({ source: `${model.text}${GRAMMAR}` });
  return { project, subject, signature, model, problem, judge: new Judge(problem) };
}

const loaded = new WeakMap();

/** What the main file exports, as Node runs it. */
export function load(project) {
  const run = (path) => {
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
    const { outputText } = ts.transpileModule(project.read(path), { compilerOptions });
    const module = { exports: {} };
    const require = (specifier) => run(project.resolve(specifier, path));
    new Function('module', 'exports', 'require', outputText)(module, module.exports, require);
    return module.exports;
  };
  if (!loaded.has(project)) loaded.set(project, run(project.main.fileName));
  return loaded.get(project);
}

const INTEGER = fc.oneof(fc.integer({ min: -3, max: 4 }), fc.integer({ min: -12, max: 12 }));
const UNIT = fc.oneof(fc.constantFrom(...'ab'), fc.constantFrom(...'aB ,01z'));

export function arbitraryOf(shape, depth = 0) {
  const inner = (part) => arbitraryOf(part, depth + 1);
  const list = (item) => fc.array(item, { maxLength: depth > 0 ? 3 : 5 });
  const entries = () => list(fc.tuple(inner(shape.key), inner(shape.value)));
  switch (shape.kind) {
    case 'number':
      return INTEGER;
    case 'bigint':
      return INTEGER.map(BigInt);
    case 'boolean':
      return fc.boolean();
    case 'string':
      return list(UNIT).map((units) => units.join(''));
    case 'constant':
      return fc.constant(shape.value);
    case 'array':
    case 'iterable':
      return depth > 3 ? fc.constant([]) : list(inner(shape.element));
    case 'set':
      return list(inner(shape.element)).map((items) => new Set(items));
    case 'map':
      return entries().map((pairs) => new Map(pairs));
    case 'dictionary':
      return entries().map(Object.fromEntries);
    case 'tuple':
      return fc.tuple(...shape.items.map(inner));
    case 'record':
      return fc
        .record(Object.fromEntries(shape.fields.map((f) => [f.name, inner(f.shape)])))
        .map((record) => ({ ...record }));
    case 'union':
      return fc.oneof(...shape.options.slice(0, depth > 4 ? 1 : undefined).map(inner));
    default:
      return fc
        .tuple(
          fc.integer({ min: 0, max: shape.parameters.length }),
          fc.array(inner(shape.result), { minLength: 3, maxLength: 3 }),
        )
        .map(
          ([arity, values]) =>
            new Callback(arity, (_, key) => values[Math.abs(hashText(key, 1)) % 3]),
        );
  }
}

/** The arguments afterwards and the result, or nothing if the call has no result of its type. */
function inNode({ project, subject, signature }, args) {
  const copy = (data) =>
    data instanceof Callback ? (...all) => data.apply(all.map(copy)) : deepCopy(data);
  const after = args.map(copy);
  const passed = after.flatMap((arg, i) => (signature.parameters[i].isRest ? arg : [arg]));
  try {
    const value = load(project)[subject.exportedAs](...passed);
    return fits(value, signature.result) ? { value, after } : undefined;
  } catch {
    return undefined;
  }
}

/** Unlike `structuredClone`, this makes two objects of one that occurs twice. */
function deepCopy(data) {
  if (Array.isArray(data)) return data.map(deepCopy);
  if (typeof data !== 'object' || data === null) return data;
  if (data instanceof Set || data instanceof Map) return new data.constructor(deepCopy([...data]));
  return Object.fromEntries(deepCopy(Object.entries(data)));
}

/** Checks one call against the model, and says which of the three cases it is. */
export function checkCall(translated, args) {
  const { model, problem, judge } = translated;
  const real = inNode(translated, args);
  const inputs = args.map((arg, i) => encode(model, problem, i, arg));
  const values = problem.variables.map((_, i) => inputs[i]);
  const call = `${translated.subject.name}(${args.map(keyOf)})`;
  translated.gap ??= problem.parseProperty(model.gap ?? 'false');
  const isGap = judge.evaluate(translated.gap, values);
  if (isGap) return 'gap';
  const outputs = real && [
    ...(model.result ? [real.value] : []),
    ...real.after.filter((_, i) => model.after[i]),
  ];
  const shown = (value) => (value === undefined ? 'nothing' : showValue(value));
  const unlisted = real?.after.filter(
    (arg, i) => !model.after[i] && typeof arg !== 'function' && keyOf(arg) !== keyOf(args[i]),
  );
  expect(
    {
      isGap,
      isExample: judge.isExample(values),
      outputs: problem.queries.map((query) => shown(judge.evaluate(query.args[1], values))),
      unlisted: unlisted ?? [],
    },
    call,
  ).toEqual({
    isGap: false,
    isExample: true,
    outputs: problem.queries.map((_, i) =>
      outputs
        ? shown(encode(model, problem, args.length + i, outputs[i]) ?? 'no image')
        : 'nothing',
    ),
    unlisted: [],
  });
  return real ? 'result' : 'none';
}

/** How many of some seeded calls fall in each case. */
export function checkCalls(translated, numRuns) {
  const shapes = translated.signature.parameters.map(({ shape }) => arbitraryOf(shape));
  const counts = { result: 0, none: 0, gap: 0 };
  for (const args of fc.sample(fc.tuple(...shapes), { numRuns, seed: 1 }))
    counts[checkCall(translated, args)]++;
  return counts;
}
