// Measures how `snapshot` and `verify` grow on modules that import their own barrel.
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { measure } from './measure.js';

const GROWTH = 10;

const program = new Command('npm run bench:barrel --')
  .description(`Compares the CPU time for some modules with that for ${GROWTH} times as many.`)
  .argument('[modules]', 'the smaller number', Number, 50)
  .parse();
const [fewer] = program.processedArgs as [number];
if (!Number.isInteger(fewer) || fewer < 2) program.error('error: give a whole number above 1');

/** Each module but the first takes that one's function from the barrel. */
function moduleOf(i: number): string {
  const body = i === 0 ? 'x < 0 ? 0 : x' : `f0(x) + ${i}`;
  const code = `export function f${i}(x: number): number {\n  return ${body};\n}\n`;
  return i === 0 ? code : `import { f0 } from './index.js';\n\n${code}`;
}

/** The CPU seconds of each run, in the order of running. */
async function costsOf(modules: number): Promise<Map<string, number>> {
  const folder = mkdtempSync(join(tmpdir(), 'tightspec-bench-'));
  const costs = new Map<string, number>();
  async function run(label: string, ...args: string[]): Promise<void> {
    const { cpuSeconds, exitCode } = await measure(args, folder);
    if (exitCode !== 0) throw new Error(`${label} ended with status ${exitCode}`);
    costs.set(label, cpuSeconds);
  }
  try {
    const all = Array.from({ length: modules }, (_, i) => i);
    mkdirSync(join(folder, 'src'));
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(folder, 'tsconfig.json'), '{ "compilerOptions": { "strict": true } }');
    writeFileSync(
      join(folder, 'src/index.ts'),
      all.map((i) => `export * from './m${i}.js';\n`).join(''),
    );
    for (const i of all) writeFileSync(join(folder, `src/m${i}.ts`), moduleOf(i));
    await run('snapshot', 'snapshot', 'src');
    await run('verify --no-cache', 'verify', '--no-cache');
    await run('verify, nothing changed', 'verify');
    appendFileSync(join(folder, 'src/m1.ts'), '// A comment.\n');
    await run('verify, after one comment', 'verify');
    return costs;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [small, large] = [await costsOf(fewer), await costsOf(GROWTH * fewer)];
console.log(
  `| run | ${fewer} modules, CPU s | ${GROWTH * fewer} modules, CPU s | ratio | target |`,
);
console.log('|---|---|---|---|---|');
for (const [label, first] of small) {
  const second = large.get(label) as number;
  const figures = [first, second, second / first].map((one) => one.toFixed(1));
  console.log(
    `| ${[label, ...figures, second <= GROWTH * first ? 'met' : 'MISSED'].join(' | ')} |`,
  );
}
