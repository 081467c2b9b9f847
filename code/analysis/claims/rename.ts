import { Names } from '../../../language/core/names.js';
import { isPrefix } from '../../infer/vocabulary/read/prefix.js';
import { tokensOf } from '../../infer/vocabulary/read/tokens.js';

interface Mention {
  readonly text: string;
  readonly offset: number;
  readonly isCalled: boolean;
}

/** The variables that a property mentions, with anything else that is spelled as one. */
export function mentionsIn(text: string): Mention[] {
  if (isPrefix(text)) {
    return [...text.matchAll(/(?<=\s(after\.)?)(?!after\.)[^\s()]+/g)].map((match) => ({
      text: match[0],
      offset: match.index,
      isCalled: false,
    }));
  }
  const tokens = tokensOf(text);
  return tokens.flatMap((token, i) => {
    const [owner, before, next] = [i - 2, i - 1, i + 1].map((at) => tokens[at]?.text);
    const isField = before === '.' && owner !== 'after';
    const isKey = next === ':' && (before === '{' || before === ',');
    return token.kind !== 'name' || isField || isKey ? [] : [{ ...token, isCalled: next === '(' }];
  });
}

/** The same property in other names. Only a `callable` name is replaced where it is called. */
export function renamed(
  text: string,
  changes: ReadonlyMap<string, string>,
  callable: ReadonlySet<string>,
): string {
  const mentions = mentionsIn(text).filter((one) => !one.isCalled || callable.has(one.text));
  const taken = [...changes.values()];
  const names = new Names([...taken, ...mentions.map((one) => one.text)], '_');
  // A bound variable makes way for a parameter that takes its name.
  const captured = taken.filter((name) => !changes.has(name));
  const all = new Map([...changes, ...captured.map((name) => [name, names.fresh(name)] as const)]);
  return mentions.reduceRight(
    (rest, { text: name, offset }) =>
      rest.slice(0, offset) + (all.get(name) ?? name) + rest.slice(offset + name.length),
    text,
  );
}
