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
`;
