// @quick
import { expect, it, onTestFinished, vi } from 'vitest';
import { Stalls } from '../../code/runtime/sandbox/watchdog.js';

it('waits longer for work that got no time on a processor, and blames work that did', () => {
  const usage = vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: 10_000, system: 0 });
  onTestFinished(() => usage.mockRestore());
  const stalls = new Stalls();
  expect([stalls.allow(1000), stalls.shouldRetry(1000), stalls.allow(1000)]).toEqual([
    1000,
    true,
    2000,
  ]);
  usage.mockReturnValue({ user: 900_000, system: 0 });
  expect([stalls.shouldRetry(1000), stalls.allow(1000)]).toEqual([false, 1000]);
});
