/** Functions whose models have a value, or none, just where they do. Each export is tested. */
export const FEATURES = `
enum Step { Down = -1, Up = 1 }
enum Mood { Sad = 'sad', Glad = 'glad' }
const NAMES: Record<string, number> = { a: 1, b: 2 };

// Numbers
export const halves = (a: number, b: number) => (b === 0 ? [] : [Math.round(a / b), Math.ceil(a / b), (a / b) | 0, Number(Number.isInteger(a / b)), Number(3 < a / b), Number(a / b === 2)]);
export const middle = (a: number, b: number) => Math.floor(a + (b - a) / 2) + Math.round(a * 0.25);
export const roots = (n: number) => [n, 2].map((k) => (k <= Math.sqrt(n) ? 1 : k > Math.sqrt(n) ? 2 : 3));
export const root = (n: number) => (n < 0 ? [] : [Math.floor(Math.sqrt(n)), Math.ceil(Math.sqrt(n)), Math.round(Math.sqrt(n)), +Number.isInteger(Math.sqrt(n))]);
export const power = (a: number, n: number) => Math.pow(a, Math.abs(n)) + 2 ** 3 + a ** 2;
export const bits = (a: number, b: number) => [a & b, a | b, a ^ b, ~a, a << b, a >> b, a >>> b, 7 & a, a << 33, Math.imul(a, b)];
export function smallest(xs: number[]): number | null {
  let least = Infinity;
  for (const x of xs) least = Math.min(least, x);
  return least === Infinity ? null : least;
}
export const widest = (xs: number[]) => Math.max(0, ...xs) + Number(Math.min(...xs) + 1 > 0);
export const signOf = (n: number): number => (n > 0 ? 1 : n < 0 ? -1 : NaN);
export const stepped = (n: number, step: Step, mood: Mood) => (step === Step.Up && mood !== Mood.Sad ? n + step : n);
export const coerced = (a: number | null, b: boolean) => Number(a) + +b + (a! > 0 ? 1 : 0);
export const kindOf = (x: number | string | number[] | undefined) => (typeof x === 'number' ? x : typeof x === 'string' ? x.length : Array.isArray(x) ? x.length : typeof x === 'undefined' ? -1 : -2);

// Strings
export const cut = (s: string, a: number, b?: number) => [s.slice(a, b), s.substring(a, b), s.charAt(a), s.at(a) ?? '?', s[a] ?? '!'];
export const search = (s: string, t: string, i: number) => [s.indexOf(t), s.indexOf(t, i), s.lastIndexOf('a'), +s.includes(t), +s.startsWith(t, i), +s.endsWith(t), +(s < t), +(s >= t)];
export const padded = (s: string, t: string, n: number) => [s.padStart(n), s.padEnd(n, t), s.trim(), s.trimEnd(), s.toUpperCase(), s.toLowerCase(), s.repeat(n)];
export const pieces = (s: string, t: string) => [s.split(t).join('|'), s.split('aa').join(), s.replace(t, 'x'), s.replaceAll('a', 'bb'), [...s].reverse().join('')];
export const written = (n: number, b: boolean, xs: number[]) => \`\${n}:\${b}\` + n.toString(2) + xs.join('-') + String(null) + n;
export const rotated = (s: string) => s.split('').map((c) => String.fromCharCode(c.charCodeAt(0) + 1)).join('');
export function vowels(s: string): number {
  let n = 0;
  for (let i = 0; i < s.length; i++) if ('aeiou'.includes(s[i]) || s[i] >= 'z') n++;
  return n;
}
export const inOrder = (words: string[], xs: number[]) => [...words.toSorted(), ...[...xs].sort().map(String)];

// Arrays
export const grid = (n: number) => Array.from({ length: n }, (_, i) => Array.from({ length: i }, (_, j) => i * j));
export function backwards(xs: number[]): number[] {
  const copy: number[] = [];
  for (let i = xs.length - 1; i >= 0; i--) copy[i] = xs[i];
  return copy;
}
export function sparse(n: number, at: number): number[] {
  const out = new Array<number>(n);
  for (let i = 0; i < n; i++) if (i !== at) out[i] = i;
  return out;
}
export function identity(n: number): number[][] {
  const rows = Array(n).fill(null).map(() => Array(n).fill(0));
  for (let i = 0; i < n; i++) { const row = rows[i]; row[i] = 1; }
  return rows;
}
export const filled = (xs: number[], a: number, b?: number) => [...xs].fill(9, a, b).concat(xs.toSpliced(a, b!), xs.slice(0, b), xs.with(a, 1));
export const fromEnd = (xs: number[]) => [xs.findLast((x) => x > 0) ?? 0, xs.findLastIndex((x) => x < 0), xs.reduceRight((a, b) => 2 * a + b)];
export const flat = (xs: number[][]) => [...xs.flat(), ...xs.keys()];
export const byKey = (xs: { id: number; key: number }[]) => xs.toSorted((a, b) => b.key % 2 - a.key % 2);
export const defaults = (xs: (number | undefined)[]) => xs.map((x = 0) => x);
export const summed = (first: number, ...rest: number[]) => add(first, ...rest) + add(...rest);
function add(a = 1, b = a, ...more: number[]) { return a + b + more.length; }
export function unpacked({ a, b: [c, d = 5] }: { a: number; b: number[] }, [e, ...f]: string) { return { sum: a + d, has: c !== undefined && e === 'a', f }; }

// Collections
export function groups(xs: number[], key: (x: number, i: number) => string) {
  const found: Record<string, number[]> = {};
  xs.forEach((x, i) => { (found[key(x, i)] ??= []).push(x); });
  return found;
}
export function tallies(xs: number[]) {
  const counts: Record<number, number> = {};
  for (const x of xs) counts[x] = (counts[x] || 0) + 1;
  delete counts[0];
  return Object.entries(counts);
}
export function inverted(table: Map<string, number>) {
  const keys = new Map<number, string[]>();
  for (const [key, value] of table) {
    if (!keys.has(value)) keys.set(value, []);
    keys.get(value)!.push(key);
  }
  keys.delete(0);
  return keys;
}
export function gathered(xs: number[]) {
  const [a, b] = [new Map<number, number[]>(), new Map<number, number[]>()];
  for (const x of xs) {
    const key = x % 2;
    const list = a.get(key) ?? [];
    list.push(x);
    a.set(key, list);
    let other = b.get(key);
    if (!other) b.set(key, (other = []));
    other.unshift(x);
  }
  return [a, b];
}
export function inTurn(n: number, xs: number[]): number[] {
  const out = new Array<number>(n);
  const same = out;
  let at = 0;
  for (const x of xs) out[at++] = x + same.length;
  return out;
}
export function toggled(seen: Set<number>, xs: Iterable<number>) {
  for (const x of xs) if (!seen.delete(x)) seen.add(x);
  return seen.size;
}
export function keyed(table: Record<string, number>, key: string) {
  const keys: string[] = [];
  for (const own in table) keys.push(own);
  return [keys.join(), key in table, Object.values(table).length, NAMES[key] ?? 0, new Map(Object.entries(table)).get(key) ?? 0];
}
export const applied = (xs: number[], keep: (x: number, i: number, all: number[]) => boolean, by?: (x: number) => number) => xs.filter(keep).map((x) => by?.(x) ?? x);

// Changes
function swap(xs: number[], i: number, j: number) { [xs[i], xs[j]] = [xs[j], xs[i]]; }
export function flip(xs: number[]): void { for (let i = 0, j = xs.length - 1; i < j; i++, j--) swap(xs, i, j); }
export function sifted(xs: number[]): number[] {
  const sift = (i: number): void => { if (i > 0 && xs[i - 1] > xs[i]) { swap(xs, i - 1, i); sift(i - 1); } };
  for (let i = 0; i < xs.length; i++) sift(i);
  return xs;
}
export function moved(from: number[], to: number[], at: number) { const same = to; same.push(...from.splice(at)); return from.sort((a, b) => b - a).reverse().pop(); }
export function bump(p: { n: number; log: number[] }) { p.log.push(p.n++); return p.n; }
export function subsets(xs: number[]): number[][] {
  const [all, chosen]: [number[][], number[]] = [[], []];
  let calls = 0;
  function go(i: number): void {
    calls++;
    if (i === xs.length) return void all.push([...chosen, calls]);
    go(i + 1);
    chosen.push(xs[i]);
    go(i + 1);
    chosen.pop();
  }
  go(0);
  return all;
}
export function stairs(n: number): number {
  const known: number[] = [];
  const ways = (k: number): number => (k < 2 ? 1 : (known[k] ??= ways(k - 1) + ways(k - 2)));
  return ways(n);
}
export function effects(xs: number[], n: number) {
  let m = 0;
  const ys = xs.map((x) => (m += x));
  if (n > 0 && m++ > 1) ys.length = 0;
  for (var i = 0; i < 2; i++) var last = i;
  return [m, i, last!, ...ys];
}
`;
