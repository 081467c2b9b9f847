// Prints the use of a class's member as the statements that lead to it.
import type { Subject } from '../../frontend/program/functions.js';
import { hasReceiver } from '../../frontend/program/members.js';
import { showCall, showValue, variables } from './index.js';
import { type Construction, constructions, showConstruction, showStep } from './instance.js';
import { repeatedIn } from './sharing.js';

/** JavaScript whose value is that of the call, such as `const s = new Stack(); s.push(0); s.pop()`. */
export function showUse(subject: Subject, args: readonly unknown[]): string {
  const { name, member } = subject;
  if (member?.kind === 'constructor')
    return showCall(`${member.owner.isClass ? 'new ' : ''}${member.owner.name}`, args);
  const [self, ...rest] = args;
  const made = member && hasReceiver(subject) && constructions.get(self as object);
  if (!made) return showCall(name, args);
  const { key, kind, owner } = member;
  return showSequence(owner.name, made, args, (object) =>
    kind === 'getter' ? `${object}.${key}` : showStep(object + name.slice(owner.name.length), rest),
  );
}

/** `values` are all that the statements pass, the object first. `showLast` gets the object's code. */
export function showSequence(
  className: string,
  made: Construction,
  values: readonly unknown[],
  showLast: (object: string) => string,
): string {
  const statements: string[] = [];
  const declare = (value: unknown, name: string, code: string): void => {
    statements.push(`const ${name} = ${code}`);
    variables.set(value, name);
  };
  const [self, repeated] = [values[0], repeatedIn(values)];
  const at = repeated.includes(self as object) ? repeated.indexOf(self as object) : repeated.length;
  const declareAll = (some: readonly object[]): void => {
    for (const one of some)
      declare(one, `same${variables.size > 0 ? variables.size + 1 : ''}`, showValue(one));
  };
  declareAll(repeated.slice(0, at));
  const start = showConstruction({ ...made, steps: [] });
  const initial = /\p{Lu}/u.exec(className)?.[0].toLowerCase();
  const name = initial && initial !== className ? initial : 'it';
  const isNamed = made.steps.length > 0 || at < repeated.length;
  if (isNamed) declare(self, name, start);
  for (const step of made.steps) statements.push(showStep(`${name}.${step.name}`, step.args));
  declareAll(repeated.slice(at + 1));
  statements.push(showLast(isNamed ? name : start));
  variables.clear();
  return statements.join('; ');
}
