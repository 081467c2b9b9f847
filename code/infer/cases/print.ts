import { showConstant } from '../vocabulary/print/binding.js';
import { atom, Precedence, type Printed } from '../vocabulary/print/format.js';
import { has, literalOf, type SymbolicValue, signOf } from './symbolic.js';

const SIGNS: readonly [number, string][] = [
  [Precedence.or, '|| ??'],
  [Precedence.and, '&&'],
  [Precedence.bitOr, '|'],
  [Precedence.bitXor, '^'],
  [Precedence.bitAnd, '&'],
  [Precedence.shift, '<< >> >>>'],
  [Precedence.sum, '+ -'],
  [Precedence.product, '* / %'],
  [Precedence.power, '**'],
];
const IDENTIFIER = /^[A-Za-z_]\w*$/;

type Naming = ReadonlyMap<SymbolicValue, string>;

export function within({ text, precedence }: Printed, least: number): string {
  return precedence < least ? `(${text})` : text;
}

/** In characters. A list of up to 16 strings is read at a glance, so only its first counts. */
export function lengthOf(text: string): number {
  return text.replace(/(?<=\["[^"]*")(, "[^"]*"){1,15}(?=\])/g, '').length;
}

/** As JavaScript, but for a sum, which is in the notation of properties. */
export function showSymbolic(term: SymbolicValue, naming: Naming = new Map()): Printed {
  const show = (part: SymbolicValue, least: number = Precedence.quantifier) =>
    within(showSymbolic(part, naming), least);
  const each = (parts: readonly SymbolicValue[]) => parts.map((part) => show(part)).join(', ');
  const [a, b, c] = term.args;
  const key = literalOf(term.kind === 'field' ? a : b);
  const isPlainKey = typeof key === 'string' && IDENTIFIER.test(key);
  switch (term.kind) {
    case 'literal':
      return atom(showConstant(term.value));
    case 'name':
    case 'variable':
      return atom(naming.get(term) ?? term.name);
    case 'array':
      return atom(`[${each(term.args)}]`);
    case 'object':
      return atom(term.args.length > 0 ? `{ ${each(term.args)} }` : '{}');
    case 'field':
      return atom(`${isPlainKey ? key : key === undefined ? `[${show(a)}]` : show(a)}: ${show(b)}`);
    case 'spread':
      return atom(`...${show(a, Precedence.atom)}`);
    case 'member': {
      const whole = typeof literalOf(a) === 'number' ? `(${show(a)})` : show(a, Precedence.atom);
      const access = isPlainKey ? `.${key}` : `[${show(b)}]`;
      return atom(whole + (term.isOptional ? access.replace(/^\.?/, '?.') : access));
    }
    case 'call':
    case 'new': {
      const text = `${show(a, Precedence.atom)}(${each(term.args.slice(1))})`;
      return atom(term.kind === 'new' ? `new ${text}` : text);
    }
    case 'lambda': {
      const { head, body } = lambdaParts(term, naming);
      const text = `${head} => ${body[0] === '{' ? `(${body})` : body}`;
      return { text, precedence: Precedence.quantifier };
    }
    case 'sum': {
      const { head, body } = lambdaParts(b, naming);
      return atom(`sum(${head}∈${show(a, Precedence.atom)}. ${body})`);
    }
    case 'choice': {
      const [test, yes, no] = [a, b, c].map((part) => show(part, Precedence.or));
      return { text: `${test} ? ${yes} : ${no}`, precedence: Precedence.choice };
    }
    case 'unary': {
      const operand = show(a, /[-+]/.test(term.sign) ? Precedence.atom : Precedence.prefix);
      const text = term.sign === 'typeof' ? `typeof ${operand}` : term.sign + operand;
      return { text, precedence: Precedence.prefix };
    }
    case 'binary': {
      const { sign } = term;
      const [precedence] = SIGNS.find(([, all]) => all.split(' ').includes(sign)) ?? [
        Precedence.relation,
      ];
      // `??` may not stand beside `||` or `&&`, nor a sign before the base of a power.
      const isApart = (part: SymbolicValue) =>
        sign === '**' ||
        (precedence <= Precedence.and &&
          /^(\?\?|\|\||&&)$/.test(signOf(part)) &&
          signOf(part) !== sign);
      const left = precedence + Number(precedence === Precedence.relation);
      const right = precedence + Number(precedence > Precedence.and);
      const sides = [left, right].map((least, i) =>
        show(term.args[i], isApart(term.args[i]) ? Precedence.atom : least),
      );
      return {
        text: sides.join(` ${sign} `),
        precedence: sign === '??' ? Precedence.choice : precedence,
      };
    }
    default:
      return atom('…');
  }
}

function lambdaParts({ args: [body, ...bound] }: SymbolicValue, outer: Naming) {
  const naming = new Map(outer);
  for (const one of bound) {
    const isTaken = (name: string) =>
      [...naming.values()].includes(name) ||
      has(body, (part) => part.kind === 'name' && part.name === name);
    const { text } = showSymbolic(one);
    let name = text;
    for (let n = 2; isTaken(name); n++) name = `${text}${n}`;
    naming.set(one, name);
  }
  const names = bound.map((one) => naming.get(one)).join(', ');
  return { head: bound.length === 1 ? names : `(${names})`, body: showSymbolic(body, naming).text };
}
