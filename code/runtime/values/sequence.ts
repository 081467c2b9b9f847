// Prints the use of a class as the statements that lead to it.
import type { Subject } from '../../frontend/program/functions.js';
import { hasReceiver } from '../../frontend/program/members.js';
import type { Step } from '../../frontend/signature/sequences.js';
import { showAll, showCall, showValue, variables } from './index.js';
import { constructions, showConstruction, showStep } from './instance.js';
import { repeatedIn } from './sharing.js';

/**
 * JavaScript whose value is that of the call, such as `const s = new Stack(); s.push(0); s.pop()`.
 * `name` is that of the function, or of the class.
 */
export function showUse(subject: Subject, args: readonly unknown[], name?: string): string {
  const { member } = subject;
  if (!member) return showCall(name ?? subject.name, args);
  const { key, kind, owner } = member;
  const className = name ?? owner.name;
  if (kind === 'sequence') return showSteps(className, args as [Step, Step[], Step?]);
  if (kind === 'constructor') return showCall(`${owner.isClass ? 'new ' : ''}${className}`, args);
  const [self, ...rest] = args;
  const made = hasReceiver(subject) && constructions.get(self as object);
  if (!made) return showCall(`${className}.${key}`, args);
  const calls = made.steps.map((step) => (it: string) => showStep(`${it}.${step.name}`, step.args));
  const last = (it: string) =>
    kind === 'getter'
      ? `${it}.${key}`
      : showStep(`${it}.${key}${kind === 'setter' ? '=' : ''}`, rest);
  const start = () => showConstruction({ ...made, steps: [] }).replace(owner.name, () => className);
  return showStatements(className, args, start, [...calls, last], self);
}

function showSteps(className: string, values: readonly [Step, readonly Step[], Step?]): string {
  const [first, steps, last] = values;
  const show =
    ([form, ...args]: Step) =>
    (it: string) =>
      `${form.replace(/^return /, '').replace('@', () => it)}${showAll(args)}${form.endsWith('(') ? ')' : ''}`;
  const start = () => show(first)(className);
  if (first[0].startsWith('return '))
    return showStatements(className, [first], start, [(it) => it]);
  const isAsync = steps.some(([form]) => form.startsWith('await '));
  const end = (it: string) => `${isAsync ? 'return ' : ''}${last ? show(last)(it) : it}`;
  const text = showStatements(className, values, start, [...steps.map(show), end]);
  return isAsync ? `(async () => { ${text}; })()` : text;
}

/** Each of the `uses` is given the object's code. An object that occurs twice in `values` is named. */
function showStatements(
  className: string,
  values: readonly unknown[],
  start: () => string,
  uses: readonly ((object: string) => string)[],
  self?: unknown,
): string {
  const statements: string[] = [];
  const declare = (value: unknown, name: string, code: string): void => {
    statements.push(`const ${name} = ${code}`);
    if (value) variables.set(value, name);
  };
  const repeated = repeatedIn(values);
  const at = repeated.includes(self as object) ? repeated.indexOf(self as object) : repeated.length;
  const declareAll = (some: readonly object[]): void => {
    for (const one of some)
      declare(one, `same${variables.size > 0 ? variables.size + 1 : ''}`, showValue(one));
  };
  declareAll(repeated.slice(0, at));
  const initial = /\p{Lu}/u.exec(className)?.[0].toLowerCase();
  const isNamed = uses.length > 1 || at < repeated.length;
  const object = isNamed ? (initial ?? 'it') : start();
  if (isNamed) declare(self, object, start());
  statements.push(...uses.slice(0, -1).map((use) => use(object)));
  declareAll(repeated.slice(at + 1));
  statements.push(uses[uses.length - 1](object));
  variables.clear();
  return statements.join('; ');
}
