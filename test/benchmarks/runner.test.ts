// @slow
import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it, onTestFinished } from 'vitest';
import { comparisonLines } from '../../benchmarks/runner/comparison.js';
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

  it("runs another build beside this one, on that checkout's problems", async () => {
    const checkout = mkdtempSync(join(tmpdir(), 'tightspec-'));
    onTestFinished(() => rmSync(checkout, { recursive: true }));
    const unbuilt = await bench('--against', checkout);
    expect(unbuilt.stderr).toContain('run `npm run build` there');

    symlinkSync(resolve('dist'), join(checkout, 'dist'), 'junction');
    for (const end of ['tight', 'json'])
      cpSync(`benchmarks/smt/max2.${end}`, join(checkout, `benchmarks/smt/larger.${end}`));
    const { stdout, exitCode } = await bench('smt', '--against', checkout, '--no-check');
    expect(stdout).toMatch(/^ {2}larger +best .* best /m);
    expect(stdout).toMatch(
      /^all 1: [\d.]+ s against [\d.]+ s, [\d.]+× in sum.* 1 against 1 best$/m,
    );
    expect(exitCode).toBe(0);
  });

  it('refuses a filter that matches nothing', async () => {
    const { stderr, exitCode } = await bench('max22');
    expect(stderr).toContain('no set or problem matches "max22"');
    expect(exitCode).toBe(2);
  });
});

it('compares two builds by set, on the slowest problems, and in all', () => {
  const pair = (name, seconds, others) => {
    const run = { benchmark: { name }, faults: [], result: { status: 'best' } };
    return { ...run, seconds, other: { ...run, seconds: others } };
  };
  const quick = ['a', 'b', 'c'].map((name) => pair(name, 1, 1));
  const sets = new Map([
    ['quick', quick],
    ['slow', [pair('d', 1, 4), pair('e', 2, 32)]],
  ]);
  expect(comparisonLines(sets)).toEqual([
    'quick: 3.00 s against 3.00 s, 1.00× in sum, 1.00× in geometric mean, 3 against 3 best',
    'slow: 3.00 s against 36.00 s, 12.00× in sum, 8.00× in geometric mean, 2 against 2 best',
    "the other's slowest (e, d, a, b): 5.00 s against 38.00 s, 7.60× in sum, 2.83× in geometric mean, 4 against 4 best",
    'all 5: 6.00 s against 39.00 s, 6.50× in sum, 2.30× in geometric mean, 5 against 5 best',
  ]);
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
