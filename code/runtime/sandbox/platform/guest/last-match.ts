import type { Bridge } from './bridge.js';

/** `RegExp.$1` and its like. To keep the last match slows every regular expression down. */
export function guestLastMatch({ define }: Bridge): Record<string, unknown> {
  const { exec } = RegExp.prototype;
  let last = Object.assign([''], { index: 0, input: '' }) as RegExpExecArray;
  define(RegExp.prototype, {
    exec(this: RegExp, text: string) {
      const match = exec.call(this, text);
      if (match) last = Object.assign([], match);
      return match;
    },
  });
  const statics: Record<string, () => string | undefined> = {
    'input $_': () => last.input,
    'lastMatch $&': () => last[0],
    'lastParen $+': () => last.slice(1).at(-1),
    'leftContext $`': () => last.input.slice(0, last.index),
    "rightContext $'": () => last.input.slice(last.index + last[0].length),
  };
  for (let group = 1; group <= 9; group++) statics[`$${group}`] = () => last[group];
  for (const [names, read] of Object.entries(statics)) {
    for (const name of names.split(' '))
      Object.defineProperty(RegExp, name, { get: () => read() ?? '', configurable: true });
  }
  return {};
}
