// A child takes longer to start than most jobs take, so all the test files of a worker share these.
// They keep nothing from job to job, as in the service, and they die with the worker.
import { CodeProcess } from '../../code/reader/process.js';
import { CheckerProcess } from '../../solvers/checker-process.js';

export const checker = new CheckerProcess();
export const reader = new CodeProcess();
