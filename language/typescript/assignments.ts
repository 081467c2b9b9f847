import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import { alternativesOf, assumePresent, build, convert } from './conversions.js';
import { asArray, asInteger, borrow, natural, read, readAs, variableOf } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { checkOrder, dropping, elementOf, propertyOf } from './members.js';
import { calculate } from './operators.js';
import type { Variable } from './scope.js';
import { bare, keyOf, type NodeOf, refuse, unsupported, writesIn } from './syntax.js';
import { NUMBER, type Type } from './types.js';

/** Something that can be assigned to, with its index already evaluated. */
interface Place {
  readonly type?: Type;
  get(): Value;
  set(value: Value): Value;
}

export function store(variable: Variable, value: Value, frame: Frame, at: Node): Value {
  variable.type ??= value.type;
  const held = frame.hold(convert(value, variable.type, frame, at), variable.name);
  frame.slots.set(variable, held);
  return held;
}

/** The variable whose array or record is about to be changed in place. */
export function ownerOf(node: Node, frame: Frame): Variable {
  const variable = variableOf(node, frame);
  if (!variable)
    return refuse(node, 'only an array or a record in a local variable can be changed');
  if (frame.slots.get(variable)?.isOwned) return variable;
  const { name, type } = variable;
  const copy = type?.kind === 'array' ? `[...${name}]` : `{ ...${name} }`;
  const why = 'is a parameter or is shared, so a change would be seen elsewhere';
  return refuse(node, `${quoted(name)} ${why}; change a copy, such as ${quoted(copy)}`);
}

function placeOf(target: Node, frame: Frame, exists = false): Place {
  const node = bare(target);
  if (node.type === 'MemberExpression') return partOf(node, frame, exists);
  if (node.type !== 'Identifier') return unsupported(node);
  const variable = frame.around.scope.find(node.name);
  if (variable?.kind !== 'variable' || frame.around.scope.isTopLevel(variable)) {
    return refuse(
      node,
      `${quoted(node.name)} is not a local variable; return the new value instead`,
    );
  }
  if (variable.declarator)
    refuse(node, `${quoted(node.name)} is a constant; declare it with \`let\``);
  return {
    type: variable.type,
    get: () => borrow(node, frame),
    set: (value) => store(variable, value, frame, node),
  };
}

/** `exists` says that the element is also read, so that the write cannot lengthen the array. */
function partOf(node: NodeOf<'MemberExpression'>, frame: Frame, exists: boolean): Place {
  const key = keyOf(node.property, node.computed);
  const { type } = frame.slots.get(ownerOf(node.object, frame)) as Value;
  const whole = () => frame.slots.get(ownerOf(node.object, frame)) as Value;
  const index = key === undefined ? frame.hold(readAs(node.property, NUMBER, frame)) : undefined;
  if (type.kind === 'array' && index) {
    const set = (value: Value): Value => {
      const held = frame.hold(convert(value, type.element, frame, node));
      if (!exists) frame.unit.assumptions.add('writes');
      const term = [exists ? 'replace-at' : 'put', whole().term, index.term, held.term];
      store(ownerOf(node.object, frame), { term, type, isOwned: true }, frame, node);
      return held;
    };
    return { type: type.element, get: () => elementOf(whole(), index, frame, node), set };
  }
  const name = key ?? `${index?.term}`;
  const [variant, other] = frame.unit.types.variantsOf(type);
  const field = variant.fields.find((candidate) => candidate.name === name);
  if (!field || other) return refuse(node, 'this cannot be assigned to; build a new value instead');
  const set = (value: Value): Value => {
    const held = frame.hold(convert(value, field.type, frame, node));
    const [{ fields }] = alternativesOf(whole(), frame);
    const terms = fields.map(({ term }, i) => (variant.fields[i] === field ? held.term : term));
    store(ownerOf(node.object, frame), build(type, variant, terms, frame), frame, node);
    return held;
  };
  return { type: field.type, get: () => propertyOf(whole(), name, frame, node), set };
}

