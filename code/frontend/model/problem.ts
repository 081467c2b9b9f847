import type { Sexp } from '../../../language/print/sexp.js';
import { printSymbol } from '../../../language/print/smtlib.js';
import { functionsOf, type Subject } from '../program/functions.js';
import type { Project } from '../program/project.js';
import type { Signature } from '../signature/signature.js';
import { translateFunction } from './function.js';
import { Handles, toolsFor } from './handles.js';
import { defineAll } from './library.js';
import { Branches } from './logic/branches.js';
import { type ModelFunction, mentions, substitute } from './logic/code.js';
import { Gaps } from './logic/gaps.js';
import { type ModelPrinter, printerFor, usedBy } from './logic/printer.js';
import { word } from './logic/symbols.js';
import { applied } from './logic/terms.js';
import { plainTest, tidy } from './logic/tidy.js';
import type { Extension, Handle, Model } from './model.js';
import { wordsFor } from './patterns/words.js';
import { Script } from './script.js';
import { validity } from './validity.js';
import { endingsOf } from './version.js';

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
  isCompared = false,
): Model {
  const unit = new Script(project);
  unit.driver = subject.isDriver ? subject.implementation : undefined;
  unit.hasEndings = hasEndings || isCompared || unit.driver !== undefined;
  unit.isCompared = isCompared;
  if (unit.hasEndings) unit.mistyped = 'gap';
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
  const gaps = new Gaps(usedBy(translated.code, unit.definitions), unit.symbols);
  const branches = new Branches(translated.code, unit.definitions, gaps, unit.symbols);
  const companions: ModelFunction[] = [];
  /** The test as a term over the problem's variables. */
  const overInputs = (test: Sexp, suffix: string): Sexp => {
    const plain = plainTest(tidy(test));
    if (!mentions(plain, (atom) => /^(let|match|thrown)$/.test(atom)))
      return substitute(plain, new Map(translated.parameters.map((one, i) => [one, inputs[i]])));
    const name = unit.symbols.global(`${word(subject.name)}.${suffix}`);
    companions.push({ name, parameters: translated.parameters, sort: 'Bool', body: test });
    return applied(name, inputs);
  };
  const gap = overInputs(gaps.ask('gap', translated.code), 'gap');
  const stops = unit.hasEndings ? overInputs(gaps.ask('stops', translated.code), 'stops') : 'false';
  const { assumptionTexts: assumptions } = unit;
  const endings = isCompared ? endingsOf(translated, gaps, unit) : undefined;
  const tests = endings ? [endings.gap, ...endings.errors.values()] : [];
  companions.push(...tests);
  roots.push(gap, stops, ...tests.map(({ name }) => name), ...helpersOf(subject, unit));
  const printer = printerFor(roots, [...gaps.companions, ...companions], unit);
  const names = signature.parameters.map(({ name }) => name);
  const print = (term: Sexp, by = printer) => by.print(term, names) as string;
  const textOf = (by: ModelPrinter): string =>
    `${[...by.commands(), ...statements.map((one) => print(one, by))].join('\n')}\n`;
  const reach = (mark: (branch: number) => Sexp): Sexp => {
    const found = branches.reach(mark);
    companions.push(...found.companions);
    return overInputs(found.term, 'reaches');
  };
  const extendedBy = (terms: readonly Sexp[]): Extension => {
    const all = [...gaps.companions, ...companions];
    const wider = printerFor([...roots, ...terms], all, unit, undefined, printer);
    return { text: textOf(wider), terms: terms.map((term) => print(term, wider)) };
  };
  const handleOf = (output?: Handle): Handle | undefined =>
    output && { term: output.term, shape: output.shape };
  return {
    ...new Handles(unit, printer),
    text: textOf(printer),
    parameters,
    result: handleOf(result),
    after: after.map(handleOf),
    gap: gap === 'false' ? undefined : print(gap),
    stops: stops === 'false' ? undefined : print(stops),
    assumptions,
    mayOverflow: unit.mayOverflow,
    branches: branches.all,
    including(define) {
      const more = define(unit);
      companions.push(...more.companions);
      roots.push(...more.terms);
      return extendedBy(more.terms);
    },
    reaching: (sets) => extendedBy(sets.map((set) => reach((branch) => `${set.has(branch)}`))),
    tracing: () => {
      const probe = unit.helper('branch.taken', [], () => ({
        parameters: [unit.symbols.local('branch', 'Int')],
        sort: 'Bool',
        body: 'false',
      }));
      return extendedBy([reach((branch) => [probe, `${branch}`]), [probe, '0']]);
    },
    // A term could not show the rest of a property what the call has changed.
    call: (args) =>
      result && !after.some(Boolean) && args.length === inputs.length
        ? print(applied(result.name, args))
        : undefined,
    types,
    version: endings && {
      ...endings,
      outputs: translated,
      makes: { records: unit.makesRecords, instances: unit.classes.size > 0 },
      printer,
      roots,
      inputs,
      sorts: types.map((type) => unit.sortOf(type)),
      textOf,
    },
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
