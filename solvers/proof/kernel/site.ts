import {
  cached,
  type Definition,
  INT,
  isLibraryList,
  type Term,
  type Variable,
  variable,
} from '../../../language/index.js';
import type { Formula, Formulas } from '../../../sygus-templates/induction/formula.js';
import type { IndexedTranslator } from '../../../sygus-templates/induction/lists/indexed-translator.js';
import type { Bindings, CallSite, Replace } from '../../../sygus-templates/induction/translator.js';
import type { Loop } from './loop.js';

const DEEPEST = 3;

type LoopOf = (definition: Definition) => Loop | undefined;

/** What surrounds a call: the program, or one turn of another loop. */
export interface Surroundings {
  readonly variables: readonly Variable[];
  readonly bindings: Bindings;
  readonly isRun: Formula;
  readonly depth: number;
}

/**
 * One call of a loop, with names for the state at the start of some turn. A run that ends passes
 * through finitely many states, so what holds of the first and survives each turn holds of the last.
 */
export class Site implements Surroundings {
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
  readonly bindings: Bindings;
  readonly depth: number;
  /** That the call is made, and has a value. */
  readonly isRun: Formula;
  /** What holds in any turn of such a run, and in its last. */
  readonly inAnyTurn: Formula;
  readonly inLastTurn: Formula;
  /** What holds once the loops inside the turn have ended. */
  readonly hasTurned: Formula;
  readonly goesOn: Formula;
  /** The call's value, given `inLastTurn`. */
  readonly value: Formula;
  /** The calls that stand for this run, of which no equation should be unfolded. */
  readonly ownCalls: readonly Formula[];
  readonly children: readonly Site[];
  private readonly first: Bindings;
  private readonly next: Bindings;

  constructor(
    readonly loop: Loop,
    { args, reached }: CallSite,
    readonly around: Surroundings,
    private readonly translator: IndexedTranslator,
    loopOf: LoopOf,
  ) {
    const { formulas, signature } = translator;
    const { definition, changes } = loop;
    const copy = ({ name, sort }: Variable): Variable => variable(name, sort);
    this.entry = definition.parameters.map(copy);
    this.state = this.entry.map((given, i) => (changes[i] ? copy(given) : given));
    this.changing = this.state.filter((_, i) => changes[i]);
    this.variables = [...around.variables, ...this.entry, ...this.changing, this.turns];
    this.depth = around.depth + 1;

    const count = signature.fresh(INT);
    const [zero, one] = [formulas.number(0), formulas.number(1)];
    const drop = (i: number, list: Formula, n: Formula): Formula =>
      translator.pieces(this.state[i].sort).drop(list, n);
    const run = (values: readonly Formula[]) => {
      const calls: CallSite[] = [];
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
    const at = (values: readonly Formula[], turns: Formula): Bindings =>
      translator.bind([...this.state, this.turns], [...values, turns], entered);
    this.bindings = at(now, count);
    this.first = at(args, zero);
    this.isRun = formulas.and(around.isRun, reached, translator.isDefined(definition, args));
    const ifRun = (...facts: Formula[]): Formula =>
      formulas.implies(this.isRun, formulas.and(...facts));
    const isFirst = formulas.and(
      formulas.equal(count, zero),
      ...names.flatMap((name, i) => (isRest[i] ? [] : formulas.equal(name, args[i]))),
    );
    const plain = run(now);
    this.inAnyTurn = ifRun(plain.defined, formulas.or(formulas.apply('>', [count, zero]), isFirst));

    const turns: CallSite[] = [];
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
    const later = formulas.apply('+', [count, one]);
    const following = now.map((_, i) =>
      isRest[i]
        ? drop(i, args[i], later)
        : turns.reduce(
            (otherwise, turn) => formulas.ite(turn.reached, turn.args[i], otherwise),
            turns[0]?.args[i] ?? now[i],
          ),
    );
    this.next = at(following, later);
    this.goesOn = formulas.or(...turns.map((turn) => turn.reached));
    this.hasTurned = ifRun(body.defined);

    const result = signature.call(definition, args);
    this.ownCalls = [args, ...[...turns, ...plain.turns].map((turn) => turn.args)].flatMap(
      (given) => [signature.call(definition, given), translator.isDefined(definition, given)],
    );
    const further = turns.map((turn) => signature.call(definition, turn.args));
    const returned = withoutTurns(body.value, further, formulas) ?? result;
    this.value = formulas.ite(this.isRun, returned, result);
    this.inLastTurn = ifRun(
      body.defined,
      formulas.not(this.goesOn),
      formulas.equal(result, returned),
    );
  }

  /** That an invariant holds of the named turn. */
  assumes(invariant: Term): Formula {
    return this.holds(invariant, this.bindings);
  }

  establishes(invariant: Term): Formula {
    return this.holds(invariant, this.first);
  }

  keeps(invariant: Term): Formula {
    return this.translator.formulas.implies(this.goesOn, this.holds(invariant, this.next));
  }

  private holds(invariant: Term, bindings: Bindings): Formula {
    const { translator } = this;
    return translator.formulas.implies(this.isRun, translator.holds(invariant, bindings));
  }
}

/** The sites, and all that are inside them. */
export function withInner(sites: readonly Site[]): Site[] {
  return sites.flatMap((site) => [site, ...withInner(site.children)]);
}

/** The value of a loop's body where it makes no further turn, unless it always does. */
function withoutTurns(
  value: Formula,
  turns: readonly Formula[],
  formulas: Formulas,
): Formula | undefined {
  if (turns.includes(value)) return undefined;
  if (value.head !== 'ite') return value;
  const [yes, no] = value.args.slice(1).map((branch) => withoutTurns(branch, turns, formulas));
  return yes && no ? formulas.ite(value.args[0], yes, no) : (yes ?? no);
}

/** Makes a site of each call of a loop that a translation meets, and puts its value in the call's place. */
export class SiteFinder {
  /** Each after those that its arguments need. */
  readonly sites: Site[] = [];
  private readonly known = new Map<string, Site>();

  constructor(
    private readonly around: Surroundings,
    private readonly translator: IndexedTranslator,
    private readonly loopOf: LoopOf,
  ) {}

  replace: Replace = (call) => {
    const { around, translator, loopOf } = this;
    const loop = around.depth < DEEPEST ? loopOf(call.definition) : undefined;
    if (!loop) return undefined;
    const key = `${translator.signature.call(call.definition, call.args).id} ${call.reached.id}`;
    const site = cached(this.known, key, () => new Site(loop, call, around, translator, loopOf));
    if (!this.sites.includes(site)) this.sites.push(site);
    return { value: site.value };
  };
}
