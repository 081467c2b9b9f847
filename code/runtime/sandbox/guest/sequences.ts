import type { Step } from '../../../frontend/signature/sequences.js';

type Code = (self: unknown, args: unknown[]) => unknown;

/** Gives the function that runs sequences of calls on a class. What runs is the text that is printed. */
export function guestSequences() {
  const compile = Function;
  const compiled = new Map<string, Code>();

  function perform(self: unknown, [form, ...args]: Step): unknown {
    if (!compiled.has(form)) {
      const code = form.replace(/^(await|return) /, '').replace('@', 'self');
      const end = code.endsWith('(') ? '...args)' : code.endsWith('= ') ? 'args[0]' : '';
      compiled.set(form, compile('self', 'args', `'use strict'; return ${code}${end};`) as Code);
    }
    return (compiled.get(form) as Code)(self, args);
  }

  function finish(object: unknown, steps: readonly Step[], last?: Step): unknown {
    for (const [i, step] of steps.entries()) {
      const result = perform(object, step);
      if (step[0].startsWith('await '))
        return Promise.resolve(result).then(() => finish(object, steps.slice(i + 1), last));
    }
    return last ? perform(object, last) : object;
  }

  /** The recorder of a project's own calls needs to know the class, and the forms of its steps. */
  return (owner: unknown, forms: readonly (readonly string[])[]) => {
    const run = (first: Step, steps: readonly Step[], last?: Step): unknown => {
      const object = perform(owner, first);
      return first[0].startsWith('return ') ? object : finish(object, steps, last);
    };
    return Object.assign(run, { sequences: { owner, forms } });
  };
}
