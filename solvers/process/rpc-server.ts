// The one protocol of the checker, the reader and the runner: lines of JSON on standard input and
// output. This is the child's side, and `rpc-child.ts` the parent's.
import { createInterface } from 'node:readline';
import { dataOf, ProblemError, type ProblemErrorData } from '../../language/errors.js';

/** The first line that a child prints, once it can answer. */
export const READY = 'ready';

/** A question gets any number of events and then one reply, each with its `id`. A notice gets none. */
export type ToChild =
  { readonly id: number; readonly question: unknown } | { readonly notice: unknown };
export type RpcReply = { readonly answer: unknown } | { readonly error: ProblemErrorData };
export type FromChild = { readonly id: number } & (RpcReply | { readonly event: unknown });

/**
 * Answers until standard input ends. A notice is heard even while an answer is awaited. Anything
 * thrown but a `ProblemError` rejects, and must end the process, whose state is then in doubt.
 */
export function serveRpc<Question, Notice>(
  answer: (question: Question, emit: (event: unknown) => void) => unknown,
  onNotice: (notice: Notice) => void = () => {},
): Promise<void> {
  const send = (message: FromChild) => process.stdout.write(`${JSON.stringify(message)}\n`);
  async function handle(line: string): Promise<unknown> {
    const message: ToChild = JSON.parse(line);
    if ('notice' in message) return onNotice(message.notice as Notice);
    const { id, question } = message;
    try {
      return send({
        id,
        answer: await answer(question as Question, (event) => send({ id, event })),
      });
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      return send({ id, error: dataOf(error) });
    }
  }
  process.stdout.write(`${READY}\n`);
  return new Promise((resolve, reject) => {
    const lines = createInterface({ input: process.stdin });
    lines.on('line', (line) => handle(line).catch(reject)).on('close', resolve);
  });
}
