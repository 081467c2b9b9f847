// The host's side of the wire. A shape says which objects are instances and which values are promised.
import { entryOf, type Shape, UNKNOWN } from '../../frontend/signature/shape.js';
import { Callback, defaultCallbacks } from '../values/callback.js';
import { CODECS, fits, isFields, OPAQUE } from '../values/index.js';
import { constructions } from '../values/instance.js';
import { sharedWire } from './guest/wire.js';
import type { Encoded } from './protocol.js';

export class HostCodec {
  /** The callbacks that the guest may apply during this request, and the shapes of what they give. */
  callbacks: { readonly callback: Callback; readonly result: Shape }[] = [];

  readonly wire: ReturnType<typeof sharedWire> = sharedWire(CODECS, (tagged) => {
    if (tagged.$ === 'callback') return this.callbacks[Number(tagged.v)]?.callback ?? OPAQUE;
    if (tagged.$ !== 'object') return OPAQUE;
    // This defines its keys, so `__proto__` is a key like any other.
    return Object.fromEntries(tagged.v.map(([key, part]) => [`${key}`, this.wire.decode(part)]));
  });

  write(value: unknown, shape?: Shape): string {
    return JSON.stringify(this.encode(value, shape));
  }

  /** The guest's code can tamper with what it sends: this throws, or gives data, whatever the text. */
  read(text: string): unknown {
    return text.includes('{') ? this.wire.decode(JSON.parse(text)) : JSON.parse(text);
  }

  private encode(value: unknown, given: Shape = UNKNOWN): Encoded {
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
      const v = made.args.map((arg, i) => this.encode(arg, maker?.parameters[i]));
      const steps = made.steps.map(({ name, args }): [string, Encoded[]] => [
        name,
        args.map((arg) => this.encode(arg)),
      ]);
      return { $: 'new', v, of: made.id, steps };
    }
    const other = 'key' in shape ? shape.value : UNKNOWN;
    const v = Object.entries(value).map(([name, field]): [string, Encoded] => [
      name,
      this.encode(field, fields.find((one) => one.name === name)?.shape ?? other),
    ]);
    return { $: 'object', v, of: maker?.id };
  }
}
