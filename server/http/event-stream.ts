import { once } from 'node:events';
import { PassThrough, type Writable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { NumberedEvent } from '../jobs/job.js';

/** A comment: clients ignore it, and proxies see that the stream is alive. */
const HEARTBEAT = ':\n\n';
/** A client that takes nothing for this many heartbeats is dropped. It can resume. */
const STALLED_BEATS = 4;

/** Answers with server-sent events. They are read only as fast as the client takes them. */
export function sendEvents(
  reply: FastifyReply,
  events: AsyncIterable<NumberedEvent>,
  signal: AbortSignal,
  heartbeatSeconds: number,
): FastifyReply {
  const stream = new PassThrough();
  // The headers go out with the first bytes, and a queued job may have no event for long.
  stream.write(HEARTBEAT);
  let stalledBeats = 0;
  reply.raw.on('drain', () => {
    stalledBeats = 0;
  });
  const heartbeats = setInterval(() => {
    if (reply.raw.destroyed || reply.raw.writableFinished) clearInterval(heartbeats);
    else if (reply.raw.writableLength === 0 && stream.writable) stream.write(HEARTBEAT);
    else if (++stalledBeats >= STALLED_BEATS) reply.raw.destroy();
  }, heartbeatSeconds * 1000).unref();
  reply.raw.once('close', () => clearInterval(heartbeats));
  writeEvents(events, stream, signal)
    .catch((err) => signal.aborted || reply.log.error({ err }, 'the event stream failed'))
    .finally(() => stream.end());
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
