import { existsSync } from 'node:fs';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { watchMemory } from '../../benchmarks/runner/memory.js';
import { meanAtMost, provedAtLeast, speedUpAtLeast } from '../../benchmarks/runner/targets.js';

const bench = (...words) =>
  execa(process.execPath, ['dist/benchmarks/runner/main.js', ...words], { reject: false });

describe('npm run bench', () => {
  it('runs a problem as a process and on a warm service', async () => {
    const { stdout, exitCode } = await bench('smt/max2', 'warm', '--no-cvc5');
    expect(stdout.match(/^ {2}max2 +best /gm)).toHaveLength(2);
    expect(stdout).toMatch(/^(met|MISSED) +warm: each at most 0.1 s/m);
    expect(stdout).not.toContain(' smt: ');
    expect(exitCode).toBe(0);
  });

  it('fails on an answer that is not best', async () => {
    const { stdout, exitCode } = await bench('scaling', '--timeout', '0.01');
    expect(stdout).toMatch(/max6 +timeout /);
    expect(stdout).toMatch(/^MISSED +scaling/m);
    expect(exitCode).toBe(1);
  });

  it('refuses a filter that matches nothing', async () => {
    const { stderr, exitCode } = await bench('max22');
    expect(stderr).toContain('no set or problem matches "max22"');
    expect(exitCode).toBe(2);
  });
});

describe('a target', () => {
  const run = (seconds, status = 'best', soundness = 'proved') => ({
    seconds,
    faults: [],
    result: { status, properties: [{ soundness }] },
  });
  const against = (seconds, isCut) => ({ ...run(1), baseline: { seconds, isCut } });

  it.each([
    [meanAtMost(2.5), [run(1), run(4)], { figure: '2.000 s', isMet: true }],
    [meanAtMost(1.5), [run(1), run(4)], { figure: '2.000 s', isMet: false }],
    [meanAtMost(2.5), [run(1), run(4, 'partial')], { figure: '2.000 s', isMet: false }],
    [provedAtLeast(2), [run(1), run(1, 'best', 'bounded')], { figure: '1 of 2', isMet: false }],
    [
      speedUpAtLeast(20),
      [against(15, false), against(60, true)],
      { figure: '≥ 30.0×', isMet: true },
    ],
    [speedUpAtLeast(20), [run(1)], undefined],
  ])('is judged: %#', (target, all, outcome) => expect(target.judge(all)).toEqual(outcome));
});

it.runIf(existsSync('/proc/self'))('counts the memory of a child in its own group', async () => {
  const hold = 'const held = Buffer.alloc(200 * 2 ** 20, 1); setTimeout(() => held.length, 500)';
  const start = `require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(hold)}], { detached: true })`;
  const parent = execa(process.execPath, ['-e', start]);
  const peak = watchMemory(parent.pid);
  await parent;
  expect(peak()).toBeGreaterThan(200);
});
