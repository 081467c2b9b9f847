// A class's invariants and laws as fast-check tests, over random sequences of its calls.

import { type EmitForm, ProblemError } from '../../language/index.js';
import type { Result } from '../../language/result.js';
import type { ClassAnalysis } from '../analysis/classes/analysis.js';
import { callOf, type MemberVariable, type PublicMember } from '../analysis/classes/interface.js';
import { javaScriptOf } from '../analysis/classes/statement.js';
import { ingredientsIn } from '../frontend/signature/shape.js';
import { fastCheckOf } from '../runtime/values/index.js';
import { makersIn } from './instances.js';
import { TestFile } from './test-file.js';

const RUNS = 300;

export function emitClass(analysis: ClassAnalysis, form: EmitForm, answer: Result | null): string {
  if (form !== 'fast-check' || !answer)
    throw new ProblemError('unsupported', 'a class can only be emitted as fast-check');
  const { api, members } = analysis;
  const { name, owner, project, creation } = api;
  const shapes = [...ingredientsIn(api.signature.parameters.map(({ shape }) => shape))];
  const makers = makersIn(shapes, { project, subject: owner, runner: true });
  const file = new TestFile(project, new Map([[name, owner]]), makers);
  const { fc, test, names } = file;
  const [first, others, made, holds, later, restores] = [
    'creation',
    'steps',
    'made',
    'holds',
    'later',
    'restores',
  ].map(file.fresh);
  const tupleOf = (variables: readonly MemberVariable[]): string => {
    const arbitraries = variables.map(({ shape }) => {
      const isData = [...ingredientsIn([shape])].every(
        (one) => one.kind !== 'function' && !(one.kind === 'record' && one.maker),
      );
      if (isData) return fastCheckOf(shape, names);
      const makes = analysis.samplesOf(shape).map((text) => `() => (${text})`);
      return `${fc}.constantFrom(${file.code(makes.join(', '))}).map((make) => make())`;
    });
    return `${fc}.tuple(${arbitraries.join(', ')})`;
  };
  const callsOf = (member: PublicMember, of = (call: string) => call): string => {
    const parameters = member.parameters.slice(0, member.required);
    const call = callOf(
      member,
      '$s',
      parameters.map((_, i) => `$args[${i}]`),
    );
    return `${tupleOf(parameters)}.map(($args) => ({ call: [${JSON.stringify(member.key)}, ...$args], run: ($s) => ${file.code(of(call))} }))`;
  };
  const listOf = (calls: string[]): string =>
    calls.length > 0
      ? `${fc}.array(${fc}.oneof(\n${calls.map((one) => `  ${one},\n`).join('')}), { maxLength: 20 })`
      : `${fc}.constant([])`;
  const steps = members.filter(({ kind }) => kind !== 'property').map((one) => callsOf(one));
  const laws = [...(answer.invariants ?? []), ...(answer.laws ?? [])].map((law) => ({
    ...law,
    statement: analysis.read(law.text),
  }));
  const tests = laws.flatMap(({ text, typescript, soundness, statement }) => {
    const { variables, isUnchanged } = statement;
    const tools = isUnchanged ? ['$again', '$isAsBefore'] : [];
    const parameters = ['s', ...variables.map((one) => one.name), ...tools].join(', ');
    return [
      '',
      `// ${soundness}`,
      `${isUnchanged ? restores : holds}(${JSON.stringify(text)}, ${tupleOf(variables)}, function (${parameters}) {`,
      `  return ${file.code(isUnchanged ? javaScriptOf(statement) : typescript)};`,
      '});',
    ];
  });
  const helpers = `const ${names.number} = ${fc}.oneof(${fc}.integer({ min: -1, max: 5 }), ${fc}.integer({ min: -100, max: 100 }));
const ${names.string} = ${fc}.array(${fc}.constantFrom(...'abA 0'), { maxLength: 4 }).map((cs) => cs.join(''));
const ${first} = ${callsOf(creation)};
const ${others} = ${listOf(steps)};

/** The object that the calls make, without those that throw. */
function ${made}(first, rest) {
  let at = -1;
  try {
    const object = first.run();
    for (at = 0; at < rest.length; at++) rest[at].run(object);
    return object;
  } catch {
    ${fc}.pre(at >= 0);
    return ${made}(first, rest.filter((_, i) => i !== at));
  }
}

function ${holds}(title, variables, law) {
  const isMet = (first, rest, values) => {
    const object = ${made}(first, rest);
    return law.call(object, object, ...values) === true;
  };
  ${test}(title, () => ${fc}.assert(${fc}.property(${first}, ${others}, variables, isMet), { numRuns: ${RUNS} }));
}`;
  const setters = members.filter(({ kind }) => kind === 'setter').map((one) => callsOf(one));
  const looks = analysis.projections.map(({ member, of }) => callsOf(member, of));
  const comparing = `const ${later} = ${listOf([...looks, ...setters])};

/** For a law that ends with \`s = old(s)\`. Later calls must end alike on an object that was spared its steps. */
function ${restores}(title, variables, law) {
  const shown = (value) => (Object(value) === value ? typeof value : value);
  const traceOf = (object, calls) => JSON.stringify(calls.map(({ run }) => {
    try {
      const value = run(object);
      return Array.isArray(value) ? value.map(shown) : shown(value);
    } catch (error) {
      return { threw: String(error) };
    }
  }), (_, value) => (typeof value === 'bigint' ? String(value) : value));
  const isMet = (first, rest, values, calls) => {
    const again = () => ${made}(first, rest);
    const isAsBefore = (object) => traceOf(object, calls) === traceOf(again(), calls);
    const object = again();
    return law.call(object, object, ...values, again, isAsBefore) === true;
  };
  ${test}(title, () => ${fc}.assert(${fc}.property(${first}, ${others}, variables, ${later}, isMet), { numRuns: ${RUNS} }));
}`;
  const parts = laws.some(({ statement }) => statement.isUnchanged) ? [comparing] : [];
  return file.text(`The invariants and laws of ${name}`, answer, [helpers, ...parts], tests);
}
