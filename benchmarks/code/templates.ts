// An ablation of the templates: which lines each gives that the search would not find without it.
// Nothing is proved, and the functions run in this process's sandbox, one after another.
import { resolve } from 'node:path';
import { Command } from 'commander';
import { Analysis } from '../../code/analysis/analysis.js';
import { CodeProposer } from '../../code/analysis/proposer.js';
import { chooseFunction } from '../../code/frontend/program/functions.js';
import { normalized } from '../../code/infer/choice/merge.js';
import { TEMPLATES } from '../../code/infer/templates/table.js';
import type { Templates } from '../../code/infer/templates/template.js';
import {
  type Expression,
  isAlike,
  negation,
  partsIn,
} from '../../code/infer/vocabulary/expression.js';
import { showText } from '../../code/infer/vocabulary/print/text.js';
import { ProblemError } from '../../language/index.js';
import { labelOf, projectOf, type Target, targetsIn } from './targets.js';

const program = new Command('npm run bench:templates --')
  .description('Switches each template off in turn, on the functions whose contracts use it.')
  .argument('<folders...>', 'folders or files of TypeScript or JavaScript')
  .option('--only <regex>', 'just the functions whose FILE#NAME matches', '')
  .option('--off <regex>', 'just the templates whose ROLE.NAME matches', '')
  .parse();
const flags = program.opts<{ only: string; off: string }>();

/** By template, its instances in the last search. */
const made = new Map<string, Expression[]>();
let off: string | undefined;
for (const [role, rows] of Object.entries<Templates<never>>(TEMPLATES)) {
  for (const [key, template] of Object.entries(rows)) {
    const name = `${role}.${key}`;
    made.set(name, []);
    rows[key] = (given) => {
      const instances = name === off ? [] : template(given);
      made.get(name)?.push(...instances);
      return instances;
    };
  }
}

function templatesIn(contract: readonly Expression[]): string[] {
  const parts = contract.flatMap(partsIn);
  const isUsed = (one: Expression) =>
    [one, ...(one.shape.kind === 'boolean' ? [negation(one)] : [])]
      .map(normalized)
      .some((form) => parts.some((part) => isAlike(part, form)));
  return [...made].filter(([, instances]) => instances.some(isUsed)).map(([name]) => name);
}

/** Prints the contract, and what each template changes in it. Gives those that change something. */
async function ablate({ file, name }: Target): Promise<string[]> {
  const [project, operation] = [
    projectOf(file),
    { input: { source: '' }, seed: 0, isOnlyTested: true },
  ];
  const analysis = await Analysis.open(project, chooseFunction(project, name), operation);
  const contractWithout = (template?: string) => {
    off = template;
    for (const instances of made.values()) instances.length = 0;
    return new CodeProposer(analysis).postconditions();
  };
  const show = (contract: readonly Expression[]) => contract.map((one) => showText(one, name));
  try {
    const contract = await contractWithout();
    const [lines, used] = [show(contract), templatesIn(contract)];
    console.log(
      [...lines, `uses ${used.join(' ') || 'none'}`].map((line) => `  ${line}`).join('\n'),
    );
    const needed: string[] = [];
    for (const template of used.filter((one) => new RegExp(flags.off).test(one))) {
      const others = show(await contractWithout(template));
      const lost = lines.filter((line) => !others.includes(line)).map((line) => `- ${line}`);
      const gained = others.filter((line) => !lines.includes(line)).map((line) => `+ ${line}`);
      if (lost.length === 0) continue;
      console.log([`  without ${template}`, ...lost, ...gained].join('\n    '));
      needed.push(template);
    }
    return needed;
  } finally {
    analysis.close();
  }
}

// npm runs a script in the package's folder, wherever it was started.
const folders = program.args.map((path) => resolve(process.env.INIT_CWD ?? '.', path));
const served = new Map([...made.keys()].map((template) => [template, [] as string[]]));
for (const target of targetsIn(folders, console.error)) {
  if (!new RegExp(flags.only).test(labelOf(target))) continue;
  console.log(labelOf(target));
  try {
    for (const template of await ablate(target)) served.get(template)?.push(target.name);
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    console.log(`  refused: ${error.message}`);
  }
}
for (const [template, names] of served)
  if (new RegExp(flags.off).test(template))
    console.log(`${template}: ${names.join(', ') || 'none'}`);
