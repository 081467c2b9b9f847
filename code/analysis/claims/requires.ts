/** A precondition is printed after this word, and is read back with or without it. */
export const REQUIRES = 'requires';

/** The text after a leading `requires`. A parameter of that name is told by the operator after it. */
export function afterRequires(text: string, parameters: readonly string[]): string | undefined {
  const [, rest] = /^\s*requires\s+(\S.*)$/s.exec(text) ?? [];
  const startsWithOperand = /^(?!(is|divides|in|instanceof)\s)[\p{L}\p{N}_$¬∀∃]/u.test(rest ?? '');
  return parameters.includes(REQUIRES) && !startsWithOperand ? undefined : rest;
}
