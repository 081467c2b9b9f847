// As in Sketch, a `ref` argument is copied in before the call, and out after it.
import { count, quoted } from '../../../language/errors.js';
import { equals } from '../../frontend/model/logic/terms.js';
import type { Path } from '../../frontend/model/state/path.js';
import { partOf } from '../../frontend/model/state/references.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { NUMBER } from '../../frontend/model/types/types.js';
import { fail, notTranslated, type Token } from '../syntax/tokens.js';
import type { Expr, FunctionDeclaration, TypedName } from '../syntax/tree.js';
import { callbackFor } from './callbacks.js';
import { evaluate } from './expressions.js';
import { type Frame, functionNamed, read, scoped } from './frame.js';
import { isFunction, outputsIn } from './routines.js';
import { type LValue, store, targetOf } from './targets.js';

/** Where a value is wanted, a `void` function may leave out its last `ref` argument, and gives that. */
export function omittedBy(
  callee: FunctionDeclaration,
  at: Token,
  given: number,
  isValue: boolean,
): TypedName | undefined {
  const { parameters, holes, result } = callee;
  const last = isValue && !result ? parameters.at(-1) : undefined;
  const name = quoted(at.text);
  if (isValue && !result && !last?.isRef)
    fail(
      at,
      'sort',
      `${name} gives no value: it is \`void\`, and its last parameter is no \`ref\``,
    );
  const wanted = parameters.length - holes.length - Number(last !== undefined);
  const note = last ? ` here, where its last one, ${quoted(last.at.text)}, is the value` : '';
  if (given !== wanted)
    fail(at, 'arity', `${name} takes ${count(wanted, 'argument')}${note}, but has ${given}`);
  return last;
}

export function call(
  at: Token,
  args: readonly Expr[],
  frame: Frame,
  path: Path,
  isValue: boolean,
): SymValue | undefined {
  const { types } = frame;
  const meaning = frame.scope.get(at.text);
  if (meaning?.kind === 'callback') {
    const values = path.inOrder(args.map((arg) => () => evaluate(arg, frame, path)));
    return meaning.apply(values, meaning.captured, path);
  }
  const callee = functionNamed(at, frame);
  const { parameters, holes } = callee;
  if (holes.length > 0) notTranslated(at, 'in code, a call of a `generator` function with holes');
  const omitted = omittedBy(callee, at, args.length, isValue);
  const argumentFor = (parameter: TypedName): Expr => args[parameters.indexOf(parameter)];
  const callbacks = parameters
    .filter(isFunction)
    .map((one) => callbackFor(argumentFor(one), frame));
  const routine = frame.routines.of(callee, callbacks, frame, at);
  return scoped(path, () => {
    const targets = new Map<TypedName | undefined, LValue>();
    for (const parameter of parameters.filter((one) => one.isRef && one !== omitted))
      targets.set(parameter, targetOf(argumentFor(parameter), frame, path));
    const inputs = path.inOrder([
      ...routine.inputs.map((parameter) => (): SymValue => {
        const [type, arg] = [types.of(parameter.type), argumentFor(parameter)];
        if (!arg)
          return type.kind === 'array'
            ? fail(at, 'arity', 'an array cannot be left out')
            : types.zero(type);
        const value = targets.get(parameter)?.read() ?? evaluate(arg, frame, path, type);
        const given = types.coerce(value, type, arg.at);
        return callee === frame.owner ? steady(given, parameter, frame, path) : given;
      }),
      ...callbacks.flatMap(({ captured }) =>
        captured.map((variable) => () => read(variable, path)),
      ),
    ]);
    path.at = at;
    const whole = routine.recursion.call(path, inputs);
    // Storing one output may change a struct that another holds, so all wait in cells.
    const cells = outputsIn(whole, routine, path.unit).map((output) => {
      const cell = { name: 'output' };
      path.slots.set(
        cell,
        output === whole ? whole : { ...output, reference: partOf(whole, output.type) },
      );
      return cell;
    });
    for (const [i, parameter] of routine.outputs.entries()) {
      const target = targets.get(parameter);
      if (target)
        store(target, path.read(cells[i]), argumentFor(parameter as TypedName).at, frame, path);
    }
    return isValue ? path.read(cells[cells.length - 1]) : undefined;
  });
}

/** A recursion that visibly passes a parameter on is unfolded once for all its calls, and suits induction. */
function steady(value: SymValue, { at }: TypedName, { scope }: Frame, path: Path): SymValue {
  const own = scope.get(at.text);
  const now = own?.kind === 'variable' ? path.slots.get(own.cell) : undefined;
  const areIntegers = now?.type === NUMBER && !now.fault && value.type === NUMBER;
  return areIntegers && path.knows(equals(now.term, value.term)) ? now : value;
}
