// @quick
import { describe, expect, it } from 'vitest';
import { construct, printTerm, showExample } from '../../language/index.js';
import { found } from '../../solvers/solver.js';
import { WireError } from '../../solvers/wire/codec.js';
import { Wire } from '../../solvers/wire/wire.js';
import { TOP } from '../../sygus-templates/questions.js';
import { load } from './support/problems.js';

const SOURCE = `
  (declare-datatype L ((nil) (cons (head Int) (tail L))))
  (declare-var l L) (declare-var b Bool) (declare-var v (_ BitVec 4)) (declare-var n Int)
  (query (= n (head l)))
  (known (=> b b))
  (grammar ((B Bool) (I Int)) ((B Bool (b (< I I))) (I Int (n (Range 0 99999999999999999999)))))`;

const [here, there] = [load(SOURCE), load(SOURCE)];
const [nil, cons] = here.problem.variables[0].sort.constructors;
const list = (items) => items.reduceRight((l, x) => construct(cons, [x, l]), construct(nil, []));
const throughJson = (value) => JSON.parse(JSON.stringify(value));
const send = (question, to = new Wire(there.problem)) =>
  to.decodeQuestion(throughJson(new Wire(here.problem).encodeQuestion(question)));

describe('the wire', () => {
  const example = [list([1, -(2n ** 70n), 3]), false, 15, 2n ** 53n];
  const question = {
    kind: 'precision',
    property: here.property('(< n 99999999999999999998)'),
    context: [TOP, { known: 0, term: here.problem.known[0].term }, here.formula('(= n 1)')],
    positives: [example],
    negatives: [],
  };

  it("rebuilds a question from the other side's rules and constructors", () => {
    const { property, context, positives } = send(question);
    expect(printTerm(property.term)).toBe('(< n 99999999999999999998)');
    expect(there.problem.grammar.start.rules).toContain(property.rule);
    expect(context[0]).toBe(TOP);
    expect(context[1].term).toBe(there.problem.known[0].term);
    expect(printTerm(context[2].term)).toBe('(= n 1)');
    expect(positives[0].slice(1)).toEqual(example.slice(1));
    expect(positives[0][0].tag.datatype).toBe(there.problem.variables[0].sort);
    expect(showExample(there.problem, positives[0])).toBe(showExample(here.problem, example));
  });

  it('decodes equal things to one object', () => {
    const wire = new Wire(there.problem);
    const [first, second] = [send(question, wire), send(question, wire)];
    expect(second.property).toBe(first.property);
    expect(second.context[2]).toBe(first.context[2]);
    expect(second.positives[0]).toBe(first.positives[0]);
  });

  it('gives back the very objects that it sent', () => {
    const wire = new Wire(here.problem);
    const answer = found({ negative: example, property: question.property });
    const { value } = wire.decodeAnswer(question, throughJson(wire.encodeAnswer(question, answer)));
    expect(value.negative).toBe(example);
    expect(value.property).toBe(question.property);
  });

  it('carries a list that is longer than the stack is deep', () => {
    const long = list(Array.from({ length: 50_000 }, (_, i) => i));
    const sent = send({ kind: 'synthesize', positives: [[long, true, 0, 0]], negatives: [] });
    expect(sent.positives[0][0].hash).toBe(long.hash);
  });

  it.each([
    ['too few values', 'example', found([0, true, 1])],
    ['too many values', 'example', found([0, true, 1, 1, 1])],
    ['no such constructor', 'example', found([2, true, 1, 1])],
    ['a number for a Bool', 'example', found([0, 1, 1, 1])],
    ['too wide a bit-vector', 'example', found([0, true, 16, 1])],
    ['a negative bit-vector', 'example', found([0, true, -1, 1])],
    ['a fraction', 'example', found([0, true, 1, 0.5])],
    ['no such rule', 'synthesize', found([9])],
    ['a rule of another nonterminal', 'synthesize', found([2])],
    ['a missing child', 'synthesize', found([1, [2]])],
    ['a child of another nonterminal', 'synthesize', found([1, [2], [0]])],
    ['a constant out of range', 'synthesize', found([1, [2], [3, -1]])],
    ['no such kind', 'synthesize', { kind: 'maybe' }],
    ['no object', 'synthesize', null],
  ])('refuses an answer with %s', (_, kind, json) => {
    expect(() => new Wire(here.problem).decodeAnswer({ kind }, json)).toThrow(WireError);
  });
});
