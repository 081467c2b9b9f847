import type { Sexp } from '../../language/print/sexp.js';
import { printSymbol } from '../../language/print/smtlib.js';
import { functionsOf, type Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import type { Signature } from '../signature/signature.js';
import { type Translated, translateFunction } from './function.js';
import { Handles, toolsFor } from './handles.js';
import { defineAll } from './library.js';
import { type Definition, mentions, substitute } from './logic/code.js';
import { Gaps } from './logic/gaps.js';
import { printerFor, usedBy } from './logic/printer.js';
import { word } from './logic/symbols.js';
import { applied } from './logic/terms.js';
import { plainTest, tidy } from './logic/tidy.js';
import type { Handle, Model } from './model.js';
import { wordsFor } from './patterns/words.js';
import { Script } from './script.js';
import { decode, encode } from './types/data.js';
import { validity } from './validity.js';

/**
 * `changed` lists the arguments that real calls were seen to change. Throws a `ProblemError` that
 * says what cannot be translated.
 */
export function translate(
  project: Project,
  subject: Subject,
  signature: Signature,
  changed: readonly boolean[],
  hasEndings = false,
): Model {
  const unit = new Script(project);
  unit.hasEndings = hasEndings;
  if (hasEndings) unit.mistyped = 'gap';
  const translated = translateFunction(unit, subject, signature, changed);
  const parameters = signature.parameters.map(({ name, shape }) => ({
    term: printSymbol(name),
    shape,
  }));
  const inputs = parameters.map(({ term }) => term);
  const result = translated.result && { ...translated.result, term: 'result' };
  const after = translated.after.map(
    (output, i) =>
      output && { ...output, term: printSymbol(`after.${signature.parameters[i].name}`) },
  );
  const outputs = [result, ...after].filter((output) => output !== undefined);
  const variables: Handle[] = [...parameters, ...outputs];
  const types = variables.map(({ shape }) => unit.shapes.typeOf(shape));
  const conditions = parameters.map(({ term, shape }, i) =>
    validity({ term, type: types[i] }, shape, unit),
  );
  const statements = [
    ...variables.map(({ term }, i) => ['declare-var', term, unit.sortOf(types[i])]),
    ...conditions.filter((test) => test !== 'true').map((test) => ['assume', test]),
    ...outputs.map(({ term, name }) => ['query', ['=', term, applied(name, inputs)]]),
  ];
  const roots = [
    ...statements,
    ...[...unit.patterns.values()].flatMap((pattern) => wordsFor(pattern, unit)),
    ...toolsFor(
      variables.map(({ shape }) => shape),
      unit,
    ),
  ];
  const { gap, stops, companions } = endingsOf(
    translated,
    inputs,
    word(subject.name),
    hasEndings,
    unit,
  );
  const { assumptionTexts: assumptions } = unit;
  const printer = printerFor([...roots, gap, stops, ...helpersOf(subject, unit)], companions, unit);
  const print = (term: Sexp) =>
    printer.print(
      term,
      signature.parameters.map(({ name }) => name),
    ) as string;
  const handleOf = (output?: Handle): Handle | undefined =>
    output && { term: output.term, shape: output.shape };
  return {
    ...new Handles(unit, printer),
    text: `${[...printer.commands(), ...statements.map(print)].join('\n')}\n`,
    parameters,
    result: handleOf(result),
    after: after.map(handleOf),
    gap: gap === 'false' ? undefined : print(gap),
    stops: stops === 'false' ? undefined : print(stops),
    assumptions,
    mayOverflow: unit.mayOverflow,
    call: (args) =>
      result && args.length === inputs.length ? print(applied(result.name, args)) : undefined,
    encode: (problem, i, value) => encode(value, types[i], problem.variables[i].sort),
    decode: (_, i, value) => decode(value, types[i]),
  };
}

/** A call is written out in its caller, but a property may still name the function. */
function helpersOf(subject: Subject, unit: Script): string[] {
  const helpers = functionsOf(unit.project).filter(
    ({ implementation: node }) =>
      node && node !== subject.implementation && unit.called.has(node) && !unit.recursive.has(node),
  );
  return defineAll(helpers, unit).defined.map(({ name }) => name);
}

function endingsOf(
  { code, parameters }: Translated,
  inputs: readonly string[],
  owner: string,
  hasStops: boolean,
  { definitions, symbols }: Script,
) {
  const gaps = new Gaps(usedBy(code, definitions), symbols);
  const variables = new Map(parameters.map((local, i) => [local, inputs[i]]));
  const own: Definition[] = [];
  const termFor = (question: 'gap' | 'stops'): Sexp => {
    const body = gaps.ask(question, code);
    const plain = plainTest(tidy(body));
    if (!mentions(plain, (atom) => /^(let|match|thrown)$/.test(atom)))
      return substitute(plain, variables);
    const name = symbols.global(`${owner}.${question}`);
    own.push({ name, parameters, sort: 'Bool', body });
    return applied(name, inputs);
  };
  const [gap, stops] = [termFor('gap'), hasStops ? termFor('stops') : 'false'];
  return { gap, stops, companions: [...gaps.companions, ...own] };
}
