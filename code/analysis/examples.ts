// An example is a line that gives each argument a value, as `s = "a%" ∧ n = 2 ⇒ result = "%"` does.
// Like a characterization test, it guards what no short contract can say.
import { coverOfFeatures } from '../../search/cover.js';
import { randomFor } from '../../search/random.js';
import { type Execution, returns } from '../infer/oracle.js';
import { split, type TokenTree, treeOf } from '../infer/vocabulary/read/tree.js';
import type { Args } from '../runtime/calls/call.js';
import { SINGLE_CALL_STEPS, type TracedCall } from '../runtime/calls/caller.js';
import { behaviourOf } from '../runtime/fuzzer/fuzzer.js';
import { HostCodec } from '../runtime/sandbox/codec.js';
import { probesHit } from '../runtime/sandbox/probes.js';
import { Conformer } from '../runtime/seeds/conform.js';
import { Callback } from '../runtime/values/callback.js';
import { Draw } from '../runtime/values/draw.js';
import { contains, showValue } from '../runtime/values/index.js';
import type { Analysis } from './analysis.js';
import { attempt } from './attempt.js';
import { readClaim } from './claims/claim.js';
import { RealRuns } from './oracles/real-runs.js';

const MOST_EXAMPLES = 6;
const LONGEST_EXAMPLE = 120;

/** A few that take as many branches and paths as they can. Each has been read back. */
export function chooseExamples(analysis: Analysis): string[] {
  const { runner, scope, subject } = analysis;
  if (!runner || runner.isRandom || runner.keepsState || subject.member) return [];
  if (scope.inputs.length === 0 || scope.outputs.length === 0) return [];
  const candidates = runner.reading.campaign.runs
    .flatMap((run) => {
      const text = textOf(run, analysis);
      return text ? { text, features: [behaviourOf(run), ...probesHit(run.reply.meter)] } : [];
    })
    // Of the calls that take one path, the longest depends on the most of what the code does.
    .sort((a, b) => b.text.length - a.text.length);
  return coverOfFeatures(candidates, MOST_EXAMPLES, ({ features }) => features)
    .map(({ text }) => text)
    .filter((text) => {
      const run = exampleIn(text, analysis)?.run;
      return run && returns(run) && attempt(() => !readClaim(text, analysis).isFalseOf(run));
    });
}

function textOf(run: TracedCall, { oracle, scope }: Analysis): string | undefined {
  if (!(oracle instanceof RealRuns)) return undefined;
  const call = oracle.runner.caller.callOf(run);
  if (call.outcome.kind !== 'returned') return undefined;
  if (contains(call.args, (part) => part instanceof Callback)) return undefined;
  const row = oracle.rowOf(call);
  // The last digits of a fraction change when a refactoring reorders a sum.
  const isFraction = (part: unknown) => typeof part === 'number' && !Number.isInteger(part);
  if (scope.outputs.some(({ slot }) => contains(row[slot], isFraction))) return undefined;
  const text = [scope.inputs, scope.outputs]
    .map((names) => names.map(({ name, slot }) => `${name} = ${showValue(row[slot])}`).join(' ∧ '))
    .join(' ⇒ ');
  return text.length <= LONGEST_EXAMPLE && !/[\r\n]/.test(text) ? text : undefined;
}

export interface ExampleCall {
  readonly run: Execution;
  /** False if the line leaves a parameter open, such as an optional one that was added later. */
  readonly isOnlyCall: boolean;
}

/** Makes the call that a line spells out, if it is an example. */
export function exampleIn(text: string, { oracle, signature }: Analysis): ExampleCall | undefined {
  const values = valuesIn(text);
  const { parameters } = signature;
  if (!values || !(oracle instanceof RealRuns)) return undefined;
  if (![...values.keys()].every((key) => parameters.some(({ name }) => name === key)))
    return undefined;
  const { caller, reading } = oracle.runner;
  const list = parameters.map(({ name, isRest }) =>
    isRest ? `...(${values.get(name) ?? '[]'}\n)` : `(${values.get(name)}\n)`,
  );
  let written: Args | undefined;
  const code = `tools.ask(tools.write([${list}]));`;
  caller.sandbox.visit(caller.operation, code, SINGLE_CALL_STEPS, (encoded) => {
    written = new HostCodec().read(`${encoded}`) as Args;
  });
  const conformer = new Conformer(new Draw(reading.space, randomFor('example', 0), 0));
  const args = written && conformer.argumentsOf(written, caller);
  if (!args || !conformer.isExact) return undefined;
  // The fuzzer must not learn of this call: it is to make the same others as without the line.
  const [run] = oracle.executionsOf([caller.callOf(caller.run(args, SINGLE_CALL_STEPS))]);
  return run && { run, isOnlyCall: values.size === parameters.length };
}

/** The source of each value in `a = … ∧ b = … ⇒ …`, by name. */
function valuesIn(text: string): Map<string, string> | undefined {
  const { parts } = split(treeOf(text), (item) => item.written === '⇒');
  const equations = split(parts[0], (item) => item.text === '∧').parts;
  const isEquation = ([name, sign, ...value]: readonly TokenTree[]) =>
    name?.kind === 'name' &&
    sign?.text === '=' &&
    value.length > 0 &&
    !value.some((item) => /^[∨⇔?,]$/.test(item.text));
  if (parts.length !== 2 || !equations.every(isEquation)) return undefined;
  return new Map(
    equations.map((items) => [items[0].text, text.slice(items[2].offset, items.at(-1)?.end)]),
  );
}
