// Whether an answer is the best one, by going through all examples. It shares no code with the product.
import { derives, product } from '../../oracle/grammars.js';
import { print, read } from '../../oracle/terms.js';

const same = (a, b) => a === b || (Array.isArray(a) && `${a}` === `${b}`);
const OPERATORS = {
  true: () => true,
  not: (a) => !a,
  and: (...all) => all.every(Boolean),
  or: (...all) => all.some(Boolean),
  '=>': (a, b) => !a || b,
  '=': same,
  distinct: (a, b) => !same(a, b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '+': (...all) => all.reduce((a, b) => a + b),
  '*': (...all) => all.reduce((a, b) => a * b),
  '-': (a, b) => (b === undefined ? -a : a - b),
  mod: (a, b) => a % b,
};

/** Every way in which `expected` is not the best answer to the problem in `source`. */
export function faultsOf(expected, source, { values, admits = () => true, allows, words }) {
  const commands = read(`(${source.replace(/;.*/g, '')})`);
  const groups = commands.find(([head]) => head === 'grammar')[2];
  const grammar = {};
  const withRangesNamed = (part) => {
    if (!Array.isArray(part)) return part;
    if (part[0] !== 'Range') return part.map(withRangesNamed);
    grammar[print(part)] = { rules: [part] };
    return print(part);
  };
  for (const [name, , rules] of groups) grammar[name] = { rules: rules.map(withRangesNamed) };
  const isImplicant = commands.some((command) => command.includes('implicants'));
  const examples = product(Object.entries(values).map(([name, all]) => all.map((v) => [name, v])))
    .map(Object.fromEntries)
    .filter(admits);
  const functions = { ...OPERATORS, ...words };

  /** The values on all examples, of each term that a pattern derives. */
  const listed = new Map();
  function columnsOf(pattern) {
    const key = print(pattern);
    if (!listed.has(key)) listed.set(key, distinct(derived(pattern)));
    return listed.get(key);
  }
  function* derived(pattern) {
    const [head, ...parts] = [pattern].flat();
    if (head in grammar) for (const rule of grammar[head].rules) yield* derived(rule);
    else if (head in values) yield examples.map((example) => example[head]);
    else if (head === 'Range')
      for (let n = Number(parts[0]); n <= Number(parts[1]); n++) yield examples.map(() => n);
    else if (!(head in functions)) yield examples.map(() => Number(head));
    else
      for (const operands of product(parts.map(columnsOf)))
        yield examples.map((_, i) => functions[head](...operands.map((column) => column[i])));
  }

  // An implicant decides the examples that it accepts, and a consequence those that it rejects.
  const mayDecide = examples.map((example) => allows(example) === isImplicant);
  const properties = expected.properties.map(read);
  const decided = examples.map((_, i) =>
    properties.some((property) => columnsOf(property)[0][i] === isImplicant),
  );
  const open = [...examples.keys()].filter((i) => mayDecide[i] && !decided[i]);
  const forbidden = [...examples.keys()].filter((i) => !mayDecide[i]);
  const cubes = open.length > 0 ? grammar.B.rules.map((rule) => slotsOf(rule, isImplicant)) : [];
  const missed = open.find((i) =>
    cubes.some((slots) => {
      const options = slots.map(([part, truth]) => ({
        kind: `${print(part)} ${truth}`,
        truth,
        columns: columnsOf(part).filter((column) => column[i] === truth),
      }));
      return options.every(({ columns }) => columns.length > 0) && canExclude(forbidden, options);
    }),
  );
  const unsound = forbidden.find((i) => decided[i]);
  return [
    ...properties.map((one) => !derives(grammar, one) && `${print(one)} is not in the grammar`),
    unsound !== undefined && `it is wrong about ${JSON.stringify(examples[unsound])}`,
    missed !== undefined && `a property is missing for ${JSON.stringify(examples[missed])}`,
    expected.exact !== (open.length === 0) && `exact is not ${expected.exact}`,
  ].filter(Boolean);
}

function distinct(columns) {
  const byText = new Map();
  for (const column of columns)
    byText.set(column.map((v) => (v === !!v ? +v : v)).join(' '), column);
  return [...byText.values()];
}

/** The parts of a rule, each with the value that it must have for the whole to have `truth`. */
function slotsOf(rule, truth) {
  const [head, ...parts] = [rule].flat();
  if (head === (truth ? 'and' : 'or')) return parts.flatMap((part) => slotsOf(part, truth));
  if (head === '=>' && !truth) return [...slotsOf(parts[0], true), ...slotsOf(parts[1], false)];
  return [[rule, truth]];
}

/** Whether the slots can be filled so that each of the rows gives some slot the wrong value. */
function canExclude(rows, slots) {
  if (rows.length === 0) return true;
  // Of slots that are alike, the first will do.
  const firsts = slots.filter(({ kind }, k) => slots[k - 1]?.kind !== kind);
  const excluders = (row) =>
    firsts.flatMap((slot) =>
      slot.columns.filter((c) => c[row] !== slot.truth).map((c) => [slot, c]),
    );
  let left = slots;
  return rows
    .map(excluders)
    .reduce((a, b) => (a.length <= b.length ? a : b))
    .some(([{ kind, truth }, column]) => {
      // Once a column has been tried, no later branch needs it.
      left = left.map((slot) =>
        slot.kind === kind ? { ...slot, columns: slot.columns.filter((c) => c !== column) } : slot,
      );
      const others = left.toSpliced(
        left.findIndex((slot) => slot.kind === kind),
        1,
      );
      return canExclude(
        rows.filter((row) => column[row] === truth),
        others,
      );
    });
}
