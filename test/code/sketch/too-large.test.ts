import { expect, it } from 'vitest';
import { solve } from '../../../server/solve.js';
import { TooLarge } from '../../../sygus-templates/circuit/gate.js';
import { BooleanCircuit } from '../../../sygus-templates/circuit/logic.js';
import { checker } from '../../support/children.js';

it('a relation that is too large to encode is refused at its place, with the remedy', async () => {
  const source = `struct bush { int item; bush a; bush b; bush c; }
    void none(ref bush t) { t = null; }
    void grow(int item, bush a, bush b, bush c, ref bush t) { t = new bush(item = item, a = a, b = b, c = c); }
    int mix(bush t, int seed) { if (t == null) return seed; return mix(t.a, mix(t.b, mix(t.c, seed * t.item))); }
    void stir(bush t, int x, ref int y) { y = mix(t, x); }
    var { bush t; int x; int y; }
    relation { stir(t, x, y); }
    generator { boolean AP -> x != 0 || y == 0; }
    example { int -> ?? | -??; bush -> none() | grow(int, bush, bush, bush); }`;
  await expect(solve({ source, file: 'p.sp', maxSize: 1000 }, { checker })).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringContaining('try a smaller --max-size'),
    place: { file: 'p.sp', line: 7 },
  });
});

it('a circuit is too large before it fills the memory', () => {
  const circuit = new BooleanCircuit();
  expect(() => {
    for (let i = 0; i < 10_000_000; i++) circuit.unknown(circuit.true.sort);
  }).toThrow(TooLarge);
});
