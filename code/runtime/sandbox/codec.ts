// The host's side of the wire. A shape says which objects are instances and which values are promised.
import { entryOf, ingredientsIn, type Shape, UNKNOWN } from '../../frontend/signature/shape.js';
import { Callback, defaultCallbacks } from '../values/callback.js';
import { CODECS, fits, isFields, OPAQUE } from '../values/index.js';
import { classNameIn, constructions, parametersFor } from '../values/instance.js';
import { isShared } from '../values/sharing.js';
import { Verbatim } from '../values/verbatim.js';
import { sharedWire } from './guest/wire.js';
import type { ClassSetup, Encoded } from './protocol.js';

/** What the guest must know of the classes that occur in these shapes. */
export function classesIn(shapes: readonly Shape[]): ClassSetup[] {
  return [...ingredientsIn(shapes)].flatMap((shape) => {
    if (shape.kind !== 'record' || !shape.maker) return [];
    const { id, marks, isSubject, factories = [] } = shape.maker;
    const observers = shape.fields.filter(({ isObserver }) => isObserver).map(({ name }) => name);
    const plain = factories.map(({ callee, origin }) => ({ callee, origin }));
    return { id, marks, isSubject, observers, factories: plain };
  });
}

export class HostCodec {
  /** The callbacks that the guest may apply during this request, and the shapes of what they give. */
  callbacks: { readonly callback: Callback; readonly result: Shape }[] = [];

  /** The shared objects that this request has had so far. */
  shared: object[] = [];

  readonly wire: ReturnType<typeof sharedWire> = sharedWire(CODECS, (tagged) => {
    if (tagged.$ === 'callback') return this.callbacks[Number(tagged.v)]?.callback ?? OPAQUE;
    if (tagged.$ !== 'object') return OPAQUE;
    // This defines its keys, so `__proto__` is a key like any other.
    const fields = Object.fromEntries(
      tagged.v.map(([key, part]) => [`${key}`, this.wire.decode(part)]),
    );
    const [callee, argument] = tagged.remake ?? [];
    if (
      typeof callee === 'string' &&
      /^(new )?[\w$.]+$/.test(callee) &&
      typeof argument !== 'object'
    )
      constructions.set(fields, { id: `${tagged.of}`, callee, args: [argument], steps: [] });
    return fields;
  });

  write(value: unknown, shape?: Shape): string {
    return JSON.stringify(this.encode(value, shape));
  }

  /** The guest's code can tamper with what it sends: this throws, or gives data, whatever the text. */
  read(text: string): unknown {
    return text.includes('{') ? this.wire.decode(JSON.parse(text)) : JSON.parse(text);
  }

  private encode(value: unknown, shape: Shape = UNKNOWN): Encoded {
    if (!isShared(value) || shape.kind === 'promise') return this.encodeContent(value, shape);
    if (this.shared.includes(value)) return { $: 'shared', id: this.shared.indexOf(value) };
    return { $: 'shared', id: this.shared.push(value) - 1, v: this.encodeContent(value, shape) };
  }

  private encodeContent(value: unknown, given: Shape): Encoded {
    const shape =
      given.kind === 'union' ? (given.options.find((one) => fits(value, one)) ?? UNKNOWN) : given;
    if (shape.kind === 'promise') return { $: 'promise', v: this.encode(value, shape.value) };
    const plain = this.wire.encodePlain(value);
    if (plain !== undefined) return plain;
    if (Array.isArray(value)) {
      const items = shape.kind === 'tuple' ? shape.items : [];
      const element =
        'element' in shape ? shape.element : 'key' in shape ? entryOf(shape) : UNKNOWN;
      return value.map((item, i) => this.encode(item, items[i] ?? element));
    }
    const codec = isFields(value) ? undefined : this.wire.codecOf(value);
    if (codec) return { $: codec.name, v: this.encode(codec.encode(value), shape) };
    if (typeof value !== 'object' || value === null || value === OPAQUE) return { $: 'opaque' };
    if (value instanceof Verbatim) return { $: 'verbatim', v: value.text };
    if (!(value instanceof Callback)) return this.encodeObject(value, shape);
    const parameter = defaultCallbacks.get(value);
    if (parameter !== undefined) return { $: 'default', v: parameter };
    const result = shape.kind === 'function' ? shape.result : UNKNOWN;
    return {
      $: 'callback',
      v: this.callbacks.push({ callback: value, result }) - 1,
      arity: value.arity,
    };
  }

  private encodeObject(value: object, shape: Shape): Encoded {
    const { fields = [], maker = undefined } = shape.kind === 'record' ? shape : {};
    const made = constructions.get(value);
    if (made) {
      const v = made.args.map((arg, i) => this.encode(arg, maker && parametersFor(made, maker)[i]));
      const steps = made.steps.map(({ name, args }): [string, Encoded[]] => [
        name,
        args.map((arg, i) =>
          this.encode(arg, maker?.methods.find((one) => one.name === name)?.parameters[i]),
        ),
      ]);
      // It may have been made for another version of the code, whose class is in another file.
      const isNamesake = maker && classNameIn(maker.id) === classNameIn(made.id);
      return { $: 'new', v, of: isNamesake ? maker.id : made.id, callee: made.callee, steps };
    }
    const other = 'key' in shape ? shape.value : UNKNOWN;
    const v = Object.entries(value).map(([name, field]): [string, Encoded] => [
      name,
      this.encode(field, fields.find((one) => one.name === name)?.shape ?? other),
    ]);
    return { $: 'object', v, of: maker?.id };
  }
}
