import { Checker } from './checker.js';
import { type OpenJob, serve } from './serve.js';
import { warmUp } from './warm-up-job.js';
import type { HeadStart } from './z3/head-start.js';
import { Z3 } from './z3.js';

/** Answers one job after another, until standard input ends. */
export function runChecker(headStart: HeadStart): Promise<void> {
  const z3 = new Z3(() => headStart.code());
  const open: OpenJob = (problem, settings) => {
    z3.reset();
    return new Checker(problem, settings, z3);
  };
  const keepingCode: OpenJob = (problem, settings) => {
    const checker = open(problem, settings);
    return {
      answer(question) {
        const answer = checker.answer(question);
        // The process may be ended as soon as it has answered.
        z3.keepCode();
        return answer;
      },
    };
  };
  return serve(keepingCode, () => {
    // The warm-up job compiles the same code, while the reader needs the other core.
    z3.run('');
    headStart.stop();
    warmUp(open);
  });
}
