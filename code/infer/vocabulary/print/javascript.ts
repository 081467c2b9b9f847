import { isSubjectShape, type Shape } from '../../../frontend/signature/shape.js';
import { type Expression, isUseOf, negation } from '../expression.js';
import { W } from '../table.js';
import { isPrimitive } from '../types.js';
import { HELPERS } from '../words/helpers.js';
import { BoundNaming, showConstant, usesIndex } from './binding.js';
import { atom, fill, formatOf, Precedence, type Printed } from './format.js';

/** A self-contained expression, which is true wherever the property is. */
export function showJavaScript(root: Expression): string {
  const helpers = new Set<string>();
  return withHelpers(phraseOf(root, BoundNaming.of(root), helpers).text, helpers);
}

export function withHelpers(text: string, helpers: ReadonlySet<string>): string {
  if (helpers.size === 0) return text;
  return `((${[...helpers].join(', ')}) => ${text})(${[...helpers].map((name) => HELPERS[name]).join(', ')})`;
}

function phraseOf(expression: Expression, outer: BoundNaming, helpers: Set<string>): Printed {
  if (expression.kind === 'name')
    return atom(outer.nameOf(expression) ?? expression.js ?? expression.name);
  if (expression.kind === 'constant') return atom(showConstant(expression.value));
  const { word, args, bound } = expression;
  if (word.script) return word.script.js;
  const write = (form: string, operands: readonly Printed[]): Printed => {
    for (const name of form.match(/\$[a-z]\w+/gi) ?? []) helpers.add(name);
    return fill(formatOf(form), ({ name, mark }) => {
      const [operand, { shape }] = [operands[Number(name)], args[Number(name)]];
      const key = mark && keyFor(mark === '*' && shape.kind === 'array' ? shape.element : shape);
      if (!key) return operand;
      if (mark === '=' && isSubjectShape(shape)) {
        const observers = shape.fields.map((field) => `(it) => it.${field.name}`).join(', ');
        return write('$key($observed({0}, {1}))', [operand, atom(`[${observers}]`)]);
      }
      const keyed = mark === '=' ? `${key}({0})` : `{0}.map((x) => ${key}(x))`;
      return write(keyed, [operand]);
    });
  };
  if (bound) {
    const naming = outer.inside(expression, bound);
    const names = [bound.element, ...(usesIndex(expression) ? [bound.index] : [])].map((name) =>
      naming.nameOf(name),
    );
    const body = `(${names.join(', ')}) => ${phraseOf(args[1], naming, helpers).text}`;
    return write(word.js ?? word.text, [
      phraseOf(args[0], outer, helpers),
      { text: body, precedence: Precedence.choice },
    ]);
  }
  const each = (parts: readonly Expression[]) =>
    parts.map((part) => phraseOf(part, outer, helpers));
  if (word === W.implies) return write('{0} || {1}', each([negation(args[0]), args[1]]));
  const isOwnMethod =
    isUseOf(expression, W.startsWith, W.endsWith) && args[0].shape.kind === 'string';
  return write((!isOwnMethod && word.js) || word.text, each(args));
}

/** The function that turns a value into what `===` can compare, if it needs one. */
function keyFor(shape: Shape): string | undefined {
  const isFlat = (part: Shape): boolean =>
    part.kind === 'array' ? isFlat(part.element) : /^(number|string|boolean)$/.test(part.kind);
  if (isPrimitive(shape)) return undefined;
  return isFlat(shape) ? 'JSON.stringify' : '$key';
}
