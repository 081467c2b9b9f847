import type { Node } from '@babel/types';
import { quoted } from '../errors.js';
import { alternativesOf, assumePresent, build, convert } from './conversions.js';
import { asInteger, borrow, natural, read, readAs, variableOf } from './expressions.js';
import type { Frame, Value } from './frame.js';
import { elementOf, propertyOf } from './members.js';
import { calculate } from './operators.js';
import { assignAll } from './patterns.js';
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

export function placeOf(target: Node, frame: Frame, exists = false): Place {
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
