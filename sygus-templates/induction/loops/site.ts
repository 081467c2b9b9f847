import {
  cached,
  type Definition,
  INT,
  isLibraryList,
  type Term,
  type Variable,
  variable,
} from '../../../language/index.js';
import type { IndexedTranslator } from '../lists/indexed-translator.js';
import type { SmtTerm, SmtTerms } from '../smt-term.js';
import type { CallReplacer, NameBindings, RecursiveCall } from '../translator.js';
import type { TailLoop } from './loop.js';

const DEEPEST = 3;

type LoopOf = (definition: Definition) => TailLoop | undefined;

/** What surrounds a call: the program, or one turn of another loop. */
export interface LoopContext {
  readonly variables: readonly Variable[];
  readonly bindings: NameBindings;
  readonly isRun: SmtTerm;
  readonly depth: number;
}

/**
 * One call of a loop, with names for the state at the start of some turn. A run that ends passes
 * through finitely many states, so what holds of the first and survives each turn holds of the last.
 */
export class LoopSite implements LoopContext {
  /** The arguments of the call. */
  readonly entry: readonly Variable[];
  /** Those of the turn. One that never changes is the variable of `entry`. */
  readonly state: readonly Variable[];
  readonly turns = variable('turns', INT);
  /** Those of the surroundings, then `entry`, the state that changes, and `turns`. */
  readonly variables: readonly Variable[];
  readonly changing: readonly Variable[];
  /** Those of `changing` that are not just the rest of a list. */
  readonly carried: readonly Variable[];
  readonly bindings: NameBindings;
  readonly depth: number;
  /** That the call is made, and has a value. */
  readonly isRun: SmtTerm;
  /** What holds in any turn of such a run, and in its last. */
  readonly inAnyTurn: SmtTerm;
  readonly inLastTurn: SmtTerm;
  /** What holds once the loops inside the turn have ended. */
  readonly hasTurned: SmtTerm;
  readonly goesOn: SmtTerm;
  /** The call's value, given `inLastTurn`. */
  readonly value: SmtTerm;
  /** The calls that stand for this run, of which no equation should be unfolded. */
  readonly ownCalls: readonly SmtTerm[];
  readonly children: readonly LoopSite[];
  private readonly first: NameBindings;
  private readonly next: NameBindings;

