/** A set that probes downwards, and is rebuilt with one more slot for each new key. */
export const setWith = ({
  size = 3,
  property = 'true',
  home = '(mod k (len t))',
  query = '(= out (has (add s x) y))',
  rules = '(set 0 (replicate 2 free)) (add Built Int)',
}) => `
  (import javascript)
  (declare-datatype Cell ((free) (held (key Int))))
  (declare-datatype Set ((set (fill Int) (cells (List Cell)))))
  (define-fun-rec probe ((t (List Cell)) (i Int) (k Int)) Int
    (ite (or (= (nth t i) free) (= (nth t i) (held k))) i (probe t (mod (- i 1) (len t)) k)))
  (define-fun has ((s Set) (k Int)) Bool
    (distinct free (nth (cells s) (probe (cells s) (mod k (len (cells s))) k))))
  (define-fun store ((t (List Cell)) (k Int)) (List Cell) (replace-at t (probe t ${home} k) (held k)))
  (define-fun-rec moved ((from (List Cell)) (to (List Cell))) (List Cell)
    (match from ((nil to) ((cons c rest) (moved rest (ite (= c free) to (store to (key c))))))))
  (define-fun add ((s Set) (k Int)) Set
    (ite (has s k) s (set (+ (fill s) 1) (store (moved (cells s) (replicate (+ (fill s) 3) free)) k))))
  (declare-generator Built Set (${rules}))
  (declare-var s Built) (declare-var x Int) (declare-var y Int) (declare-var out Bool)
  (query ${query}) (set-option :max-size ${size})
  (grammar ((B Bool)) ((B Bool (${property}))))`;

export const LAW = '(= out (or (= x y) (has s y)))';
