export interface PropertyToken {
  /** `stop` is the full stop that ends the head of a quantifier. */
  readonly kind: 'name' | 'sign' | 'constant' | 'stop';
  /** In one spelling: `<=` is `≤`. */
  readonly text: string;
  readonly written: string;
  readonly value?: unknown;
  readonly offset: number;
}

const SPELLINGS: Readonly<Record<string, string>> = {
  '===': '=',
  '==': '=',
  '!==': '≠',
  '!=': '≠',
  '<=': '≤',
  '>=': '≥',
  '&&': '∧',
  '||': '∨',
  '!': '¬',
  '=>': '⇒',
  '==>': '⇒',
  '<=>': '⇔',
  '*': '·',
  '×': '·',
  '−': '-',
  '?.': '.',
};
const CONSTANTS = new Map<string, unknown>(
  Object.entries({ true: true, false: false, null: null, undefined, Infinity }),
);
const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  v: '\v',
  0: '\0',
  // A backslash at the end of a line only continues the string.
  ...Object.fromEntries(['\n', '\r', '\r\n', '\u2028', '\u2029'].map((end) => [end, ''])),
};

const NUMERAL = /^(0[xob][\da-f_]+|\d[\d_]*(\.\d+)?(e[-+]?\d+)?)n?/i;
const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*/u;
const QUOTED = /^("(\\.|[^"\\])*"|'(\\.|[^'\\])*')/s;
const PATTERN = /^\/((?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[\n])+)\/([a-z]*)/;
const SIGN = /^(\.\.\.?|<=>|==>|[=!]==?|>>>?|<<|[<>]=|=>|&&|\|\||\?\?|\?\.(?!\d)|\*\*|\+\+|--|.)/su;
/** JavaScript reads `010` and `"\1"` as octal, if at all. */
const OCTAL = /^0\d|^["'](\\.|[^\\])*?\\(0\d|[1-9])/s;

export function tokensOf(text: string): PropertyToken[] {
  const tokens: PropertyToken[] = [];
  for (let offset = 0; offset < text.length; ) {
    const rest = text.slice(offset);
    if (/^\s/.test(rest)) offset++;
    else {
      const [written, token] = tokenAt(rest, tokens.at(-1));
      tokens.push({ ...token, written, offset });
      offset += written.length;
    }
  }
  return tokens;
}

function tokenAt(
  rest: string,
  previous?: PropertyToken,
): [string, Omit<PropertyToken, 'written' | 'offset'>] {
  const constant = (written: string, value: unknown): ReturnType<typeof tokenAt> => [
    written,
    { kind: 'constant', text: `${typeof value} ${value}`, value },
  ];
  const [numeral] = NUMERAL.exec(rest) ?? [];
  const [quoted] = QUOTED.exec(rest) ?? [];
  const literal = numeral ?? quoted ?? '';
  if (OCTAL.test(literal)) return [literal, { kind: 'sign', text: literal }];
  if (numeral) {
    const digits = numeral.replaceAll('_', '');
    return constant(
      numeral,
      /^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)n$/.test(digits)
        ? BigInt(digits.slice(0, -1))
        : Number(digits),
    );
  }
  if (quoted) return constant(quoted, unescaped(quoted.slice(1, -1)));
  // A middle dot may go on a name in Unicode, but here it multiplies.
  const [name] = NAME.exec(rest.split('·', 1)[0]) ?? [];
  if (name && CONSTANTS.has(name) && previous?.text !== '.')
    return constant(name, CONSTANTS.get(name));
  if (name) return [name, { kind: 'name', text: name }];
  const isOperandDue =
    !previous ||
    (previous.kind !== 'name' && previous.kind !== 'constant' && !/^[)\]]$/.test(previous.text));
  const pattern = isOperandDue ? patternAt(rest) : undefined;
  if (pattern) return constant(...pattern);
  if (/^\.\s/.test(rest)) return ['.', { kind: 'stop', text: '. ' }];
  const [sign] = SIGN.exec(rest) as RegExpExecArray;
  return [sign, { kind: 'sign', text: SPELLINGS[sign] ?? sign }];
}

function patternAt(rest: string): [string, RegExp] | undefined {
  const match = PATTERN.exec(rest);
  try {
    // A sticky pattern would remember where it stopped.
    return match && !match[2].includes('y')
      ? [match[0], new RegExp(match[1], match[2])]
      : undefined;
  } catch {
    return undefined;
  }
}

function unescaped(text: string): string {
  return text.replace(
    /\\(?:u\{((?:10|0)?\p{AHex}{1,4}|\p{AHex}{5})\}|u(\p{AHex}{4})|x(\p{AHex}{2})|(\r\n|.))/gsu,
    (_, point, unit, byte, other) =>
      other === undefined
        ? String.fromCodePoint(Number.parseInt(point ?? unit ?? byte, 16))
        : (ESCAPES[other] ?? other),
  );
}
