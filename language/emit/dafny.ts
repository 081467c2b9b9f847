import { dataflowOf } from '../core/dataflow.js';
import { Lifting } from '../core/lifting.js';
import { isLibraryList } from '../core/sort.js';
import { TRUE } from '../core/term.js';
import { conjunctsOf, freeVariables } from '../core/traverse.js';
import { at, atom, Level } from '../print/phrase.js';
import { DafnyWriter } from './dafny-terms.js';
import type { Specification } from './specification.js';

/** A predicate, and for a program with outputs a method that promises it. Lists are sequences. */
export function emitDafny(specification: Specification): string {
  const { problem, inputs, outputs, clauses, isDisjunction } = specification;
  // An implicant says what a run can do, and hidden values are no method's arguments.
  const isPromised = outputs.length > 0 && !isDisjunction && problem.hidden.length === 0;
  const [joiner, neutral] = isDisjunction ? ['|| ', '  false'] : ['&& ', '  true'];
  const writer = new DafnyWriter(specification);
  const all = [...inputs, ...outputs];
  const [given, returned, both] = [inputs, outputs, all].map((some) => writer.parameters(some));
  const method = writer.naming.of({ name: specification.answer.name ?? 'Program' });
  const name = writer.naming.of({ name: `${method}Spec` });
  const { lift } = new Lifting((sort, hasIndex) => isLibraryList(sort) && !hasIndex);
  const texts = clauses.map(({ term }) => writer.show(lift(term)));
  const conjuncts = clauses.map(
    ({ text, label }, i) =>
      `  // ${text}  [${label}]\n  ${i > 0 ? joiner : ''}${at(Level.relation, texts[i])}`,
  );
  const predicate = `predicate ${name}(${both})\n{\n${conjuncts.join('\n') || neutral}\n}`;
  // What a run must meet for the properties to speak of it.
  const { conditions } = dataflowOf({ ...problem, assumptions: [] });
  const asked = isPromised ? [...problem.assumptions.flatMap(conjunctsOf), ...conditions] : [];
  const premises = asked.map((term) => {
    const used = freeVariables(term);
    const shown = writer.show(lift(specification.totality.holds(term)));
    // Of generators' recipes, it is enough that some values satisfy it.
    const recipes = problem.generated.map(({ recipe }) => recipe).filter((one) => used.has(one));
    const some = `(exists ${writer.parameters(recipes)} :: ${shown.text})`;
    const isAboutOutputs = outputs.some((output) => used.has(output));
    return { isAboutOutputs, phrase: recipes.length > 0 ? atom(some) : shown };
  });
  const promise = [
    ...premises.flatMap(({ isAboutOutputs, phrase }) =>
      isAboutOutputs ? at(Level.or, phrase) : [],
    ),
    `${name}(${all.map((v) => writer.naming.of(v)).join(', ')})`,
  ].join(' ==> ');
  const isPartial = problem.queries.some((query) => specification.totality.defined(query) !== TRUE);
  const requires = [
    ...premises.flatMap(({ isAboutOutputs, phrase }) => (isAboutOutputs ? [] : phrase.text)),
    // No method can promise a result for an input on which the program has none.
    ...(isPartial ? [`exists ${returned} :: ${promise}`] : []),
  ].map((condition) => `  requires ${condition}`);
  const contract = [
    `method ${method}(${given}) returns (${returned})`,
    ...requires,
    `  ensures ${promise}`,
  ];
  const parts = [
    specification.header('//').join('\n'),
    ...writer.declarations,
    predicate,
    ...(isPromised ? [contract.join('\n')] : []),
  ];
  return `${parts.join('\n\n')}\n`;
}
