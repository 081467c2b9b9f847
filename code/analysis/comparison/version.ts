import { ts } from '../../frontend/program/compiler.js';
import { formsIn, type Step } from '../../frontend/signature/sequences.js';
import {
  isSubjectShape,
  type Shape,
  shapesIn,
  suppliedIn,
  UNKNOWN,
} from '../../frontend/signature/shape.js';
import { ShapeReader } from '../../frontend/signature/shape-reader.js';
import { type Signature, signatureOf } from '../../frontend/signature/signature.js';
import type { Args } from '../../runtime/calls/call.js';
import type { Runner } from '../../runtime/calls/runner.js';
import type { CallObservation, ObservationOptions } from '../../runtime/sandbox/protocol.js';
import type { GuestReply } from '../../runtime/sandbox/reply.js';
import { Callback } from '../../runtime/values/callback.js';
import { BUILTIN_NAMES, contains, fits, isMeantFor } from '../../runtime/values/index.js';
import type { ShapeOf } from '../../runtime/values/kind.js';
import type { Verbatim } from '../../runtime/values/verbatim.js';
import type { Analysis } from '../analysis.js';

const MOST_ARGUMENTS = 99;

type Position = ObservationOptions['parameters'][number] & { readonly shape: Shape };

/** What one version did with a call. It has no observation if it met a limit. */
export interface Behaviour {
  readonly reply: GuestReply;
  readonly observation?: CallObservation;
}

/** One version of a function. Its calls have their arguments as they are written, unlike `Args`. */
export class Version {
  readonly runner: Runner;
  /** The shape of each parameter, with all the values that are known to be well typed. */
  readonly shapes: readonly Shape[];
  /** Those of the class, if this is a class or a member of one. */
  readonly observers: readonly string[];
  private readonly usual: Signature;
  private readonly widest: Signature;
  private readonly positions: Position[] = [];

  constructor(readonly analysis: Analysis) {
    const { project, subject, signature } = analysis;
    this.runner = analysis.runner as Runner;
    const { caller } = this.runner;
    this.usual = caller.sandbox.operations[caller.operation].signature;
    this.observers = [...shapesIn([...caller.shapes, this.usual.result])].flatMap((one) =>
      isSubjectShape(one) ? one.fields.map(({ name }) => name) : [],
    );
    // Instances are made for the usual reading of the type parameters.
    const isBound = [...suppliedIn(caller.shapes)].some(
      (one) => one.kind === 'record' && (one.maker || one.filler),
    );
    const reader = new ShapeReader(project, BUILTIN_NAMES);
    reader.isWidest = true;
    this.widest =
      isBound || subject.member ? this.usual : signatureOf(subject, reader, project.checker);
    // A parameter without a type does not promise to take everything.
    this.shapes = this.widest.parameters.map(({ shape, declaration }, i) =>
      declaration &&
      !declaration.type &&
      !ts.getJSDocType(declaration) &&
      subject.signatures.length === 1
        ? signature.parameters[i].shape
        : shape,
    );
  }

  /** The type of the function that it returns, if it does. A settled signature may have lost that. */
  get returned(): ShapeOf<'function'> | undefined {
    const { result, isAsync } = this.usual;
    return result.kind === 'function' && !isAsync && !this.analysis.subject.member
      ? result
      : undefined;
  }

  written(args: Args): unknown[] {
    return this.runner.fuzzer.inputs.written(args);
  }

  /** Whether its types allow the call. */
  accepts(written: readonly unknown[]): boolean {
    // A callback such as `(x) => -x` says what the type parameters are.
    const isTyped = (part: unknown) =>
      part instanceof Callback && part.arity > 0 && part.text !== undefined;
    return (
      this.allows(this.usual, written) ||
      (!contains(written, isTyped) && this.allows(this.widest, written))
    );
  }

  /** Whether it is a sequence that is allowed, but for a last method that this version has lost. */
  lacksLast([first, steps, last]: readonly unknown[]): boolean {
    if (this.analysis.subject.member?.kind !== 'sequence') return false;
    const [form = ''] = (last ?? []) as Partial<Step>;
    return (
      form.endsWith('(') && !formsIn(this.shapes[2]).includes(form) && this.accepts([first, steps])
    );
  }

  meetsGiven(written: readonly unknown[]): boolean {
    const { given, defaultAfter, signature } = this.runner.caller;
    const args: unknown[] = [];
    for (const [i, { isRest }] of given ? signature.parameters.entries() : [])
      args.push(
        isRest
          ? written.slice(i)
          : written[i] === undefined
            ? defaultAfter(args)?.value
            : written[i],
      );
    return given?.(args) ?? true;
  }

  private allows({ parameters, overloads }: Signature, written: readonly unknown[]): boolean {
    const hasRest = parameters.at(-1)?.isRest ?? false;
    const isAllowed = parameters.every(({ shape, isRest, isOptional }, i) => {
      if (isRest) return fits(written.slice(i), shape);
      if (written[i] === undefined && isOptional) return true;
      return (
        fits(written[i], shape) || fits(written[i], this.analysis.signature.parameters[i].shape)
      );
    });
    const fitsOverload = ({ parameters: shapes, rest }: Signature['overloads'][number]) =>
      (written.length > shapes.length ? written : shapes).every((_, i) => {
        const shape = shapes[i] ?? rest;
        return shape && fits(written[i], shape) && isMeantFor(written[i], shape);
      });
    return (
      isAllowed &&
      (hasRest || written.length <= parameters.length) &&
      (overloads.length === 0 || overloads.some(fitsOverload))
    );
  }

  /** The parameter that takes the argument at this position. */
  parameterAt(position: number): Position {
    this.positions[position] ??= this.readPosition(position);
    return this.positions[position];
  }

  private readPosition(position: number): Position {
    const { parameters } = this.analysis.signature;
    const index = Math.min(position, parameters.length - 1);
    const { name, shape: whole, isRest } = parameters[index];
    const arities = [...suppliedIn([whole])]
      .filter((one): one is ShapeOf<'function'> => one.kind === 'function')
      .map((one) => (one.rest ? MOST_ARGUMENTS : one.parameters.length));
    const arity = arities.length > 0 ? Math.max(...arities) : undefined;
    if (!isRest) return { name, arity, shape: whole };
    const shape = 'element' in whole ? whole.element : UNKNOWN;
    return { name: `${name}[${position - index}]`, arity, shape };
  }

  /** Each list of arguments may also be the JavaScript of one. */
  observe(
    calls: readonly { args: readonly unknown[] | Verbatim; options: ObservationOptions }[],
    steps: number,
  ): Behaviour[] {
    const { sandbox, operation } = this.runner.caller;
    const replies = sandbox.sendAll(
      calls.map(({ args, options }) => ({
        operation,
        command: ['observe', steps, options],
        values: [args],
        shapes: [
          { kind: 'tuple', items: options.parameters.map((_, i) => this.parameterAt(i).shape) },
        ],
      })),
    );
    return replies.map((reply) => ({
      reply,
      observation: reply.ending === 'value' ? JSON.parse(`${reply.values[0]}`) : undefined,
    }));
  }
}
