// An example is a line without variables, as `const s = new Trie(); s.add("ab"); s.has("a") = false`.
// Like a characterization test, it guards what no short law can say.
import { coverOfFeatures } from '../../../search/cover.js';
import { times } from '../../../search/lists.js';
import { type Random, randomFor, shuffled } from '../../../search/random.js';
import { probesHit } from '../../runtime/sandbox/probes.js';
import { showValue } from '../../runtime/values/index.js';
import { attempt } from '../attempt.js';
import { splitAt } from '../claims/law-syntax.js';
import type { Refutation } from '../proposal.js';
import type { ClassAnalysis } from './analysis.js';
import { isMarked, type Observed } from './evaluator.js';
import { callOf, type PublicMember } from './interface.js';
import { type CallSequence, caseFor, randomSequence, statementsOf } from './sequences.js';
import { javaScriptOf } from './statement.js';

const MOST_EXAMPLES = 10;
const MOST_CANDIDATES = 250;
const DRAWN = 1000;
const MOST_STEPS = 5_000_000;
const MOST_CALLS = 8;
const LONGEST_CALLS = 130;
const LONGEST_EXAMPLE = 200;
/** The share of an observer's arguments that the calls before it have had. */
const REUSE = 0.8;
/** Large numbers, escapes and rare characters. */
const HARD_TO_READ = /\d{4}|\\|[^ -~]/;

/** What one term gives. Its `kind` is the same for all arguments and all like outcomes. */
interface Observation {
  readonly text: string;
  readonly kind: string;
}

interface CandidateExample {
  readonly text: string;
  readonly kinds: readonly string[];
  readonly branches: readonly number[];
}

/** A few that take as many branches as they can. Each has been read back. */
export function chooseClassExamples(analysis: ClassAnalysis): string[] {
  const random = randomFor('examples', analysis.seed);
  const { api, commands, evaluator } = analysis;
  const drawn = times(DRAWN, () => randomSequence(api, commands, random, MOST_CALLS));
  const short = [...new Map(drawn.map((calls) => [statementsOf(calls).join(' '), calls]))]
    .filter(([text]) => text.length <= LONGEST_CALLS && !HARD_TO_READ.test(text))
    .map(([, calls]) => calls);
  // An object that nothing changes is worth several lines, with other arguments for its observers.
  const repeated = times(short.length && MOST_CANDIDATES, (i) => short[i % short.length]);
  const limit = evaluator.spent + MOST_STEPS;
  // A rare call may need the outside world, which is no reason to lose the class's laws.
  const candidates = (attempt(() => evaluator.pruned(repeated)) ?? [])
    .flatMap(
      (calls) =>
        (evaluator.spent < limit && attempt(() => candidateOf(calls, analysis, random))) || [],
    )
    .sort((a, b) => a.text.length - b.text.length);
  // A fault in a branch may show in just one observer, so the lines that are left go to such pairs.
  const chosen: CandidateExample[] = [];
  for (const featuresOf of [
    ({ kinds, branches }: CandidateExample) => [...kinds, ...branches.map(String)],
    ({ kinds, branches }: CandidateExample) =>
      kinds.flatMap((kind) => branches.map((branch) => `${kind} ${branch}`)),
  ]) {
    const most = Math.min(MOST_EXAMPLES - chosen.length, chosen.length || MOST_EXAMPLES);
    chosen.push(...coverOfFeatures(candidates, most, featuresOf, chosen));
  }
  return chosen.map(({ text }) => text).sort((a, b) => a.length - b.length);
}

