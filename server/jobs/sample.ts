/** A problem that takes no time, on one line and with no quotes, so that it fits in a command. */
export const SAMPLE_PROBLEM = [
  '(declare-var x Int) (declare-var o Int) (query (= o (abs x)))',
  '(grammar ((B Bool) (A Bool) (I Int))',
  '((B Bool (A (or A A))) (A Bool ((= I I) (<= I I))) (I Int (0 x (- x) o))))',
].join(' ');
