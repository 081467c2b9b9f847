const rounded = (name: string): string => `
(define-fun upper-${name} ((n Int)) Int (+ (lower-${name} n) (ite (has-whole-${name} n) 0 1)))
(define-fun exact-${name} ((n Int)) Int (ite (has-whole-${name} n) (lower-${name} n) no-integer))`;

export const CONTRACT = `
(import javascript)

(define-fun no-integer () Int (head no-integers))

(define-fun exact-div ((a Int) (b Int)) Int (ite (= (mod a b) 0) (div a b) no-integer))
(declare-notation exact-div "{a}/{b}")
(define-fun divides-evenly ((a Int) (b Int)) Bool (= (ite (= a 0) b (mod b a)) 0))
(declare-notation divides-evenly "{a} divides {b}")
(define-fun safe-integer ((a Int)) Int (ite (< (abs a) 9007199254740992) a no-integer))
(declare-notation safe-integer "{a}")

(define-fun-rec to-the ((a Int) (n Int)) Int
  (ite (< n 0) no-integer (ite (= n 0) 1 (* a (to-the a (- n 1))))))
(declare-notation to-the "{a} ** {n}")

(define-fun-rec greatest-divisor ((a Int) (b Int)) Int
  (ite (= b 0) (abs a) (greatest-divisor b (remainder a b))))
(declare-notation greatest-divisor "gcd({a}, {b})")

(define-fun least-multiple ((a Int) (b Int)) Int (div (abs (* a b)) (max 1 (greatest-divisor a b))))
(declare-notation least-multiple "lcm({a}, {b})")

(define-fun-rec ways-to-choose ((n Int) (k Int)) Int
  (ite (or (< k 0) (> k n)) no-integer (ite (= k 0) 1 (div (* n (ways-to-choose (- n 1) (- k 1))) k))))
(declare-notation ways-to-choose "choose({n}, {k})")

(define-fun lower-div ((a Int) (b Int)) Int (floor-div a b))
(define-fun upper-div ((a Int) (b Int)) Int (- (floor-div (- a) b)))
(define-fun has-whole-div ((a Int) (b Int)) Bool (and (distinct b 0) (= (mod a b) 0)))
(define-fun lower-sqrt ((n Int)) Int (ite (< n 0) no-integer (floor-sqrt (square-above n))))
(define-fun has-whole-sqrt ((n Int)) Bool
  (and (>= n 0) (let ((root (lower-sqrt n))) (>= (* root root) (square-below n)))))
(define-fun lower-log2 ((n Int)) Int (ite (< 0 n ${2 ** 44}) (floor-log n 2) no-integer))
(define-fun has-whole-log2 ((n Int)) Bool (and (> n 0) (= (to-the 2 (lower-log2 n)) n)))
${['sqrt', 'log2'].map(rounded).join('')}

(define-fun-rec ones-in ((n Int)) Int (ite (<= n 0) 0 (+ (mod n 2) (ones-in (div n 2)))))

(define-fun-rec has-divisor-from ((n Int) (d Int)) Bool
  (and (<= (* d d) n) (or (= (mod n d) 0) (has-divisor-from n (+ d 1)))))
(define-fun is-prime ((n Int)) Bool (and (> n 1) (not (has-divisor-from n 2))))

(define-fun-rec is-power ((n Int) (b Int)) Bool
  (ite (< b 2) (= no-integer 0) (or (= n 1) (and (> n 1) (= (mod n b) 0) (is-power (div n b) b)))))
(declare-notation is-power "{n} is a power of {b}")

(define-fun-rec digits-of ((n Int)) Integers
  (ite (< n 10) (only n) (snoc (digits-of (div n 10)) (mod n 10))))

; Both ends are included.
(define-fun-rec from-to ((a Int) (b Int)) Integers
  (ite (> a b) no-integers (cons a (from-to (+ a 1) b))))
(declare-notation from-to "[{a}..{b}]")

(define-fun divisors-of ((n Int)) Integers
  (ite (< n 1) (tail no-integers) (filter-in (d (from-to 1 n)) (= (mod n d) 0))))
(define-fun-rec factors-from ((n Int) (d Int)) Integers
  (ite (< n 2) (ite (= n 1) no-integers (tail no-integers)) (ite (> (* d d) n) (only n)
    (ite (= (mod n d) 0) (cons d (factors-from (div n d) d)) (factors-from n (+ d 1))))))
(define-fun-rec common-divisor ((l Integers)) Int
  (match l ((nil 0) ((cons h t) (greatest-divisor h (common-divisor t))))))
(define-fun-rec common-multiple ((l Integers)) Int
  (match l ((nil 1) ((cons h t) (least-multiple h (common-multiple t))))))
(define-fun-rec differences-of ((l Integers)) Integers
  (ite (or (is-empty l) (is-empty (tail l))) no-integers
    (cons (- (head (tail l)) (head l)) (differences-of (tail l)))))
(define-fun all-equal (par (T) (((l (List T))) Bool (forall-in (e l) (= e (head l))))))
(define-fun-rec product-of ((l Integers)) Int
  (match l ((nil 1) ((cons h t) (* h (product-of t))))))

(define-fun-rec is-descending ((l Integers)) Bool
  (match l ((nil true) ((cons h t) (and (or (is-empty t) (>= h (head t))) (is-descending t))))))

(define-fun-rec last-of (par (T) (((l (List T))) T
  (ite (is-empty (tail l)) (head l) (last-of (tail l))))))

(define-fun-rec flattened (par (T) (((l (List (List T)))) (List T)
  (match l ((nil (as nil (List T))) ((cons h t) (append h (flattened t))))))))

(define-fun-rec repeated ((l Integers) (n Int)) Integers
  (ite (< n 0) (tail no-integers) (ite (= n 0) no-integers (append l (repeated l (- n 1))))))

(define-fun is-ascii ((l Integers)) Bool (forall-in (c l) (< c 128)))

(define-fun if-ascii ((l Integers)) Integers (ite (is-ascii l) l (tail no-integers)))
(declare-notation if-ascii "{l}")

(define-fun numeral-in ((n Int) (base Int)) Integers (ite (<= 2 base 36) (in-base n base) (tail no-integers)))
(declare-notation numeral-in "{n}.toString({base})")
(define-fun number-of ((s Integers)) Int (ite (is-numeral s) (numeral-value s 0) no-integer))
(declare-notation number-of "Number({s})")

(define-fun split-at ((s Integers) (between Integers)) (List Integers)
  (ite (is-empty between) (code-units s) (split-by s between)))
(declare-notation split-at "{s}.split({between})")

; A dollar sign in the replacement has a meaning of its own.
(define-fun replaced-everywhere ((s Integers) (old Integers) (new Integers)) Integers
  (ite (or (is-empty old) (member 36 new)) (tail no-integers) (joined-by (split-by s old) new)))
(declare-notation replaced-everywhere "{s}.replaceAll({old}, {new})")

; What pads the list to n elements.
(define-fun padding ((l Integers) (n Int) (fill Integers)) Integers
  (take (repeated fill (max 0 (- n (len l)))) (- n (len l))))

(define-fun starts-with (par (T) (((l (List T)) (part (List T))) Bool (= (take l (len part)) part))))
(define-fun ends-with (par (T) (((l (List T)) (part (List T))) Bool
  (= (drop l (- (len l) (len part))) part))))

; Where the part first starts, or -1.
(define-fun-rec place-of (par (T) (((l (List T)) (part (List T))) Int
  (ite (starts-with l part) 0
    (match l ((nil -1) ((cons h t) (let ((i (place-of t part))) (ite (< i 0) -1 (+ i 1))))))))))

(define-fun or-length (par (T) (((l (List T)) (i Int)) Int (ite (< i 0) (len l) i))))

(define-fun median-of ((l Integers)) Int
  (let ((s (ascending l))) (exact-div (+ (nth s (div (- (len l) 1) 2)) (nth s (div (len l) 2))) 2)))
(declare-notation median-of "median({l})")

(define-fun place-of-min ((keys Integers)) Int (index-of keys (least keys)))
(define-fun place-of-max ((keys Integers)) Int (index-of keys (greatest keys)))

; The elements whose keys, at the same places, are the first of their value.
(define-fun first-of-each (par (T K) (((l (List T)) (keys (List K))) (List T)
  (filter-in (e i l) (= (index-of keys (nth keys i)) i)))))
`;
