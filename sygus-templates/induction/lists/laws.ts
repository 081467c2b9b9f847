/**
 * A fact about the bundled list functions, true for all values of its variables: the lists `l`, `a`,
 * `b` and `c`, the elements `x` and `y`, and the integers `i`, `j` and `n`.
 */
export interface ListLaw {
  /** Alternatives. The solver applies the law wherever it meets all the terms of one. */
  readonly triggers: readonly (readonly string[])[];
  readonly fact: string;
  /** A function that must be in use too, for the law to be worth its cost. */
  readonly beside?: string;
}

/** `triggers` has `|` between alternatives, and `&` between the terms of one. */
function law(triggers: string, fact: string, beside?: string): ListLaw {
  return { triggers: triggers.split(' | ').map((terms) => terms.split(' & ')), fact, beside };
}

const within = (index: string, list: string): string =>
  `(and (<= 0 ${index}) (< ${index} (len ${list})))`;

/** `past` gives the first integer that a range with this end leaves out. */
function rangeLaws(name: string, past: (end: string) => string): ListLaw[] {
  const [range, other] = ['i', 'j'].map((end) => `(${name} n ${end})`);
  return [
    law(range, `(= (len ${range}) (max 0 (- ${past('i')} n)))`),
    law(`(nth ${range} j)`, `(=> ${within('j', range)} (= (nth ${range} j) (+ n j)))`),
    law(`(member j ${range})`, `(= (member j ${range}) (and (<= n j) (< j ${past('i')})))`),
    law(
      `${range} & ${other}`,
      `(=> (= j (+ i 1)) (<= n ${past('i')}) (= ${other} (snoc ${range} ${past('i')})))`,
    ),
    law(
      `${range} & ${other}`,
      `(=> (< i j) (<= n ${past('i')}) (= (nth ${other} (- ${past('i')} n)) ${past('i')}))`,
      'nth',
    ),
    law(`${range} & (nth ${other} x)`, `(=> ${within('x', range)} (= (nth ${range} x) (+ n x)))`),
    law(
      `${range} & (${name} j i)`,
      `(=> (= j (+ n 1)) (< n ${past('i')}) (= ${range} (cons n (${name} j i))))`,
    ),
  ];
}

/** Calls that are cheaper for the solver as another term. */
export const SYNONYMS: ReadonlyMap<string, readonly [call: string, term: string]> = new Map([
  ['has-index', ['(has-index l i)', within('i', 'l')]],
  ['last-of', ['(last-of l)', '(nth l (- (len l) 1))']],
  ['snoc', ['(snoc l x)', '(append l (only x))']],
]);

/** Where the partial functions are defined. */
export const DOMAINS: ReadonlyMap<string, readonly [call: string, domain: string]> = new Map([
  ['nth', ['(nth l i)', within('i', 'l')]],
  ['is-descending', ['(is-descending l)', 'true']],
  ['sorted', ['(sorted l)', 'true']],
  ['least', ['(least l)', '(not (is-empty l))']],
  ['greatest', ['(greatest l)', '(not (is-empty l))']],
  ['replicate', ['(replicate n x)', '(>= n 0)']],
  ['put', ['(put l i x)', '(<= 0 i (len l))']],
]);

