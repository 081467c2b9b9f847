// Stands in for a runner. It finds one property, whose text is its process id, and then does what
// the problem's first comment says.
import { writeSync } from 'node:fs';
import { createInterface } from 'node:readline';

const send = (message) => writeSync(1, `${JSON.stringify(message)}\n`);
const property = { smtlib: 'true', text: `${process.pid}`, soundness: 'proved', best: true };
const end = (state, fields) =>
  send({ type: 'outcome', outcome: { state, result: { ...fields, properties: [property] } } });

const behaviours = {
  finish: (request) => end('done', { status: 'best', request }),
  wait: () => {},
  hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  crash: () => process.kill(process.pid, 'SIGKILL'),
  babble: () => writeSync(1, 'hello\n'),
  exhaust: () => {
    writeSync(2, 'JavaScript heap out of memory\n');
    process.exit(134);
  },
};

send({ type: 'ready' });
for await (const line of createInterface({ input: process.stdin })) {
  const { type, request } = JSON.parse(line);
  if (type === 'cancel') end('cancelled', { status: 'partial', reason: 'cancelled' });
  else {
    send({ type: 'event', event: { type: 'progress', data: { step: 'synthesize' } } });
    send({ type: 'event', event: { type: 'property', data: property } });
    (behaviours[/^; (\w+)/.exec(request.input.source)?.[1]] ?? behaviours.finish)(request);
  }
}
