// The lines of a class's answer, each as a test of an object.
import type { ClassInterface } from '../../../code/analysis/classes/interface.js';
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
    const subject = api.subjects.find((one) => one.member?.key === member.key);
    if (!subject || member.kind !== 'method') return [];
    const [signature] = subject.signatures;
    const names = signature.parameters.map(({ name }) => name);
    const { checker } = api.project;
    const mayBeUndefined = checker.isTypeAssignableTo(
      checker.getUndefinedType(),
      signature.getReturnType(),
    );
    // A contract speaks of the calls that return a value of the declared type.
    const lineOf = ({ text, soundness, typescript }: Entry, mark: Mark = soundness): ClassLine => ({
      ...{ mark, text, variables: member.parameters, method: member.key },
      code: `function (_, [${names}], $s, $values) {
        let result;
        try { result = $s.${member.key}(...$values); } catch { return true; }
        if (result === undefined ? ${!mayBeUndefined} : [result].flat().some(Number.isNaN)) return true;
        const after = { this: $s, ${names.map((name, i) => `${name}: $values[${i}]`)} };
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
