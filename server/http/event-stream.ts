import { once } from 'node:events';
import { PassThrough, type Writable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { NumberedEvent } from '../jobs/job.js';

/** A comment: clients ignore it, and proxies see that the stream is alive. */
const HEARTBEAT = ':\n\n';

/** Aborts when the answer is complete or the client has gone. */
export function whileConnected(reply: FastifyReply): AbortSignal {
  if (reply.raw.destroyed) return AbortSignal.abort();
  const controller = new AbortController();
  reply.raw.once('close', () => controller.abort());
  return controller.signal;
}

/** Answers with server-sent events. They are read only as fast as the client takes them. */
export function sendEvents(
  reply: FastifyReply,
  follow: (signal: AbortSignal) => AsyncIterable<NumberedEvent>,
  heartbeatSeconds: number,
): FastifyReply {
  const signal = whileConnected(reply);
  const stream = new PassThrough();
  // The headers go out with the first bytes, and a queued job may have no event for long.
  stream.write(HEARTBEAT);
  const heartbeats = setInterval(() => {
    if (!stream.writableNeedDrain) stream.write(HEARTBEAT);
  }, heartbeatSeconds * 1000);
  writeEvents(follow(signal), stream, signal)
    .catch((err) => signal.aborted || reply.log.error({ err }, 'the event stream failed'))
    .finally(() => {
      clearInterval(heartbeats);
      stream.end();
    });
  return reply
    .type('text/event-stream; charset=utf-8')
    .headers({ 'cache-control': 'no-cache', 'x-accel-buffering': 'no' })
    .send(stream);
}

async function writeEvents(
  events: AsyncIterable<NumberedEvent>,
  stream: Writable,
  signal: AbortSignal,
): Promise<void> {
  for await (const { id, type, data } of events) {
    const hasRoom = stream.write(`id: ${id}\nevent: ${type}\ndata: ${JSON.stringify(data)}\n\n`);
    if (!hasRoom) await once(stream, 'drain', { signal });
  }
}