  constructor(
    readonly loop: TailLoop,
    { args, reached }: RecursiveCall,
    readonly around: LoopContext,
    private readonly translator: IndexedTranslator,
    loopOf: LoopOf,
  ) {
    const { smt, signature } = translator;
    const { definition, changes } = loop;
    const copy = ({ name, sort }: Variable): Variable => variable(name, sort);
    this.entry = definition.parameters.map(copy);
    this.state = this.entry.map((given, i) => (changes[i] ? copy(given) : given));
    this.changing = this.state.filter((_, i) => changes[i]);
    this.variables = [...around.variables, ...this.entry, ...this.changing, this.turns];
    this.depth = around.depth + 1;

    const count = signature.fresh(INT);
    const [zero, one] = [smt.number(0), smt.number(1)];
    const drop = (i: number, list: SmtTerm, n: SmtTerm): SmtTerm =>
      translator.pieces(this.state[i].sort).drop(list, n);
    const run = (values: readonly SmtTerm[]) => {
      const calls: RecursiveCall[] = [];
      const { defined } = translator.translate(
        definition.body,
        translator.bind(definition.parameters, values),
        calls,
      );
      return { defined, turns: calls.filter((call) => call.definition === definition) };
    };
    const names = args.map((arg, i) => (changes[i] ? signature.fresh(this.state[i].sort) : arg));
    // A list that every turn replaces by its tail needs no name, and no invariant.
    const { turns: trial } = run(names);
    const isRest = names.map(
      (name, i) =>
        isLibraryList(this.state[i].sort) &&
        trial.every((turn) => turn.args[i] === drop(i, name, one)),
    );
    this.carried = this.state.filter((_, i) => changes[i] && !isRest[i]);
    const now = names.map((name, i) => (isRest[i] ? drop(i, args[i], count) : name));

    const entered = translator.bind(this.entry, args, around.bindings);
    const at = (values: readonly SmtTerm[], turns: SmtTerm): NameBindings =>
      translator.bind([...this.state, this.turns], [...values, turns], entered);
    this.bindings = at(now, count);
    this.first = at(args, zero);
    this.isRun = smt.and(around.isRun, reached, translator.isDefined(definition, args));
    const ifRun = (...facts: SmtTerm[]): SmtTerm => smt.implies(this.isRun, smt.and(...facts));
    const isFirst = smt.and(
      smt.equal(count, zero),
      ...names.flatMap((name, i) => (isRest[i] ? [] : smt.equal(name, args[i]))),
    );
    const plain = run(now);
    this.inAnyTurn = ifRun(plain.defined, smt.or(smt.apply('>', [count, zero]), isFirst));

    const turns: RecursiveCall[] = [];
    const finder = new SiteFinder(this, translator, loopOf);
    const body = translator.replacing(
      definition.body,
      translator.bind(definition.parameters, now),
      (call) => {
        if (call.definition !== definition) return finder.replace(call);
        turns.push(call);
        return undefined;
      },
    );
    this.children = finder.sites;
    const later = smt.apply('+', [count, one]);
    const following = now.map((_, i) =>
      isRest[i]
        ? drop(i, args[i], later)
        : turns.reduce(
            (otherwise, turn) => smt.ite(turn.reached, turn.args[i], otherwise),
            turns[0]?.args[i] ?? now[i],
          ),
    );
    this.next = at(following, later);
    this.goesOn = smt.or(...turns.map((turn) => turn.reached));
    this.hasTurned = ifRun(body.defined);

    const result = signature.call(definition, args);
    this.ownCalls = [args, ...[...turns, ...plain.turns].map((turn) => turn.args)].flatMap(
      (given) => [signature.call(definition, given), translator.isDefined(definition, given)],
    );
    const further = turns.map((turn) => signature.call(definition, turn.args));
    const returned = withoutTurns(body.value, further, smt) ?? result;
    this.value = smt.ite(this.isRun, returned, result);
    this.inLastTurn = ifRun(body.defined, smt.not(this.goesOn), smt.equal(result, returned));
  }

  /** That an invariant holds of the named turn. */
  assumes(invariant: Term): SmtTerm {
    return this.holds(invariant, this.bindings);
  }

  establishes(invariant: Term): SmtTerm {
    return this.holds(invariant, this.first);
  }

  keeps(invariant: Term): SmtTerm {
    return this.translator.smt.implies(this.goesOn, this.holds(invariant, this.next));
  }

  private holds(invariant: Term, bindings: NameBindings): SmtTerm {
    const { translator } = this;
    return translator.smt.implies(this.isRun, translator.holds(invariant, bindings));
  }
}

/** The sites, and all that are inside them. */
export function withInner(sites: readonly LoopSite[]): LoopSite[] {
  return sites.flatMap((site) => [site, ...withInner(site.children)]);
}

/** The value of a loop's body where it makes no further turn, unless it always does. */
function withoutTurns(
  value: SmtTerm,
  turns: readonly SmtTerm[],
  smt: SmtTerms,
): SmtTerm | undefined {
  if (turns.includes(value)) return undefined;
  if (value.head !== 'ite') return value;
  const [yes, no] = value.args.slice(1).map((branch) => withoutTurns(branch, turns, smt));
  return yes && no ? smt.ite(value.args[0], yes, no) : (yes ?? no);
}

/** Makes a site of each call of a loop that a translation meets, and puts its value in the call's place. */
export class SiteFinder {
  /** Each after those that its arguments need. */
  readonly sites: LoopSite[] = [];
  private readonly known = new Map<string, LoopSite>();

  constructor(
    private readonly around: LoopContext,
    private readonly translator: IndexedTranslator,
    private readonly loopOf: LoopOf,
  ) {}

  replace: CallReplacer = (call) => {
    const { around, translator, loopOf } = this;
    const loop = around.depth < DEEPEST ? loopOf(call.definition) : undefined;
    if (!loop) return undefined;
    const key = `${translator.signature.call(call.definition, call.args).id} ${call.reached.id}`;
    const site = cached(
      this.known,
      key,
      () => new LoopSite(loop, call, around, translator, loopOf),
    );
    if (!this.sites.includes(site)) this.sites.push(site);
    return { value: site.value };
  };
}
