/** Emscripten's letters for a function's result and then its parameters: `vii` is `(i32, i32) → ()`. */
export type WasmSignature = string;

export interface WasmFunction {
  readonly signature: WasmSignature;
  /** Its instructions, given the way to number a signature. It has one spare i32 local. */
  code(typeOf: (signature: WasmSignature) => number[]): number[];
}

const VALUE_TYPES: Readonly<Record<string, number>> = { i: 0x7f, j: 0x7e, f: 0x7d, d: 0x7c };

/** An unsigned number in LEB128. */
export function unsigned(n: number): number[] {
  return n < 0x80 ? [n] : [(n & 0x7f) | 0x80, ...unsigned(n >>> 7)];
}

export function blockType(letter: string): number {
  return VALUE_TYPES[letter] ?? 0x40;
}

const vector = (items: readonly number[][]): number[] => [
  ...unsigned(items.length),
  ...items.flat(),
];
const sized = (bytes: readonly number[]): number[] => [...unsigned(bytes.length), ...bytes];
const name = (text: string): number[] => sized([...Buffer.from(text)]);
const valueTypes = (letters: string): number[] =>
  vector([...letters.replace('v', '')].map((l) => [VALUE_TYPES[l]]));

/**
 * Assembles and instantiates a WebAssembly module that calls through `table`. The `imports` are
 * its first functions. Returns the `functions`, ready to call.
 */
export function instantiate(
  table: WebAssembly.Table,
  imports: readonly (readonly [WasmSignature, unknown])[],
  functions: readonly WasmFunction[],
): unknown[] {
  const signatures: WasmSignature[] = [];
  const typeOf = (signature: WasmSignature): number[] =>
    unsigned(
      signatures.includes(signature)
        ? signatures.indexOf(signature)
        : signatures.push(signature) - 1,
    );
  const imported = imports.map(([signature], i) => [
    ...name('env'),
    ...name(`${i}`),
    0x00,
    ...typeOf(signature),
  ]);
  const importedTable = [...name('env'), ...name('table'), 0x01, 0x70, 0x00, 0x00];
  const declared = functions.map(({ signature }) => typeOf(signature));
  const exported = functions.map((_, i) => [
    ...name(`${i}`),
    0x00,
    ...unsigned(imports.length + i),
  ]);
  const bodies = functions.map(({ code }) => sized([1, 1, VALUE_TYPES.i, ...code(typeOf), 0x0b]));
  const types = signatures.map((letters) => [
    0x60,
    ...valueTypes(letters.slice(1)),
    ...valueTypes(letters[0]),
  ]);
  const sections = [
    [1, types],
    [2, [...imported, importedTable]],
    [3, declared],
    [7, exported],
    [10, bodies],
  ] as const;

  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const bytes = Uint8Array.from([
    ...header,
    ...sections.flatMap(([id, items]) => [id, ...sized(vector(items))]),
  ]);
  const env = { table, ...Object.fromEntries(imports.map(([, value], i) => [i, value])) };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env });
  return functions.map((_, i) => exports[i]);
}
