// The lines of a class's answer, each as a test of an object.
import type { ClassInterface } from '../../../code/analysis/classes/interface.js';
import { callOf } from '../../../code/analysis/classes/interface.js';
import type { MemberUsage } from '../../../code/analysis/classes/statement.js';
import { readStatement } from '../../../code/analysis/classes/statement.js';
import type { Shape } from '../../../code/frontend/signature/shape.js';
import type { Entry, Printed } from '../answers.js';
import type { Mark } from '../validation.js';

export interface ClassLine {
  readonly mark: Mark;
  readonly text: string;
  /** The method whose contract it is in. Absent for an invariant or a law. */
  readonly method?: string;
  readonly variables: readonly { readonly name: string; readonly shape: Shape }[];
  /** A function of two equal objects and of two equal lists of values. It gives whether the line holds. */
  readonly code: string;
}

const NO_USAGE: MemberUsage = { kinds: new Map(), changing: [] };

export function classLinesOf(result: Printed, api: ClassInterface): ClassLine[] {
  const { invariants = [], laws = [], methods = {} } = result;
  const own = [...invariants, ...laws].map(({ text, typescript, soundness }): ClassLine => {
    const { variables } = readStatement(text, api, NO_USAGE);
    const names = variables.map(({ name }) => name);
    const code = `function (s, [${names}]) { return ${typescript}; }`;
    return { mark: soundness, text, variables, code };
  });
  const contracts = api.members.flatMap((member) => {
    const { properties = [], tested = [], throws = [] } = methods[member.key] ?? {};
    const variables = member.parameters;
    const names = variables.map(({ name }) => name);
    const after = `{ this: $s, ${names.map((name, i) => `${name}: $values[${i}]`)} }`;
    const lineOf = ({ text, soundness, typescript }: Entry, mark: Mark = soundness): ClassLine => ({
      ...{ mark, text, variables, method: member.key },
      code: `function (_, [${names}], $s, $values) {
        let result;
        try { result = ${callOf(member, '$s', ['...$values']).replace('= ...$values', '= $values[0]')}; } catch { return true; }
        const after = ${after};
        return ${mark === 'throws' ? '!' : ''}(${typescript});
      }`,
    });
    return [
      ...[...properties, ...tested].map((one) => lineOf(one)),
      ...throws.map((one) => lineOf(one, 'throws')),
    ];
  });
  return [...own, ...contracts];
}
