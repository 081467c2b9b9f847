export const SEQUENCE = `
(import list)

; The first n elements, and the rest. Both accept any n.
(define-fun-rec take (par (T) (((l (List T)) (n Int)) (List T)
  (match l ((nil l) ((cons h t) (ite (<= n 0) (as nil (List T)) (cons h (take t (- n 1))))))))))
(declare-notation take "{l}[..{n}]")

(define-fun-rec drop (par (T) (((l (List T)) (n Int)) (List T)
  (match l ((nil l) ((cons h t) (ite (<= n 0) l (drop t (- n 1)))))))))
(declare-notation drop "{l}[{n}..]")

(define-fun only (par (T) (((x T)) (List T) (cons x (as nil (List T))))))
(declare-notation only "[{x}]")

(define-fun joined (par (T) (((a (List T)) (b (List T))) (List T) (append a b))))
(declare-notation joined "{a} ++ {b}")

(define-fun-rec unique (par (T) (((l (List T))) Bool
  (match l ((nil true) ((cons h t) (and (not (member h t)) (unique t))))))))

(define-fun subset (par (T) (((a (List T)) (b (List T))) Bool (forall-in (x a) (member x b)))))
(declare-notation subset "{a} ⊆ {b}")

(define-fun permutation (par (T) (((a (List T)) (b (List T))) Bool
  (and (= (len a) (len b)) (forall-in (x a) (= (count x a) (count x b)))))))
(declare-notation permutation "{a} is a permutation of {b}")

(define-fun-rec subsequence (par (T) (((a (List T)) (b (List T))) Bool
  (match a ((nil true)
            ((cons x rest) (match b ((nil false)
                                     ((cons y more) (ite (= x y) (subsequence rest more)
                                                                 (subsequence a more)))))))))))
(declare-notation subsequence "{a} is a subsequence of {b}")

; For a file that has given List and nil meanings of its own.
(define-sort Integers () (List Int))
(define-fun no-integers () Integers (as nil Integers))
`;
