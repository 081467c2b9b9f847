import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import ts from 'typescript';
import { Arbitraries } from '../../../language/emit/arbitraries.js';
import { construct, Judge, parseProblem } from '../../../language/index.js';

const FOLDER = new URL('../../../benchmarks/typescript/', import.meta.url);

export const EVERYDAY = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => ({
    file,
    source: readFileSync(new URL(file, FOLDER), 'utf8'),
    get expected() {
      return JSON.parse(readFileSync(new URL(file.replace(/ts$/, 'json'), FOLDER), 'utf8'));
    },
  }));

export function toJavaScript(source, module = ts.ModuleKind.CommonJS) {
  return ts.transpileModule(source, { compilerOptions: { module, target: 'ES2023' } }).outputText;
}

/** What the file exports, as Node runs it. */
export function load(source) {
  const exports = {};
  new Function('exports', toJavaScript(source))(exports);
  return exports;
}

/** Argument lists for a signature. */
export function samples({ parameters }, numRuns) {
  const integer = fc.oneof(fc.integer({ min: -3, max: 4 }), fc.integer({ min: -12, max: 12 }));
  const text = new Arbitraries(
    parameters.map(({ type }) => type),
    { fc: 'fc', integer: 'integer' },
    5,
  ).tuple();
  return fc.sample(new Function('fc', 'integer', `return ${text}`)(fc, integer), {
    numRuns,
    seed: 1,
  });
}

/** A JavaScript value as a value of the problem, or `undefined` if it is not of the type. */
export function toValue(value, type, sort) {
  if (type.kind === 'array') {
    if (!Array.isArray(value)) return undefined;
    const [nil, cons] = sort.constructors;
    const items = [...value].map((item) => toValue(item, type.element, sort.parameters[0]));
    if (items.includes(undefined)) return undefined;
    return items.reduceRight((rest, item) => construct(cons, [item, rest]), construct(nil, []));
  }
  if (type.kind !== 'union') {
    if (typeof value !== type.kind) return undefined;
    if (type.kind === 'boolean') return value;
    return Number.isSafeInteger(Number(value)) ? Number(value) + 0 : undefined;
  }
  for (const [i, { form, constant, tags, fields }] of type.variants.entries()) {
    const tag = sort.constructors[i];
    if (form === 'constant' ? value !== constant : value == null) continue;
    if ([...tags].some(([name, wanted]) => value[name] !== wanted)) continue;
    const parts = fields.map((field, j) =>
      toValue(form === 'plain' ? value : value[field.name], field.type, tag.fields[j].sort),
    );
    if (!parts.includes(undefined)) return construct(tag, parts);
  }
  return undefined;
}

/** A function in Node and in translation, side by side. Each gives `undefined` where it has no result. */
export function bothWays(source, name) {
  const problem = parseProblem({ source, file: 'f.ts', function: name });
  const { signature, variables, queries } = problem;
  const judge = new Judge(problem);
  const fn = load(source)[signature.exportedAs];
  const types = [...signature.parameters.map(({ type }) => type), signature.result];
  const example = (values) => values.map((value, i) => toValue(value, types[i], variables[i].sort));
  return {
    problem,
    judge,
    fn,
    example,
    translated: (args) => judge.evaluate(queries[0].args[1], [...example(args), undefined]),
    inNode(args) {
      try {
        return example([...args, fn(...structuredClone(args))]).at(-1);
      } catch {
        return undefined;
      }
    },
  };
}