/** The last call and then the observers, as many as fit into a line. */
function candidateOf(
  calls: CallSequence,
  analysis: ClassAnalysis,
  random: Random,
): CandidateExample | undefined {
  const { api, commands, evaluator, projections } = analysis;
  const termOf = ({ member, of }: (typeof projections)[number]) => {
    const variables = member.parameters.slice(0, member.required);
    const { values } = caseFor(calls, variables, api, random, REUSE);
    return { member, of, text: of(callOf(member, 's', values.map(showValue))) };
  };
  const isChange = ({ member }: { member: PublicMember }) => commands.includes(member);
  const reading = projections.filter((one) => !isChange(one));
  const terms = [
    ...shuffled(projections.filter(isChange), random).slice(0, random.between(0, 1)),
    ...shuffled([...reading, ...reading], random),
  ]
    .map(termOf)
    .filter(({ text }, i, all) => all.findIndex((one) => one.text === text) === i)
    .filter(({ text }) => !HARD_TO_READ.test(text));
  const [values] = evaluator.valuesOf([{ calls, values: [] }], [], [terms.map(({ text }) => text)]);
  let [text, kinds] = [statementsOf(calls).join(' '), [] as string[]];
  for (const [i, term] of terms.entries()) {
    const seen = observationOf(term.text, term.of(term.member.key), values[i]);
    const isSilent = isChange(term) && (!seen || values[i] === undefined);
    const part = isSilent ? `${term.text};` : seen && `${kinds.length ? '∧ ' : ''}${seen.text}`;
    if (!part || text.length + part.length >= LONGEST_EXAMPLE) continue;
    text += ` ${part}`;
    if (seen && !isSilent) kinds.push(seen.kind);
  }
  const statement = kinds.length > 0 && attempt(() => analysis.read(text));
  if (!statement) return undefined;
  const { value, meter } = evaluator.trace(javaScriptOf(statement));
  // A flag says that the outcome may depend on chance, on rounding or on the platform.
  return value === true && meter[1] === 0 ? { text, kinds, branches: probesHit(meter) } : undefined;
}

function observationOf(term: string, name: string, value: Observed): Observation | undefined {
  if (isMarked(value, 'throws')) {
    // That is mostly an accident, which a later version may well mend.
    const isTypeError = (value as { message: string }).message.startsWith('TypeError');
    return isTypeError ? undefined : { text: `${term} throws`, kind: `${name} throws` };
  }
  // The last digits of a fraction change when a refactoring reorders a sum.
  const isExact = (part: unknown) =>
    typeof part === 'number' ? Number.isInteger(part) : isPrimitive(part);
  if (![value].flat().every(isExact)) return undefined;
  const isSized = Array.isArray(value) || typeof value === 'string';
  const size = isSized ? value.length : typeof value === 'number' ? value : undefined;
  const kind = `${name} ${size === undefined ? value : size > 1 ? 'many' : 'few'}`;
  return { text: `${term} = ${showValue(value)}`, kind };
}

/** Runs the line once. Of equations, the refutation ends with the first term that has another value. */
export function refutationOfExample(text: string, analysis: ClassAnalysis): Refutation | undefined {
  const run = (code: string) => analysis.evaluator.trace(code).value;
  const holds = (line: string) => run(javaScriptOf(analysis.read(line))) === true;
  if (holds(text)) return undefined;
  const { part: last = '' } = splitAt(text, /[⇒;]/).at(-1) ?? {};
  const steps = text.slice(0, -last.length);
  const conjuncts = splitAt(last, /∧/).map(({ part }) => part.trim());
  const at = conjuncts.findIndex((_, i) => !holds(steps + conjuncts.slice(0, i + 1).join(' ∧ ')));
  if (at < 0 || /[⇒⇔∨¬≠≤≥·−]|\b(old|returns)\b/.test(text)) {
    const call = javaScriptOf(analysis.read(text));
    return { call, outcome: 'makes it false', counterexample: {} };
  }
  const termOf = (one: string) => splitAt(one, /^=$/)[0].part.replace(/\s+(throws)?$/, '');
  const earlier = conjuncts
    .slice(0, at)
    .map((one) =>
      one.endsWith(' throws') ? `try { ${termOf(one)}; } catch {}` : `${termOf(one)};`,
    );
  const [before, term] = [[steps, ...earlier].join(' '), termOf(conjuncts[at])];
  const outcome = outcomeOf(run(`(() => { ${before} return ${term}; })()`));
  return { call: `${before} ${term}`, outcome, counterexample: {} };
}

function outcomeOf(value: Observed): string {
  if (isMarked(value, 'throws')) return `throws ${(value as { message: string }).message}`;
  if (isMarked(value, 'unfinished')) return 'does not end';
  return [value].flat().every(isPrimitive) ? `returns ${showValue(value)}` : 'makes it false';
}

function isPrimitive(value: unknown): boolean {
  return Object(value) !== value;
}
