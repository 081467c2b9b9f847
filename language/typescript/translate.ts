import type { Program } from '@babel/types';
import { ProblemError, quoted } from '../errors.js';
import type { Sexp } from '../print/sexp.js';
import { printSymbol } from '../print/smtlib.js';
import type { Expression } from '../reader/expression.js';
import type { Source } from '../reader/source.js';
import { didYouMean, listed } from '../smtlib/suggest.js';
import { type Command, commandsOf } from './commands.js';
import { applied } from './datatypes.js';
import { translateFunction } from './functions.js';
import type { NamedFunction } from './scope.js';
import { parseTypeScript, Refusal, refuse } from './syntax.js';
import { type Field, NUMBER, type Type, typesIn, type Union } from './types.js';
import { ASSUMPTIONS, type Assumption, Unit } from './unit.js';

/** The function that a problem is about, as TypeScript sees it. */
export interface Signature {
  readonly name: string;
  /** Absent if the file does not export it. */
  readonly exportedAs?: string;
  readonly parameters: readonly Field[];
  readonly result: Type;
  /** The type that each datatype stands for, by the datatype's name. */
  readonly unions: ReadonlyMap<string, Union>;
  readonly assumptions: ReadonlySet<Assumption>;
}

export interface Translation {
  readonly commands: readonly Command[];
  /** Sentences for the user. */
  readonly assumptions: readonly string[];
}

export function isTypeScriptPath(path: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(path);
}

/** The problem of describing one function, without a grammar. */
export function translateProblem(
  source: Source,
  wanted?: string,
): Translation & { signature: Signature } {
  return placed(source, () => {
    const unit = new Unit(parseTypeScript(source));
    const fn = chosen(unit, source, wanted);
    const { name, parameters, returns } = translateFunction(fn, unit);
    const result = returns.type as Type;
    const clash = parameters.findIndex((parameter) => parameter.name === 'result');
    if (clash >= 0)
      refuse(fn.node.params[clash], '`result` stands for the return value; rename this', 'name');
    const variables = [...parameters, { name: 'result', type: result }];
    const statements: Sexp[] = [
      ...variables.map((v) => ['declare-var', printSymbol(v.name), unit.datatypes.sortOf(v.type)]),
      [
        'query',
        [
          '=',
          'result',
          applied(
            name,
            parameters.map((p) => printSymbol(p.name)),
          ),
        ],
      ],
    ];
    const { commands, assumptions } = finish(unit, variables);
    const { unions } = unit.datatypes;
    const exportedAs = unit.exports.get(fn.name);
    return {
      commands: [...commands, ...statements.map((sexp) => ({ sexp, node: fn.node }))],
      assumptions,
      signature: {
        name: fn.name,
        exportedAs,
        parameters,
        result,
        unions,
        assumptions: unit.assumptions,
      },
    };
  });
}

/** The functions of a file that are in the subset or are `required`, each under its own name. */
export function translateLibrary(source: Source, required: ReadonlySet<string>): Translation {
  return placed(source, () => {
    const program = parseTypeScript(source);
    const unit = new Unit(program);
    const functions = functionsOf(unit).filter(
      ({ name }) => required.has(name) || isInSubset(name, program),
    );
    const fields: Field[] = [];
    // These come last, because they may hide a library's function that the others call.
    const aliases = functions.flatMap((fn): Command[] => {
      const { name, parameters, returns } = translateFunction(fn, unit);
      fields.push(...parameters, { name, type: returns.type as Type });
      if (name === fn.name) return [];
      const written = parameters.map(({ type }, i) => [`x${i}`, unit.datatypes.sortOf(type)]);
      const call = applied(
        name,
        written.map(([parameter]) => parameter),
      );
      return [
        {
          node: fn.node,
          sexp: ['define-fun', fn.name, written, unit.datatypes.sortOf(returns.type as Type), call],
        },
      ];
    });
    const { commands, assumptions } = finish(unit, fields);
    return { commands: [...commands, ...aliases], assumptions };
  });
}

/** A translation that fails leaves its unit half done, so each try has its own. */
function isInSubset(name: string, program: Program): boolean {
  const unit = new Unit(program);
  try {
    const { parameters, returns } = translateFunction(unit.scope.find(name) as NamedFunction, unit);
    finish(unit, [...parameters, { name, type: returns.type as Type }]);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

function finish(unit: Unit, variables: readonly Field[]): Translation {
  const types = typesIn(variables.map(({ type }) => type));
  if (types.has(NUMBER)) unit.assumptions.add('integers');
  const stated = Object.entries(ASSUMPTIONS).filter(([key]) =>
    unit.assumptions.has(key as Assumption),
  );
  return { commands: commandsOf(unit), assumptions: stated.map(([, sentence]) => sentence) };
}

function functionsOf({ scope }: Unit): NamedFunction[] {
  return [...scope.own.values()].filter((binding) => binding.kind === 'function');
}

function chosen(unit: Unit, source: Source, wanted?: string): NamedFunction {
  const all = functionsOf(unit);
  const exported = all.filter(({ name }) => unit.exports.has(name));
  const offered = exported.length > 0 ? exported : all;
  const named =
    all.find(({ name }) => name === wanted) ??
    all.find(({ name }) => unit.exports.get(name) === wanted);
  const found = wanted === undefined ? offered.length === 1 && offered[0] : named;
  if (found) return found;
  const names = all.map(({ name }) => name);
  const fail = (message: string): never => {
    throw new ProblemError('name', message, source.placeOf(offered[0]?.node.start ?? 0));
  };
  if (all.length === 0) return fail('this file has no function at its top level');
  if (wanted === undefined)
    return fail(`choose a function with --function; this file has ${listed(names)}`);
  return fail(
    `there is no function ${quoted(wanted)}${didYouMean(wanted, names) || `; this file has ${listed(names)}`}`,
  );
}

function placed<Result>(source: Source, translate: () => Result): Result {
  try {
    return translate();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new ProblemError(error.code, error.message, source.placeOf(error.node.start ?? 0));
  }
}

/** A command as the reader would give it, placed at the code that it stands for. */
export function expressionOf({ sexp, node }: Command, source: Source): Expression {
  const place = { source, offset: node?.start ?? 0 };
  const convert = (part: Sexp): Expression => {
    if (typeof part !== 'string') return { ...place, kind: 'list', items: part.map(convert) };
    if (part[0] === '"')
      return { ...place, kind: 'string', text: part.slice(1, -1).replaceAll('""', '"') };
    if (/^-?\d+$/.test(part)) return { ...place, kind: 'numeral', text: part };
    return { ...place, kind: 'symbol', text: part.replace(/^\|(.*)\|$/, '$1') };
  };
  return convert(sexp);
}
