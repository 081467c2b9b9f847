// Stands in for a runner. It finds one property, whose text is its process id, and then does what
// the problem's first comment says.
import { writeSync } from 'node:fs';
import { createInterface } from 'node:readline';

let id;
const send = (message) => process.stdout.write(`${JSON.stringify({ id, ...message })}\n`);
const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const property = { smtlib: 'true', text: `${process.pid}`, soundness: 'proved', best: true };
function end(state, fields) {
  send({ answer: { state, result: { ...fields, properties: [property] } } });
  id = undefined;
}

const behaviours = {
  finish: (request) => end('done', { status: 'best', request }),
  wait: () => {},
  bloat: () => {
    for (const hoard = []; ; sleep(1)) hoard.push(Buffer.alloc(2 ** 20, 1));
  },
  flood: ({ options: { seed: count } }) => {
    const data = { step: 'x'.repeat(2 ** 18) };
    for (let i = 0; i < count; i++) send({ event: { type: 'progress', data } });
    end('done', { status: 'best' });
  },
  hang: () => sleep(),
  crash: () => process.kill(process.pid, 'SIGKILL'),
  babble: () => writeSync(1, 'hello\n'),
  exhaust: () => {
    writeSync(2, 'JavaScript heap out of memory\n');
    process.exit(134);
  },
};

process.stdout.write('ready\n');
for await (const line of createInterface({ input: process.stdin })) {
  const { id: asked, question: request } = JSON.parse(line);
  if (!request) id && end('cancelled', { status: 'partial', reason: 'cancelled' });
  else {
    id = asked;
    send({ event: { type: 'progress', data: { step: 'synthesize' } } });
    send({ event: { type: 'property', data: property } });
    (behaviours[/^; (\w+)/.exec(request.input.source)?.[1]] ?? behaviours.finish)(request);
  }
}
