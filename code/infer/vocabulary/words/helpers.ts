import { BUILTINS } from '../../../runtime/values/index.js';

const BUILTIN_KEYS = BUILTINS.map(({ name, keyCode }) =>
  // To name a class of the platform would have the sandbox make it.
  keyCode ? `{}.toString.call(v) === '[object ${name}]' ? ${keyCode} : ` : '',
);

/** JavaScript that the `js` of a word may name. Each stands alone. */
export const HELPERS: Readonly<Record<string, string>> = {
  $key: `function key(v) { return typeof v === 'function' ? 'f' : typeof v === 'string' ? JSON.stringify(v) : typeof v !== 'object' || v === null ? String(v) : Array.isArray(v) ? '[' + Array.from(v, key) + ']' : ${BUILTIN_KEYS.join('')}'{' + (v instanceof Map || v instanceof Set ? [...v] : Object.entries(v).filter((f) => f[1] !== undefined)).map(key).sort() + '}'; }`,
  $members:
    "(v) => typeof v === 'string' ? v.split('') : v instanceof Map ? [...v.keys()] : Symbol.iterator in v ? [...v] : Object.keys(v)",
  $observed:
    "(it, all) => all.map((observe) => { try { return observe(it); } catch { return 'throws'; } })",
  $throws: '(run) => { try { run(); return false; } catch { return true; } }',
  $gcd: 'function gcd(a, b) { return b ? gcd(b, a % b) : Math.abs(a); }',
  $choose:
    'function choose(n, k) { return k > 0 ? choose(n - 1, k - 1) * BigInt(n) / BigInt(k) : 1n; }',
  $isPrime:
    '(n) => { for (let d = 2; d * d <= n; d++) if (n % d === 0) return false; return n > 1 && n % 1 === 0; }',
  $divisors:
    '(n) => { const low = []; for (let d = 1; d * d <= n; d++) if (n % d === 0) low.push(d); return [...new Set([...low, ...low.map((d) => n / d).reverse()])]; }',
  $primeFactors:
    '(n) => { const found = []; for (let d = 2; d * d <= n; d++) for (; n % d === 0; n /= d) found.push(d); return n > 1 ? [...found, n] : found; }',
  $isPower:
    'function isPower(n, b) { return n === 1 || (n > 1 && n % b === 0 && isPower(n / b, b)); }',
  $range: '(from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i)',
  $median: '(xs) => (xs[(xs.length - 1) >> 1] + xs[xs.length >> 1]) / 2',
  $variance:
    '(xs, lost) => { const mean = xs.reduce((a, b) => a + b, 0) / xs.length; return xs.reduce((sum, x) => sum + (x - mean) ** 2, 0) / (xs.length - lost); }',
  $count: '(x, xs) => xs.filter((e) => e === x).length',
  $distinctBy: '(xs, keys) => xs.filter((_, i) => keys.indexOf(keys[i]) === i)',
  $distinctWith:
    '(xs, isSame) => xs.reduce((kept, x) => (kept.some((y) => isSame(y, x)) ? kept : [...kept, x]), [])',
  $placeOf: '(extreme, xs) => xs.indexOf(extreme(...xs))',
  $isSubset: '(a, b) => a.every((x) => b.includes(x))',
  $isPermutation:
    '(a, b) => a.length === b.length && a.every((x) => a.filter((e) => e === x).length === b.filter((e) => e === x).length)',
  $isSubsequence:
    '(a, b) => b.reduce((n, e) => (n < a.length && e === a[n] ? n + 1 : n), 0) === a.length',
  $occursAt:
    '(a, b, at) => at >= 0 && b.length <= a.length && Array.from({ length: b.length }).every((_, i) => a[at + i] === b[i])',
  $isSlice:
    '(a, b) => a.length === 0 || b.some((_, at) => at + a.length <= b.length && a.every((x, i) => b[at + i] === x))',
};