/** The tests prove each by induction, from the definitions and the laws before it. */
export const LAWS: readonly ListLaw[] = [
  law('(len l)', '(and (>= (len l) 0) (= (= (len l) 0) (is-empty l)))'),
  law('(nth l i)', `(=> ${within('i', 'l')} (member (nth l i) l))`, 'member'),
  law('(member x l)', '(=> (member x l) (exists-in (e i l) (= e x)))', 'nth'),
  law('(member x l)', '(=> (member x l) (not (is-empty l)))'),
  law('(count x l)', '(<= 0 (count x l) (len l))'),
  law('(nth l i)', `(=> ${within('i', 'l')} (> (count (nth l i) l) 0))`, 'count'),
  law('(count x l) | (member x l)', '(= (member x l) (> (count x l) 0))', 'count member'),

  law('(append a b)', '(= (len (append a b)) (+ (len a) (len b)))'),
  law(
    '(append a b)',
    '(and (=> (is-empty b) (= (append a b) a)) (=> (is-empty a) (= (append a b) b)))',
  ),
  law('(append (append a b) c)', '(= (append (append a b) c) (append a (append b c)))'),
  law('(nth (append a b) i)', `(=> ${within('i', 'a')} (= (nth (append a b) i) (nth a i)))`),
  law(
    '(nth (append a b) i)',
    `(=> ${within('(- i (len a))', 'b')} (= (nth (append a b) i) (nth b (- i (len a)))))`,
  ),
  law(
    '(member x (append a b)) | (append a b) & (member x a) | (append a b) & (member x b)',
    '(= (member x (append a b)) (or (member x a) (member x b)))',
  ),
  law('(count x (append a b))', '(= (count x (append a b)) (+ (count x a) (count x b)))'),
  law('(sum (append a b))', '(= (sum (append a b)) (+ (sum a) (sum b)))'),

  law(
    '(take l n)',
    '(ite (<= n 0) (is-empty (take l n)) (ite (>= n (len l)) (= (take l n) l) (= (len (take l n)) n)))',
  ),
  law(
    '(drop l n)',
    '(ite (<= n 0) (= (drop l n) l) (ite (>= n (len l)) (is-empty (drop l n)) (= (len (drop l n)) (- (len l) n))))',
  ),
  law(
    '(nth (take l n) i) | (take l n) & (nth l i)',
    `(=> ${within('i', 'l')} (< i n) (= (nth (take l n) i) (nth l i)))`,
  ),
  law(
    '(nth (drop l n) i)',
    `(=> (>= n 0) (>= i 0) (< (+ i n) (len l)) (= (nth (drop l n) i) (nth l (+ i n))))`,
  ),
  law(
    '(take l i) & (take l j)',
    `(=> ${within('i', 'l')} (= j (+ i 1)) (= (take l j) (append (take l i) (only (nth l i)))))`,
  ),
  law(
    '(drop l i) & (drop l j)',
    `(=> ${within('i', 'l')} (= j (+ i 1)) (= (drop l i) (cons (nth l i) (drop l j))))`,
  ),
  law('(append (take l n) (drop l n))', '(= (append (take l n) (drop l n)) l)'),
  law('(member x (take l n))', '(=> (member x (take l n)) (member x l))'),
  law('(member x (drop l n))', '(=> (member x (drop l n)) (member x l))'),
  law(
    '(member x l) & (take l n) & (drop l n)',
    '(=> (member x l) (or (member x (take l n)) (member x (drop l n))))',
  ),
  law(
    '(count x (take l n)) & (drop l n)',
    '(= (count x l) (+ (count x (take l n)) (count x (drop l n))))',
  ),
  law(
    '(count x (drop l n))',
    '(=> (= n 1) (> (len l) 0) (= (count x l) (+ (count x (drop l n)) (ite (= x (nth l 0)) 1 0))))',
  ),
  law('(sum (take l n)) & (drop l n)', '(= (sum l) (+ (sum (take l n)) (sum (drop l n))))'),

  law('(reverse l)', '(= (len (reverse l)) (len l))'),
  law(
    '(nth (reverse l) i)',
    `(=> ${within('i', 'l')} (= (nth (reverse l) i) (nth l (- (len l) i 1))))`,
  ),
  law(
    '(member x (reverse l)) | (reverse l) & (member x l)',
    '(= (member x (reverse l)) (member x l))',
  ),
  law('(count x (reverse l))', '(= (count x (reverse l)) (count x l))'),
  law('(reverse (append a b))', '(= (reverse (append a b)) (append (reverse b) (reverse a)))'),

  law('(replace-at l i x)', '(= (len (replace-at l i x)) (len l))'),
  law('(replace-at l i x)', `(=> (not ${within('i', 'l')}) (= (replace-at l i x) l))`),
  law(
    '(nth (replace-at l i x) j) | (replace-at l i x) & (nth l j)',
    `(=> ${within('j', 'l')} (= (nth (replace-at l i x) j) (ite (= i j) x (nth l j))))`,
  ),
  law(
    '(count y (replace-at l i x))',
    `(=> ${within('i', 'l')} (= (count y (replace-at l i x))
      (+ (count y l) (ite (= x y) 1 0) (ite (= (nth l i) y) -1 0))))`,
  ),
  law(
    '(put l i x)',
    `(=> (<= 0 i (len l)) (= (put l i x) (ite (= i (len l)) (snoc l x) (replace-at l i x))))`,
  ),
  law('(replicate n x)', '(=> (>= n 0) (= (len (replicate n x)) n))'),
  law('(nth (replicate n x) i)', '(=> (<= 0 i) (< i n) (= (nth (replicate n x) i) x))'),
  law(
    '(member y (replicate n x))',
    '(=> (>= n 0) (= (member y (replicate n x)) (and (> n 0) (= x y))))',
  ),

  ...rangeLaws('from-to', (end) => `(+ ${end} 1)`),
  ...rangeLaws('counting-up', (end) => end),

  law('(sorted (cons x l))', '(= (sorted (cons x l)) (and (sorted l) (forall-in (e l) (<= x e))))'),
  law('(sorted (append a b))', '(=> (sorted (append a b)) (and (sorted a) (sorted b)))'),
  law(
    '(sorted (append a b))',
    '(=> (sorted (append a b)) (forall-in (p a) (forall-in (q b) (<= p q))))',
  ),
  law(
    '(sorted (append a b))',
    `(=> (sorted a) (sorted b) (or (is-empty b) (forall-in (e a) (<= e (head b))))
      (sorted (append a b)))`,
  ),
  law(
    '(count y (insert-ascending l x))',
    '(= (count y (insert-ascending l x)) (count y (cons x l)))',
  ),
  law('(count x (ascending l))', '(= (count x (ascending l)) (count x l))'),
  law('(insert-ascending l x)', '(= (len (insert-ascending l x)) (+ (len l) 1))'),
  law('(ascending l)', '(= (len (ascending l)) (len l))'),
  law(
    '(insert-ascending l x)',
    `(=> (sorted l) (and (sorted (insert-ascending l x))
      (= (head (insert-ascending l x)) (ite (is-empty l) x (min x (head l))))))`,
  ),
  law('(ascending l)', '(sorted (ascending l))'),
  law(
    '(least l)',
    '(or (is-empty l) (and (member (least l) l) (forall-in (e l) (<= (least l) e))))',
  ),
  law(
    '(greatest l)',
    '(or (is-empty l) (and (member (greatest l) l) (forall-in (e l) (>= (greatest l) e))))',
  ),
  law(
    '(index-of l x)',
    `(let ((r (index-of l x))) (and (or (= r -1) (= (nth l r) x))
      (forall-in (e i l) (=> (= e x) (<= 0 r i)))))`,
  ),
  law(
    '(last-index-of l x)',
    `(let ((r (last-index-of l x))) (and (or (= r -1) (= (nth l r) x))
      (forall-in (e i l) (=> (= e x) (<= i r)))))`,
  ),
  law(
    '(member y (without l x)) | (without l x) & (member y l)',
    '(= (member y (without l x)) (and (member y l) (distinct x y)))',
  ),
  law(
    '(without (append a b) x)',
    '(= (without (append a b) x) (append (without a x) (without b x)))',
  ),
  law(
    '(member x (first-occurrences l)) | (first-occurrences l) & (member x l)',
    '(= (member x (first-occurrences l)) (member x l))',
  ),
  law(
    '(first-occurrences (append l (only x)))',
    `(let ((before (first-occurrences l)))
      (= (first-occurrences (snoc l x)) (ite (member x before) before (snoc before x))))`,
  ),

  law('(subsequence a b)', '(=> (or (= a b) (is-empty a)) (subsequence a b))'),
  law(
    '(subsequence (cons x a) b) | (subsequence a (cons x b))',
    `(and (=> (subsequence (cons x a) b) (subsequence a b)) (=> (subsequence a b) (subsequence a (cons x b))))`,
  ),
  law('(subsequence a (append b c))', '(=> (subsequence a b) (subsequence a (append b c)))'),
  law('(subsequence a (append b c))', '(=> (subsequence a c) (subsequence a (append b c)))'),
  law(
    '(subsequence (append a l) (append b c))',
    '(=> (subsequence a b) (subsequence l c) (subsequence (append a l) (append b c)))',
  ),
  law(
    '(subsequence l (append b c)) & (take l n)',
    '(=> (subsequence (take l n) b) (subsequence (drop l n) c) (subsequence l (append b c)))',
  ),
];
