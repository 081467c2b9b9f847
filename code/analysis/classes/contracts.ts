// Holds the contracts of a class's methods against the class's own sequences. Those are more, longer
// and more varied than the ones that the search for one method's contract can afford.
import type TS from 'typescript';
import { randomFor } from '../../../search/random.js';
import { ts } from '../../frontend/program/compiler.js';
import { FLAGS } from '../../runtime/sandbox/protocol.js';
import type { ContractLine } from '../induction/contracts.js';
import type { ClassAnalysis } from './analysis.js';
import type { ClassInterface, MemberVariable, PublicMember } from './interface.js';
import { variablesOf } from './observers.js';
import { caseFor } from './sequences.js';

/** The positions of the lines that some call refutes. */
export function refutedLines(analysis: ClassAnalysis, lines: readonly ContractLine[]): number[] {
  const { api, actions, members, evaluator, fresh, seed } = analysis;
  const variables: MemberVariable[] = [];
  // The methods that only read come last, and share one object.
  const terms = [...new Set([...actions, ...members])].flatMap((member) => {
    const tests = lines.flatMap(({ method, typescript }, i) =>
      method === member.key && member.kind === 'method' ? `[${i}, () => (${typescript}\n)]` : [],
    );
    const own = variablesOf({ ...member, required: member.parameters.length }, [], variables);
    if (tests.length === 0) return [];
    variables.push(...own.filter((one) => !variables.includes(one)));
    const slots = own.map((one) => variables.indexOf(one) + 1);
    return termOf(member, slots, tests, actions.includes(member), api);
  });
  const random = randomFor('contracts', seed);
  const cases = fresh.map((calls) => caseFor(calls, variables, api, random));
  const rows = terms.length > 0 ? evaluator.valuesOf(cases, variables, [terms]) : [];
  return [...new Set(rows.flat().filter(Array.isArray).flat())];
}

export function isRetested({ key, kind, parameters }: PublicMember, api: ClassInterface): boolean {
  return kind === 'method' && plainSignatureOf(key, api)?.parameters.length === parameters.length;
}

/** Nothing, if a parameter is a pattern or a rest. */
function plainSignatureOf(key: string, { subjects }: ClassInterface): TS.Signature | undefined {
  const [signature] = subjects.find(({ member }) => member?.key === key)?.signatures ?? [];
  const parameters = signature?.declaration?.parameters as readonly TS.Node[] | undefined;
  const isPlain = (one: TS.Node) =>
    ts.isParameter(one) && ts.isIdentifier(one.name) && !one.dotDotDotToken;
  return parameters?.every(isPlain) ? signature : undefined;
}

/** It calls the method on the case's values in those `slots`, and lists the `tests` that fail. */
function termOf(
  { key, required }: PublicMember,
  slots: readonly number[],
  tests: readonly string[],
  isChanging: boolean,
  api: ClassInterface,
): string[] {
  const { checker } = api.project;
  const signature = plainSignatureOf(key, api);
  if (!signature) return [];
  const names = signature.parameters.map(({ name }) => name);
  const mayBeUndefined = checker.isTypeAssignableTo(
    checker.getUndefinedType(),
    signature.getReturnType(),
  );
  // A contract speaks of the calls that return a value of the declared type, and lose no precision.
  const termWith = (count: number) => `(($before) => {
    tools.meter[1] &= ~${FLAGS.overflow};
    const $after = ${isChanging ? '$again()' : '$before'};
    const [[${names}], $args] = [$before, $after].map((all) => [${slots.slice(0, count)}].map((i) => all[i]));
    const after = { this: $after[0], ${names.map((name, i) => `${name}: $args[${i}]`)} };
    const result = after.this.${key}(...$args);
    if (result === undefined ? ${!mayBeUndefined} : [result].flat().some(Number.isNaN)) return [];
    const $failed = [${tests}].filter(([, holds]) => {
      try { return !holds(); } catch (error) { return !(error instanceof ReferenceError); }
    });
    return tools.meter[1] & ${FLAGS.overflow} ? [] : $failed.map(([i]) => i);
  })(arguments)`;
  return [...new Set([required, slots.length])].map(termWith);
}
