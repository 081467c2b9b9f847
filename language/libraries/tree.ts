export const TREE = `
(declare-datatype Tree (par (T) ((leaf) (node (left (Tree T)) (value T) (right (Tree T))))))
(define-sort IntTree () (Tree Int))

(define-fun is-empty (par (T) (((t (Tree T))) Bool ((_ is leaf) t))))
(declare-notation is-empty "{t} = leaf")

(define-fun-rec size (par (T) (((t (Tree T))) Int
  (match t ((leaf 0) ((node l v r) (+ 1 (size l) (size r))))))))

(define-fun-rec height (par (T) (((t (Tree T))) Int
  (match t ((leaf 0)
            ((node l v r) (let ((a (height l)) (b (height r))) (+ 1 (ite (< a b) b a)))))))))

(define-fun member (par (T) (((x T) (t (Tree T))) Bool (exists-in (y t) (= y x)))))
(declare-notation member "{x} ∈ {t}")

(define-fun-rec is-bst ((t IntTree)) Bool
  (match t ((leaf true)
            ((node l v r) (and (forall-in (x l) (< x v)) (forall-in (x r) (< v x))
                               (is-bst l) (is-bst r))))))
`;
