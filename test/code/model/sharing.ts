import fc from 'fast-check';

const pick = (...choices) => fc.constantFrom(...choices);
const text = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

export const HELPERS = `
  const same = (v: number[]) => v;
  function grow(v: number[], by: number) { v.push(by); return v; }
  function fillDown(v: number[], k: number): number[] { return k > 0 ? fillDown(grow(v, k), k - 1) : v; }
  function pour(v: number[], w: number[], k: number): void { if (k > 0) { v.push(w.length); pour(w, v, k - 1); } }
  function stack(rows: number[][], v: number[], k: number): void { if (k > 0) { rows.push(v); stack(rows, [k], k - 1); } }
  function mark(rows: number[][], i: number): void { if (i < rows.length) { rows[i].push(i); mark(rows, i + 1); } }`;

/** Bodies of functions of `xs`, `rows` and `n` that share arrays and change them. All end. */
export const bodies = fc.letrec((tie) => {
  const [array, table, block] = ['array', 'table', 'block'].map(tie);
  const test = pick('n > 0', 'n % 2 === 0', 'a.length > 1', 'n++ < 1');
  const limited = (depthIdentifier, ...choices) =>
    fc.oneof({ depthIdentifier, maxDepth: 2 }, ...choices);
  return {
    table: pick('m', 'm', 'm', 'rows', 'm.slice()', '[a, b]'),
    array: limited(
      'e',
      pick(
        'a',
        'a',
        'b',
        'b',
        'xs',
        '[n]',
        '[...a]',
        'box.items',
        'box.spare',
        '(m[0] ?? [])',
        '(table.get(n % 2) ?? [])',
        '(box.more ??= [])',
        'm[m.length - 1]',
      ),
      text`(${test} ? ${array} : ${array})`,
      text`${pick('same(', 'Array.from(')}${array})`,
      text`${pick('grow', 'fillDown')}(${array}, 2)`,
      text`${array}.${pick('reverse()', 'slice(1)', 'fill(n)')}`,
    ),
    statement: limited(
      's',
      text`${pick('a', 'b', 'box.items', 'box.spare', 'm[0]')} = ${array};`,
      text`${array}.${pick('push(n)', 'pop()', 'unshift(7)')};`,
      text`${array}.push(${array}.pop() ?? 0);`,
      text`${array}[0] = ${array}.length;`,
      text`${table}.push(${array});`,
      text`table.set(${pick('n % 2', '0')}, ${array});`,
      text`${pick('[a, b] = [b, a];', 'm.reverse();', 'm = m.map((row) => [...row]);', 'm = Array(2).fill(a);', 'box = { ...box };', 'a = m.pop() ?? a;')}`,
      text`pour(${array}, ${pick('b', '[]')}, 2);`,
      text`{ const c = m.find((row) => row.length > n % 2); if (c) c[0] = n; }`,
      text`stack(m, ${array}, 2);`,
      text`mark(${table}, 0);`,
      text`if (${test}) { ${block} } else { ${block} }`,
      text`for (let i = 0; i < 2; i++) { ${block} if (${test}) ${pick('break', 'continue')}; ${block} }`,
      text`{ const c = ${array}; ${block} n += c.length; }`,
      text`[1, 2].forEach(() => { ${block} });`,
    ),
    block: fc
      .array(tie('statement'), { minLength: 1, maxLength: 2, depthIdentifier: 's' })
      .map((all) => all.join('\n')),
    body: text`
      let a = [1], b = [2, 3], m = [[4], [5]], box: { items: number[]; spare: number[]; more?: number[] } = { items: [6], spare: [9] };
      const table = new Map([[0, [8]]]);
      ${block} ${block}
      return ${pick('[a]', '[b]', 'm', '[box.items, box.spare, [n]]', '[a, b]', '[...table.values(), box.more ?? []]')};`,
  };
}).body;
