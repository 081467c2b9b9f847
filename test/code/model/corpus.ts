/** Functions that between them use what the generated ones do not. Each export is tested. */
export const CORPUS = `
interface Point { x: number; y: number; label?: number }
interface ListNode { value: number; next: ListNode | null }
interface TreeNode { value: number; left: TreeNode | null; right: TreeNode | null }
type Shape = { kind: 'square'; side: number } | { kind: 'box'; side: number; height: number } | { kind: 'dot' };
type Outcome = { ok: true; value: number } | { ok: false };
type Rose = { value: number; children: Rose[] };
const LIMIT = 5;
const STEPS = [1, 2, 4];

export function area(shape: Shape): number {
  switch (shape.kind) {
    case 'square': return shape.side ** 2;
    case 'box': return shape.side * shape.height;
    case 'dot': return 0;
  }
}
export const side = (shape: Shape) => (shape.kind === 'dot' ? 0 : shape.side);
export const quotient = (a: number, b: number): Outcome => (b === 0 ? { ok: false } : { ok: true, value: Math.floor(a / b) });
export const unwrap = (outcome: Outcome) => (outcome.ok ? outcome.value : -1);
export const shift = ({ x, y }: Point, by: number): Point => ({ x: x + by, y });
export const relabel = (p: Point): Point => ({ ...p, label: (p.label ?? 0) + 1 });
export const second = (list: ListNode | null) => list?.next?.value ?? -1;
export const third = (list: ListNode): number => list.next!.next!.value;
export function reversed(list: ListNode | null): ListNode | null {
  let done: ListNode | null = null;
  for (let node = list; node; node = node.next) done = { value: node.value, next: done };
  return done;
}
export const height = (t: TreeNode | null): number => (t ? 1 + Math.max(height(t.left), height(t.right)) : 0);
export const leftmost = (t: TreeNode): number => (t.left ? leftmost(t.left) : t.value);
export function total(rose: Rose): number {
  return rose.children.reduce((sum, child) => sum + total(child), rose.value);
}
export const first = <T,>(xs: T[]): T | undefined => xs[0];
export function minMax(xs: number[]): [number, number] {
  if (!xs.length) throw new Error('empty');
  return [Math.min(...xs), Math.max(...xs)];
}
export function best(points: Point[]): Point | undefined {
  let found: Point | undefined;
  for (const p of points) if (found === undefined || p.x > found.x) found = p;
  return found;
}
export function tally(xs: number[]) {
  const counts = { even: 0, odd: 0 };
  for (const [i, x] of xs.entries()) {
    if (x % 2) counts.odd += i;
    else counts.even++;
  }
  return counts;
}
export function chunks(xs: number[], size: number): number[][] {
  const out: number[][] = [];
  let chunk: number[] = [];
  for (const x of xs) {
    chunk.push(x);
    if (chunk.length >= size) { out.push(chunk); chunk = []; }
  }
  return chunk.length > 0 ? [...out, chunk] : out;
}
export function hasPair(xs: number[], target: number): boolean {
  const n = xs.length;
  outer: for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) {
      if (xs[j] < 0) continue outer;
      if (xs[j] > 9) break outer;
      if (xs[i] + xs[j] === target) return true;
    }
  }
  return false;
}
export function runs(xs: number[]) {
  const out = [];
  for (let i = 0; i < xs.length; i++) if (xs[i] !== xs[i - 1]) out.push(xs[i]);
  return out;
}
export function quicksort(xs: number[]): number[] {
  if (xs.length === 0) return [];
  const [pivot, ...rest] = xs;
  const isLow = (x: number) => x < pivot;
  return [...quicksort(rest.filter(isLow)), pivot, ...quicksort(rest.filter((x) => !isLow(x)))];
}
export function insertionSort(xs: number[]): number[] {
  const a = xs.slice();
  for (let i = 1; i < a.length; i++) {
    const key = a[i];
    let j = i - 1;
    while (j >= 0 && a[j] > key) { a[j + 1] = a[j]; j--; }
    a[j + 1] = key;
  }
  return a;
}
export function closure(xs: number[]): number {
  let scale = 1;
  function go(i: number): number { return i < xs.length ? scale * xs[i] + go(i + 1) : 0; }
  const before = go(0);
  scale = 3;
  return go(0) - before;
}
function countDown(n: number, steps = 0, floor: number = -LIMIT): number {
  return n <= floor ? steps : countDown(n - 1, steps + 1);
}
export const distance = (n: number) => countDown(n) + STEPS.length;
export function isEven(n: number): boolean { return n <= 0 ? true : isOdd(n - 1); }
export function isOdd(n: number): boolean { return n <= 0 ? false : isEven(n - 1); }
export const big = (a: bigint, b: bigint): bigint => a / b + (a % b) * 2n + BigInt(Number(a) >>> 30) + (a >> 1n);
export const bigTotal = (xs: bigint[], k: bigint) => xs.reduce((s, x) => s + x * k, 0n);
export const bigCount = (xs: bigint[]) => xs.filter((x) => x > 1n).length;
export const scaled = (points: Point[], k: number) => points.map((p) => p.x * k);
export const zeros = (n: number) => new Array(n).fill(0);
export const sum = (xs: number[]) => xs.flatMap((x) => [x, 1]).reduce((a, b) => a + b);
export const direction = (n: number) => (n < 0 ? 'down' : n > 0 ? 'up' : 'level');
export function digits(n: number): number {
  let length = 1;
  while (true) {
    n = Math.trunc(n / 3);
    if (n === 0) return length;
    length++;
  }
}
`;
