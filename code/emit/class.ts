// A class's invariants and laws as fast-check tests, over random sequences of its calls.

import { posix } from 'node:path';
import { type EmitForm, isCodePath, ProblemError } from '../../language/index.js';
import type { Result } from '../../language/result.js';
import type { ClassAnalysis } from '../analysis/classes/analysis.js';
import { callOf, type MemberVariable, type PublicMember } from '../analysis/classes/interface.js';
import { ingredientsIn } from '../frontend/signature/shape.js';
import { fastCheckOf } from '../runtime/values/index.js';
import { commentOf } from './fast-check.js';
import { makersIn } from './instances.js';

const RUNS = 300;
const NAMES = { fc: 'fc', number: '$number', string: '$string' };

export function emitClass(analysis: ClassAnalysis, form: EmitForm, answer: Result | null): string {
  if (form !== 'fast-check' || !answer)
    throw new ProblemError('unsupported', 'a class can only be emitted as fast-check');
  const { api, members } = analysis;
  const { name, owner, project, creation } = api;
  const file = posix.basename(project.location.name);
  const shapes = [...ingredientsIn(api.signature.parameters.map(({ shape }) => shape))];
  const makers = makersIn(shapes, { project, subject: owner, runner: true }).filter(
    (one) => one.name !== name,
  );
  const isImported = owner.exportedAs && isCodePath(file) && makers.every(({ line }) => line);
  const tupleOf = (variables: readonly MemberVariable[]): string => {
    const arbitraries = variables.map(({ shape }) => {
      const isData = [...ingredientsIn([shape])].every(
        (one) => one.kind !== 'function' && !(one.kind === 'record' && one.maker),
      );
      if (isData) return fastCheckOf(shape, NAMES);
      const makes = analysis.samplesOf(shape).map((text) => `() => (${text})`);
      return `fc.constantFrom(${makes.join(', ')}).map((make) => make())`;
    });
    return `fc.tuple(${arbitraries.join(', ')})`;
  };
  const callsOf = (member: PublicMember): string => {
    const parameters = member.parameters.slice(0, member.required);
    const call = callOf(
      member,
      '$s',
      parameters.map((_, i) => `$args[${i}]`),
    );
    return `${tupleOf(parameters)}.map(($args) => ({ call: ['${member.key}', ...$args], run: ($s) => ${call} }))`;
  };
  const steps = members.filter(({ kind }) => kind !== 'property').map(callsOf);
  const tests = [...(answer.invariants ?? []), ...(answer.laws ?? [])].flatMap((law) => {
    const { variables } = analysis.read(law.text);
    const names = ['s', ...variables.map((one) => one.name)].join(', ');
    return [
      '',
      `// ${law.soundness}`,
      `$holds(${JSON.stringify(law.text)}, ${tupleOf(variables)}, function (${names}) {`,
      `  return ${law.typescript};`,
      '});',
    ];
  });
  const comments = [
    `The invariants and laws of ${name}, as found by tightspec.`,
    ...(answer.assumptions ?? []),
  ];
  return `${comments.map(commentOf).join('\n')}
// Run it with vitest, or with \`node --test\` where Node reads TypeScript.
import fc from 'fast-check';
${
  isImported
    ? `import { ${owner.exportedAs === name ? name : `${owner.exportedAs} as ${name}`} } from ${JSON.stringify(`./${file}`)};`
    : `\n// The class could not be imported, so this is a copy of its file.\n${project.main.text.replace(/^\uFEFF?(#!.*)?/, '').trim()}`
}
${makers.flatMap(({ line, isInScope }) => (line && (isImported || !isInScope) ? `${line}\n` : [])).join('')}
const { test: $test } = await import(process.env.VITEST ? 'vitest' : 'node:test');

const $number = fc.oneof(fc.integer({ min: -1, max: 5 }), fc.integer({ min: -100, max: 100 }));
const $string = fc.array(fc.constantFrom(...'abA 0'), { maxLength: 4 }).map((cs) => cs.join(''));
const $creation = ${callsOf(creation)};
const $steps = ${steps.length > 0 ? `fc.array(fc.oneof(\n${steps.map((one) => `  ${one},\n`).join('')}), { maxLength: 20 })` : 'fc.constant([])'};

/** The object that the calls make, without those that throw. */
function $made(creation, steps) {
  let at = -1;
  try {
    const object = creation.run();
    for (at = 0; at < steps.length; at++) steps[at].run(object);
    return object;
  } catch {
    fc.pre(at >= 0);
    return $made(creation, steps.filter((_, i) => i !== at));
  }
}

function $holds(title, variables, law) {
  const isMet = (creation, steps, values) => {
    const object = $made(creation, steps);
    return law.call(object, object, ...values) === true;
  };
  $test(title, () => fc.assert(fc.property($creation, $steps, variables, isMet), { numRuns: ${RUNS} }));
}
${tests.join('\n')}
`;
}
