// The thread of `HeadStart`.
import { workerData } from 'node:worker_threads';
import type { Compiled } from '../../compiled/wasm.js';
import { Z3 } from '../z3.js';
import { LINEAR } from './commands.js';
import { type Handover, Reading } from './head-start.js';
import { readZ3 } from './instance.js';

const CIRCUIT = `(declare-const a Int) (declare-const b Int) (declare-const c Int) (declare-const p Bool)
  (assert (let ((m (ite (<= a b) b a)))
    (and (or p (= c (+ m 1))) (or (not p) (<= (+ (* 2 c) a) b)) (not (= a c)) (<= 0 c))))`;
const DENIAL = '(assert (and (<= a c) (<= c b) (not (<= c (+ a b 1))) (<= 0 a)))';
const INDUCTION_STEP = `(declare-datatypes ((L 0)) (((nil) (cons (hd Int) (tl L)))))
  (declare-fun len (L) Int) (declare-fun app (L L) L) (declare-const x Int) (declare-const s L) (declare-const t L)
  (assert (forall ((l L)) (! (= (len l) (ite ((_ is nil) l) 0 (+ 1 (len (tl l))))) :pattern ((len l)))))
  (assert (forall ((l L) (m L))
    (! (= (app l m) (ite ((_ is nil) l) m (cons (hd l) (app (tl l) m)))) :pattern ((app l m)))))
  (assert (forall ((m L)) (! (= (len (app s m)) (+ (len s) (len m))) :pattern ((app s m)))))
  (assert (not (= (len (app (cons x s) t)) (+ (len (cons x s)) (len t)))))`;
const BY_TRIGGERS = '(check-sat-using (using-params smt :auto_config false :mbqi false))';

function handOver({ reading, port }: Handover): Compiled | undefined {
  if (Atomics.compareExchange(reading, 0, Reading.open, Reading.taken) !== Reading.open)
    return undefined;
  try {
    const code = readZ3();
    port.postMessage(code);
    return code;
  } finally {
    Atomics.store(reading, 0, Reading.done);
    Atomics.notify(reading, 0);
  }
}

const code = handOver(workerData);
if (code) {
  const z3 = new Z3(() => code);
  z3.check(CIRCUIT, { command: LINEAR, whenSat: '(get-value (a p))' });
  z3.check(CIRCUIT + DENIAL, { command: LINEAR });
  z3.check(INDUCTION_STEP, { command: BY_TRIGGERS, effort: 25_000 });
}