/** `isUsed` says that the assignment's own value goes somewhere, which shares it. */
export function readAssignment(
  node: NodeOf<'AssignmentExpression'>,
  frame: Frame,
  isUsed = true,
): Value {
  const { left, right, operator } = node;
  if (left.type === 'ArrayPattern' || left.type === 'ObjectPattern') {
    if (isUsed) refuse(node, 'make this assignment a statement of its own');
    return assignAll(left, right, frame);
  }
  if (/^(&&|\|\||\?\?)=$/.test(operator))
    refuse(node, `\`${operator}\` is not supported; use \`if\``);
  const target = bare(left);
  if (target.type === 'MemberExpression') {
    const name = variableOf(target.object, frame)?.name ?? '';
    if (writesIn(right, target.property).changed.has(name)) {
      refuse(node, `this changes ${quoted(name)} twice; make each change a statement of its own`);
    }
  }
  const place = placeOf(left, frame, operator !== '=');
  const value =
    operator === '='
      ? read(right, frame, place.type)
      : calculate(
          operator.slice(0, -1),
          frame.hold(assumePresent(place.get(), frame)),
          read(right, frame),
          frame,
          node,
        );
  return place.set(isUsed ? { ...value, isOwned: false } : value);
}

export function readUpdate(node: NodeOf<'UpdateExpression'>, frame: Frame): Value {
  const place = placeOf(node.argument, frame, true);
  const before = frame.hold(asInteger(place.get(), frame, node));
  const one = { ...natural('1'), type: before.type };
  const after = frame.hold(
    calculate(node.operator[0], before, one, frame, node),
    keyOf(node.argument),
  );
  place.set(after);
  return node.prefix ? after : before;
}

/** In `[a[i], a[j]] = [a[j], a[i]]`, no array is built, and each element is known to exist. */
function assignAll(pattern: Node, source: Node, frame: Frame): Value {
  const done = natural('0');
  if (pattern.type !== 'ArrayPattern' || !isParallel(pattern, source)) {
    const assign = (target: Node, value: Value) => placeOf(target, frame).set(value);
    checkOrder([source], [pattern], frame);
    destructure(pattern, read(source, frame), frame, assign);
    return done;
  }
  const targets = pattern.elements as Node[];
  const sources = source.elements as Node[];
  const values = sources.map((item) => frame.hold(readAs(item, undefined, frame)));
  const spelling = (node: Node) =>
    JSON.stringify(node, (key, v) => (POSITIONS.test(key) ? undefined : v));
  const isSteady =
    writesIn(pattern, source).changed.size === 0 &&
    targets.every((t) => bare(t).type === 'MemberExpression');
  for (const [i, target] of targets.entries()) {
    // An index that reads an element may have been changed by an earlier write.
    const isPlain = !/"MemberExpression".*"MemberExpression"/.test(spelling(target));
    const exists =
      isSteady && isPlain && sources.some((s) => spelling(bare(s)) === spelling(bare(target)));
    placeOf(target, frame, exists).set(values[i]);
  }
  return done;
}

const POSITIONS = /^(start|end|loc|extra)$/;

/** Whether each part of the pattern has its own expression in the source. */
export function isParallel(
  pattern: NodeOf<'ArrayPattern'>,
  source: Node,
): source is NodeOf<'ArrayExpression'> {
  if (source.type !== 'ArrayExpression' || source.elements.length !== pattern.elements.length)
    return false;
  const isSingle = (node: Node | null) =>
    node !== null && !/^(Spread|Rest)Element$/.test(node.type);
  return [...pattern.elements, ...source.elements].every(isSingle);
}

/** Gives the variables of a declared pattern their values. */
export function initialise(pattern: Node, value: Value, frame: Frame): void {
  destructure(pattern, value, frame, (target, part) => {
    if (target.type !== 'Identifier') unsupported(target);
    store(frame.around.scope.find(target.name) as Variable, part, frame, target);
  });
}

function destructure(
  pattern: Node,
  value: Value,
  frame: Frame,
  set: (target: Node, value: Value) => void,
): void {
  if (pattern.type === 'AssignmentPattern') {
    refuse(pattern, 'a default is not supported in a pattern; use `??`');
  }
  if (pattern.type !== 'ArrayPattern' && pattern.type !== 'ObjectPattern') {
    set(pattern, value);
    return;
  }
  const whole = frame.hold(assumePresent(value, frame));
  if (pattern.type === 'ObjectPattern') {
    for (const property of pattern.properties) {
      if (property.type !== 'ObjectProperty') unsupported(property);
      const key = keyOf(property.key, property.computed) ?? unsupported(property.key);
      destructure(property.value, propertyOf(whole, key, frame, property), frame, set);
    }
    return;
  }
  for (const [i, item] of pattern.elements.entries()) {
    if (item?.type === 'RestElement') {
      const { term, type } = asArray(whole, frame, item);
      destructure(item.argument, { term: dropping(term, `${i}`), type, isOwned: true }, frame, set);
    } else if (item) destructure(item, elementOf(whole, natural(`${i}`), frame, item), frame, set);
  }
}
