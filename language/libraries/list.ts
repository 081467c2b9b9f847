export const LIST = `
(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))
(define-sort IntList () (List Int))

(define-fun is-empty (par (T) (((l (List T))) Bool ((_ is nil) l))))
(declare-notation is-empty "{l} = []")

(define-fun-rec len (par (T) (((l (List T))) Int
  (match l ((nil 0) ((cons h t) (+ 1 (len t))))))))

(define-fun member (par (T) (((x T) (l (List T))) Bool (exists-in (y l) (= y x)))))
(declare-notation member "{x} ∈ {l}")

(define-fun-rec count (par (T) (((x T) (l (List T))) Int
  (match l ((nil 0) ((cons h t) (+ (ite (= h x) 1 0) (count x t))))))))

; Undefined outside the list.
(define-fun-rec nth (par (T) (((l (List T)) (i Int)) T
  (ite (= i 0) (head l) (nth (tail l) (- i 1))))))
(declare-notation nth "{l}[{i}]")

(define-fun-rec append (par (T) (((a (List T)) (b (List T))) (List T)
  (match a ((nil b) ((cons h t) (cons h (append t b))))))))

(define-fun-rec snoc (par (T) (((l (List T)) (x T)) (List T)
  (match l ((nil (cons x nil)) ((cons h t) (cons h (snoc t x))))))))

(define-fun-rec reverse (par (T) (((l (List T))) (List T)
  (match l ((nil nil) ((cons h t) (snoc (reverse t) h)))))))

(define-fun-rec sum ((l IntList)) Int
  (match l ((nil 0) ((cons h t) (+ h (sum t))))))

(define-fun-rec sorted ((l IntList)) Bool
  (match l ((nil true)
            ((cons h t) (and (or (is-empty t) (<= h (head t))) (sorted t))))))
`;
