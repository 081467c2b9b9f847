import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Answer } from './answers.js';
import type { Mutation } from './mutation.js';
import type { Validation } from './validation.js';

export interface Order {
  readonly answer: Answer;
  readonly hasMutants: boolean;
  /** How many, for a class. */
  readonly mutantsEach: number;
  readonly hasValidation: boolean;
  readonly hasTests: boolean;
}

export interface Checks {
  readonly mutation?: Mutation;
  readonly validation?: Validation;
  /** By the calls of the project's tests. */
  readonly tests?: Validation;
  /** Why there are none. */
  readonly error?: string;
}

const MAIN = fileURLToPath(new URL('checker-main.js', import.meta.url));
const SECONDS = 60;
const SECONDS_A_MUTANT = 30;
const HEAP_MB = 1024;

/** A child process that checks one answer at a time, and is replaced if it hangs or dies. */
export class Checker {
  private child?: ChildProcess;

  check(order: Order): Promise<Checks> {
    this.child ??= fork(MAIN, { execArgv: [`--max-old-space-size=${HEAP_MB}`], stdio: 'ignore' });
    const { child } = this;
    return new Promise((resolve) => {
      const end = (checks: Checks): void => {
        clearTimeout(timer);
        child.removeAllListeners();
        resolve(checks);
      };
      const fail = (error: string): void => {
        end({ error });
        this.close();
      };
      const seconds = SECONDS + (order.answer.isClass ? order.mutantsEach * SECONDS_A_MUTANT : 0);
      const timer = setTimeout(() => fail(`the checks took over ${seconds} s`), seconds * 1000);
      child.on('message', end);
      child.on('error', ({ message }) => fail(message));
      child.on('exit', (code, signal) => fail(`the checks ended with ${signal ?? code}`));
      child.send(order);
    });
  }

  close(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }
}
