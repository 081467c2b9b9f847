// @quick
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { HealthProbe } from '../../../server/http/health-probe.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'setImmediate'] }));
afterEach(() => vi.useRealTimers());

const down = async () => {
  throw new Error('down');
};

it('asks the store once for many requests', async () => {
  const ask = vi.fn(async () => {});
  const probe = new HealthProbe(ask);
  await Promise.all([probe.check(), probe.check()]);
  await probe.check();
  expect(ask).toHaveBeenCalledOnce();
});

it('answers at once for a slow store, but for no longer than a second', async () => {
  const ask = vi.fn(() => new Promise(() => {})).mockResolvedValueOnce();
  const probe = new HealthProbe(ask);
  await probe.check();
  const [answered, refused] = [vi.fn(), vi.fn()];
  for (const ms of [900, 200]) {
    await vi.advanceTimersByTimeAsync(ms);
    probe.check().then(answered, refused);
  }
  await vi.advanceTimersByTimeAsync(600);
  expect(answered).toHaveBeenCalledOnce();
  expect(refused).toHaveBeenCalledOnce();
  await expect(probe.check()).rejects.toThrow('has not answered');
  expect(ask).toHaveBeenCalledTimes(2);
});

it('fails from the first failure that it sees, until the store is back', async () => {
  const ask = vi.fn(down).mockResolvedValueOnce();
  const probe = new HealthProbe(ask);
  await probe.check();
  await vi.advanceTimersByTimeAsync(300);
  await probe.check();
  await vi.advanceTimersByTimeAsync(1);
  await expect(probe.check()).rejects.toThrow('down');
  ask.mockResolvedValue();
  await expect(probe.check()).resolves.toBeUndefined();
});
