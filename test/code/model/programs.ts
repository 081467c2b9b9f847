import fc from 'fast-check';

const pick = (...choices) => fc.constantFrom(...choices);
const text = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
const limited = (depthIdentifier, maxDepth, ...choices) =>
  fc.oneof({ depthIdentifier, maxDepth }, ...choices);

export const CHECKED = `function checked(n: number) { if (n === 3) throw new Error('three'); return n; }`;

/** Functions of `xs`, `a` and `b` that always end, and that use no value from outside an array. */
export const programs = fc.letrec((tie) => {
  const [int, test, array, block] = ['int', 'test', 'array', 'block'].map(tie);
  const local = pick('s', 't');
  const jump = text`if (${test}) ${pick('break', 'continue')};`;
  const body = text`${block} ${fc.oneof(pick(''), jump)} ${block}`;
  return {
    int: limited(
      'e',
      2,
      pick('a', 'b', 's', 't', 'e', '0', '1', '2', '(-3)', 'xs.length', 'out.length'),
      text`(${int} ${pick('+', '-')} ${int})`,
      text`(${int} ${pick('* 2', '% 3', '% -2', '>> 1', '& 1', '| 0')})`,
      text`Math.${pick('floor', 'ceil', 'trunc')}(${int} / ${pick('2', '-3')})`,
      text`Math.${pick('min', 'max')}(${int}, ${int})`,
      text`Math.${pick('abs', 'sign')}(${int})`,
      text`(${test} ? ${int} : ${int})`,
      text`(${array}[${int}] ?? ${int})`,
      text`(${array}.at(${int}) || ${int})`,
      text`${array}.${pick('indexOf', 'lastIndexOf')}(${int})`,
      text`${array}.findIndex((e) => ${test})`,
      text`${array}.reduce((s, e) => ${int}, ${int})`,
      text`checked(${int})`,
    ),
    test: limited(
      'e',
      2,
      text`${pick('a', 's', 'e')} ${pick('<', '===', '>=')} ${pick('b', 't', '0')}`,
      text`${int} ${pick('<', '<=', '===', '!==', '>')} ${int}`,
      text`xs[${int}] ${pick('<', '===', '!==', '>=')} ${fc.oneof(int, text`xs[${int}]`)}`,
      text`(${test} ${pick('&&', '||')} ${test})`,
      text`!(${fc.oneof(test, int)})`,
      text`${array}.includes(${int})`,
      text`${array}.${pick('some', 'every')}((e, t) => ${test})`,
    ),
    array: limited(
      'e',
      2,
      pick('xs', 'xs', 'xs.slice(1)'),
      text`${array}.slice(${int}, ${int})`,
      text`[${int}, ...${array}]`,
      text`${array}.concat(${fc.oneof(int, array)})`,
      text`${array}.map((e) => ${int})`,
      text`${array}.filter((e) => ${test})`,
      text`[...new Set(${array})].sort((x, y) => y - x)`,
    ),
    statement: limited(
      's',
      3,
      text`${local} ${pick('=', '+=', '-=')} ${int};`,
      text`out.${pick('push', 'unshift')}(${fc.oneof(int, pick('s++', '--t'))});`,
      text`${local} += out.${pick('pop', 'shift')}() ?? 7;`,
      text`out.splice(${int}, ${int}, ${int});`,
      text`if (out.length > 1) ${pick('out[1] += a;', '[out[0], out[1]] = [out[1], out[0]];', 'out[out.length] = b;')}`,
      text`[s, t] = [${int}, ${int}];`,
      text`{ const a = ${pick('checked(s)', 't + 1')}; ${block} }`,
      text`if (${test}) ${pick('return [s, t];', "throw new Error('no');")}`,
      text`if (${test}) { ${block} } else { ${block} }`,
      text`switch (${int}) { case 0: ${block} case 1: { ${block} break; } default: ${block} case 2: }`,
      text`for (const item of ${array}) { const e = item; ${body} }`,
      text`for (let i = ${pick('0', '1')}; i < xs.length${pick('', ' - 1', ' && s < 9')}; i++) { const e = xs[i]; ${body} }`,
      text`for (let e = 2; e >= 0; e--) { ${body} }`,
      text`{ let e = 0; while (e < xs.length) { ${block} e++; } s += e; }`,
      text`{ let e = 0; do { e++; ${body} } while (e < 2); }`,
      text`xs.forEach((e) => { if (${test}) return; ${local} += e; });`,
    ),
    block: fc
      .array(tie('statement'), { minLength: 1, maxLength: 2, depthIdentifier: 's' })
      .map((all) => all.join('\n')),
    program: text`
      
      export function f(xs: number[], a: number, b: number): number[] {
        let s = a, t = 0;
        const e = 1, out: number[] = [];
        ${block} ${block}
        return [s, t, ...out];
      }`,
  };
}).program;
