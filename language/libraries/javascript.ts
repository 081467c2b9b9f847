/** What every plain object seems to have, as lists of code units. */
const INHERITED = Object.getOwnPropertyNames(Object.prototype).map(spelled);

function spelled(text: string): string {
  return [...text].reduceRight((rest, unit) => `(cons ${unit.charCodeAt(0)} ${rest})`, 'nil');
}

/** A case for each `k` from 0 to 31, so that the term stays linear. */
function byPower(term: (power: number) => string): string {
  const counts = Array.from({ length: 31 }, (_, k) => k);
  return counts.reduceRight((rest, k) => `(ite (= k ${k}) ${term(2 ** k)} ${rest})`, term(2 ** 31));
}

// New names have a hyphen, so that they take none from a user's functions.
export const JAVASCRIPT = `
(import sequence)

(define-fun thrown (par (T) (() T (head (as nil (List T))))))

; A match on (evaluated x) needs x, where a let would not.
(declare-datatype Evaluated (par (T) ((evaluated (evaluated-value T)))))

(define-fun remainder ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))
(declare-notation remainder "{a} % {b}")
(define-fun trunc-div ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(declare-notation trunc-div "trunc({a}/{b})")
(define-fun floor-div ((a Int) (b Int)) Int (ite (> b 0) (div a b) (div (- a) (- b))))
(declare-notation floor-div "floor({a}/{b})")
(define-fun int32 ((a Int)) Int (- (mod (+ a 2147483648) 4294967296) 2147483648))
(define-fun min ((a Int) (b Int)) Int (ite (<= a b) a b))
(define-fun max ((a Int) (b Int)) Int (ite (<= a b) b a))
(define-fun sign ((a Int)) Int (ite (< a 0) -1 (ite (> a 0) 1 0)))

(define-fun length (par (T) (((l (List T))) Int (len l))))
(declare-notation length "{l}.length")

(define-fun-rec has-index (par (T) (((l (List T)) (i Int)) Bool
  (match l ((nil false) ((cons h t) (or (= i 0) (has-index t (- i 1)))))))))

; A position that counts from the end if it is negative.
(define-fun position (par (T) (((l (List T)) (i Int)) Int (ite (< i 0) (max 0 (+ (length l) i)) i))))

(define-fun-rec index-of (par (T) (((l (List T)) (x T)) Int
  (match l ((nil -1)
            ((cons h t) (ite (= h x) 0 (let ((i (index-of t x))) (ite (< i 0) -1 (+ i 1))))))))))

(define-fun-rec last-index-of (par (T) (((l (List T)) (x T)) Int
  (match l ((nil -1)
            ((cons h t) (let ((i (last-index-of t x))) (ite (>= i 0) (+ i 1) (ite (= h x) 0 -1)))))))))

; l[i] = x, which appends if i is the length.
(define-fun-rec put (par (T) (((l (List T)) (i Int) (x T)) (List T)
  (match l ((nil (ite (= i 0) (only x) (as thrown (List T))))
            ((cons h t) (ite (= i 0) (cons x t) (cons h (put t (- i 1) x)))))))))

; The same where l[i] is known to exist, so that the length visibly stays.
(define-fun-rec replace-at (par (T) (((l (List T)) (i Int) (x T)) (List T)
  (match l ((nil l) ((cons h t) (cons (ite (= i 0) x h) (replace-at t (- i 1) x))))))))

(define-fun-rec replicate (par (T) (((n Int) (x T)) (List T)
  (ite (< n 0) (as thrown (List T)) (ite (= n 0) (as nil (List T)) (cons x (replicate (- n 1) x)))))))

(define-fun-rec without (par (T) (((l (List T)) (x T)) (List T)
  (match l ((nil l) ((cons h t) (ite (= h x) (without t x) (cons h (without t x)))))))))

(define-fun-rec first-occurrences (par (T) (((l (List T))) (List T)
  (match l ((nil l) ((cons h t) (cons h (without (first-occurrences t) h))))))))

(define-fun-rec insert-ascending ((l IntList) (x Int)) IntList
  (match l ((nil (only x)) ((cons h t) (cons (min h x) (insert-ascending t (max h x)))))))

(define-fun-rec ascending ((l IntList)) IntList
  (match l ((nil l) ((cons h t) (insert-ascending (ascending t) h)))))

(define-fun-rec least ((l IntList)) Int
  (ite (is-empty (tail l)) (head l) (min (head l) (least (tail l)))))

(define-fun-rec greatest ((l IntList)) Int
  (ite (is-empty (tail l)) (head l) (max (head l) (greatest (tail l)))))

; l[i] = x for any i that is not negative, with holes up to there.
(define-fun-rec after-holes (par (T) (((n Int) (hole T) (x T)) (List T)
  (ite (<= n 0) (only x) (cons hole (after-holes (- n 1) hole x))))))
(define-fun-rec put-far (par (T) (((l (List T)) (i Int) (x T) (hole T)) (List T)
  (match l ((nil (after-holes i hole x))
            ((cons h t) (ite (= i 0) (cons x t) (cons h (put-far t (- i 1) x hole)))))))))

(define-fun-rec counting-up ((from Int) (to Int)) IntList
  (ite (< from to) (cons from (counting-up (+ from 1) to)) nil))

(define-fun-rec to-the-power ((a Int) (n Int)) Int (ite (<= n 0) 1 (* a (to-the-power a (- n 1)))))
(declare-notation to-the-power "{a} ** {n}")

(define-fun-rec floor-sqrt ((n Int)) Int
  (ite (< n 1) 0
    (let ((low (* 2 (floor-sqrt (div n 4))))) (ite (<= (* (+ low 1) (+ low 1)) n) (+ low 1) low))))
(declare-notation floor-sqrt "floor(sqrt({n}))")

; From 2^52 on, floating point gives a neighbour of a square the same root as that square.
(define-fun square-above ((n Int)) Int (ite (< n ${2 ** 52}) n (+ n 1)))
(define-fun square-below ((n Int)) Int (ite (< n ${2 ** 52}) n (- n 1)))

(define-fun-rec floor-log ((n Int) (base Int)) Int
  (ite (or (< n base) (< base 2)) 0 (+ 1 (floor-log (div n base) base))))

; Solvers take very long over conversions between integers and bit-vectors.
(define-fun-rec common-bits ((a Int) (b Int)) Int
  (ite (or (= a 0) (= b -1)) a
    (ite (or (= b 0) (= a -1)) b
      (+ (* 2 (common-bits (div a 2) (div b 2))) (ite (= (mod a 2) 0) 0 (mod b 2))))))
(define-fun bit-and ((a Int) (b Int)) Int (common-bits (int32 a) (int32 b)))
(define-fun bit-or ((a Int) (b Int)) Int (- (+ (int32 a) (int32 b)) (bit-and a b)))
(define-fun bit-xor ((a Int) (b Int)) Int (- (+ (int32 a) (int32 b)) (* 2 (bit-and a b))))
(define-fun shift-left ((a Int) (n Int)) Int
  (let ((k (mod n 32))) (int32 ${byPower((power) => `(* ${power} a)`)})))
(define-fun shift-right ((a Int) (n Int)) Int
  (let ((k (mod n 32))) ${byPower((power) => `(div a ${power})`)}))

; A string is the list of its code units.
(define-fun-rec begins-with ((s IntList) (part IntList)) Bool
  (match part ((nil true)
               ((cons h t) (match s ((nil false) ((cons x rest) (and (= x h) (begins-with rest t)))))))))

(define-fun-rec index-of-part ((s IntList) (part IntList)) Int
  (ite (begins-with s part) 0
    (match s ((nil -1) ((cons h t) (let ((i (index-of-part t part))) (ite (< i 0) -1 (+ i 1))))))))

(define-fun-rec sorts-before ((a IntList) (b IntList)) Bool
  (match b ((nil false)
            ((cons y more) (match a ((nil true)
                                     ((cons x rest) (ite (= x y) (sorts-before rest more) (< x y)))))))))

(define-fun-rec code-units ((s IntList)) (List IntList)
  (match s ((nil nil) ((cons h t) (cons (only h) (code-units t))))))

(define-fun-rec code-points ((s IntList)) (List IntList)
  (match s ((nil nil)
            ((cons h t) (ite (and (<= 55296 h 56319) (not (is-empty t)) (<= 56320 (head t) 57343))
                             (cons (cons h (only (head t))) (code-points (tail t)))
                             (cons (only h) (code-points t)))))))

(define-fun-rec joined-by ((parts (List IntList)) (between IntList)) IntList
  (match parts ((nil nil)
                ((cons h t) (ite (is-empty t) h (append h (append between (joined-by t between))))))))

; The first units that are skipped are the rest of a separator. That is not empty.
(define-fun-rec split-after ((s IntList) (between IntList) (skipped Int)) (List IntList)
  (match s ((nil (only s))
            ((cons h t)
              (let ((is-cut (and (= skipped 0) (begins-with s between))))
                (let ((parts (split-after t between (ite is-cut (- (length between) 1) (max 0 (- skipped 1))))))
                  (ite is-cut (cons (as nil IntList) parts)
                    (ite (> skipped 0) parts (cons (cons h (head parts)) (tail parts))))))))))
(define-fun split-by ((s IntList) (between IntList)) (List IntList) (split-after s between 0))

; The parts, with one of the others after each while those last.
(define-fun-rec in-turns ((parts (List IntList)) (others (List IntList))) IntList
  (match parts ((nil nil)
                ((cons h t) (append h (match others ((nil (as nil IntList))
                                                     ((cons x rest) (append x (in-turns t rest))))))))))

(define-fun-rec repeated-text ((s IntList) (n Int)) IntList
  (ite (<= n 0) nil (append s (repeated-text s (- n 1)))))

; The first n units of rest and then of s, again and again.
(define-fun-rec cycled-to ((rest IntList) (s IntList) (n Int)) IntList
  (let ((next (ite (is-empty rest) s rest)))
    (ite (or (<= n 0) (is-empty next)) nil (cons (head next) (cycled-to (tail next) s (- n 1))))))

(define-fun is-space ((c Int)) Bool
  (or (<= 9 c 13) (= c 32) (= c 160) (= c 5760) (<= 8192 c 8202) (<= 8232 c 8233) (= c 8239)
      (= c 8287) (= c 12288) (= c 65279)))
(define-fun-rec trimmed-start ((s IntList)) IntList
  (match s ((nil s) ((cons h t) (ite (is-space h) (trimmed-start t) s)))))
(define-fun-rec trimmed-end ((s IntList)) IntList
  (match s ((nil s)
            ((cons h t) (let ((rest (trimmed-end t))) (ite (and (is-empty rest) (is-space h)) rest (cons h rest)))))))

; These are right for ASCII only.
(define-fun upper-unit ((c Int)) Int (ite (<= 97 c 122) (- c 32) c))
(define-fun lower-unit ((c Int)) Int (ite (<= 65 c 90) (+ c 32) c))
(define-fun-rec upper-case ((s IntList)) IntList
  (match s ((nil s) ((cons h t) (cons (upper-unit h) (upper-case t))))))
(define-fun-rec lower-case ((s IntList)) IntList
  (match s ((nil s) ((cons h t) (cons (lower-unit h) (lower-case t))))))

(define-fun digit-unit ((d Int)) Int (ite (< d 10) (+ d 48) (+ d 87)))
(define-fun-rec digit-units ((n Int) (base Int)) IntList
  (ite (or (< n base) (< base 2)) (only (digit-unit n))
    (snoc (digit-units (div n base) base) (digit-unit (mod n base)))))
(define-fun in-base ((n Int) (base Int)) IntList
  (let ((digits (digit-units (abs n) base))) (ite (< n 0) (cons 45 digits) digits)))

; Up to fifteen digits are a safe integer.
(define-fun is-numeral ((s IntList)) Bool (and (<= 1 (length s) 15) (forall-in (c s) (<= 48 c 57))))
(define-fun-rec numeral-value ((s IntList) (so-far Int)) Int
  (match s ((nil so-far) ((cons h t) (numeral-value t (+ (* 10 so-far) (- h 48)))))))

; The keys of a plain object.
(define-fun is-proto ((key IntList)) Bool (= key ${spelled('__proto__')}))
(define-fun is-inherited ((key IntList)) Bool (or ${INHERITED.map((name) => `(= key ${name})`).join(' ')}))
(define-fun index-goes-before ((a Int) (b Int)) Bool (and (<= 0 a 4294967294) (or (< b 0) (< a b))))
(define-fun as-index ((key IntList)) Int
  (ite (and (is-numeral key) (or (distinct (head key) 48) (is-empty (tail key)))) (numeral-value key 0) -1))
(define-fun key-goes-before ((a IntList) (b IntList)) Bool (index-goes-before (as-index a) (as-index b)))
`;
