import { type Constructor, cached, type Definition } from '../../language/index.js';

/** A first-order term over unbounded datatypes, in generated names. Equal ones are one object. */
export interface SmtTerm {
  readonly id: number;
  /** Its SMT-LIB function, literal or name; `forall` for a quantifier, whose one arg is its body. */
  readonly head: string;
  readonly args: readonly SmtTerm[];
  /** For a constant or a bound variable, its sort in SMT-LIB. */
  readonly sort?: string;
  readonly binders?: readonly SmtTerm[];
  /** The solver instantiates a quantifier wherever it meets all the terms of one trigger. */
  readonly triggers?: readonly (readonly SmtTerm[])[];
  /** What `head` stands for, where that is a constructor, a selector or a recursive function. */
  readonly meaning?:
    | { readonly kind: 'construct' | 'select'; readonly tag: Constructor }
    | { readonly kind: 'call'; readonly definition: Definition }
    | { readonly kind: 'member' };
}

/** Makes terms, folding the connectives. */
export class SmtTerms {
  private readonly known = new Map<string, SmtTerm>();
  private count = 0;
  readonly true = this.apply('true', []);
  readonly false = this.apply('false', []);

  apply(head: string, args: readonly SmtTerm[], meaning?: SmtTerm['meaning']): SmtTerm {
    const key = `${head} ${args.map((arg) => arg.id)}`;
    const formula = this.known.get(key) ?? { id: this.count++, head, args, meaning };
    this.known.set(key, formula);
    return formula;
  }

  name(sort: string): SmtTerm {
    return { id: this.count, head: `x${this.count++}`, args: [], sort };
  }

  /** Of a natural number. */
  number(value: number): SmtTerm {
    return this.apply(`${value}`, []);
  }

  not(a: SmtTerm): SmtTerm {
    if (a === this.true || a === this.false) return a === this.true ? this.false : this.true;
    return a.head === 'not' ? a.args[0] : this.apply('not', [a]);
  }

  and(...parts: readonly SmtTerm[]): SmtTerm {
    const open = [...new Set(parts)].filter((part) => part !== this.true);
    if (open.includes(this.false)) return this.false;
    return open.length > 1 ? this.apply('and', open) : (open[0] ?? this.true);
  }

  or(...parts: readonly SmtTerm[]): SmtTerm {
    return this.not(this.and(...parts.map((part) => this.not(part))));
  }

  implies(premise: SmtTerm, conclusion: SmtTerm): SmtTerm {
    return this.or(this.not(premise), conclusion);
  }

  equal(a: SmtTerm, b: SmtTerm): SmtTerm {
    return a === b ? this.true : this.apply('=', [a, b]);
  }

  ite(test: SmtTerm, yes: SmtTerm, no: SmtTerm): SmtTerm {
    if (test === this.true || yes === no) return yes;
    return test === this.false ? no : this.apply('ite', [test, yes, no]);
  }

  /** `use` of each value that some nested choices can have, under the same choices. */
  byCases(subject: SmtTerm, use: (value: SmtTerm) => SmtTerm): SmtTerm {
    const done = new Map<SmtTerm, SmtTerm>();
    const visit = (value: SmtTerm): SmtTerm =>
      cached(done, value, () => {
        const [test, yes, no] = value.args;
        return value.head === 'ite' ? this.ite(test, visit(yes), visit(no)) : use(value);
      });
    return visit(subject);
  }

  forall(
    binders: readonly SmtTerm[],
    triggers: readonly (readonly SmtTerm[])[],
    body: SmtTerm,
  ): SmtTerm {
    if (binders.length === 0 || body === this.true) return body;
    return { id: this.count++, head: 'forall', args: [body], binders, triggers };
  }
}

/** Every part of the formulas, triggers included, each after its own parts. */
export function partsOf(...roots: readonly SmtTerm[]): SmtTerm[] {
  const found = new Set(roots);
  for (const { args, triggers = [] } of found)
    for (const part of [...args, ...triggers.flat()]) found.add(part);
  return [...found].sort((a, b) => a.id - b.id);
}

/** The names that no quantifier in the formulas binds. */
export function freeNames(...roots: readonly SmtTerm[]): SmtTerm[] {
  const parts = partsOf(...roots);
  const bound = new Set(parts.flatMap(({ binders = [] }) => binders));
  return parts.filter((part) => part.sort !== undefined && !bound.has(part));
}

/** The formula in SMT-LIB, with a `let` for each part that it would otherwise repeat. */
export function printFormula(
  root: SmtTerm,
  /** Another name for an argument of a trigger, if it needs one. */
  aliasOf: (trigger: SmtTerm, position: number) => string | undefined,
  outer: ReadonlySet<SmtTerm> = new Set(),
): string {
  const uses = new Map<SmtTerm, number>([[root, 1]]);
  for (const part of uses.keys()) {
    if (part.binders || outer.has(part)) continue;
    for (const arg of part.args) uses.set(arg, (uses.get(arg) ?? 0) + 1);
  }
  const named = new Set(outer);
  const spell = (formula: SmtTerm): string => {
    const { head, args, binders, triggers = [] } = formula;
    if (named.has(formula)) return `t${formula.id}`;
    if (!binders) return args.length > 0 ? `(${head} ${args.map(spell).join(' ')})` : head;
    const declared = binders.map((binder) => `(${binder.head} ${binder.sort})`).join(' ');
    const patterns = triggers
      .map((terms) => ` :pattern (${terms.map(spellTrigger).join(' ')})`)
      .join('');
    return `(forall (${declared}) (! ${printFormula(args[0], aliasOf, named)}${patterns}))`;
  };
  const spellTrigger = (call: SmtTerm): string =>
    `(${call.head} ${call.args.map((arg, i) => aliasOf(call, i) ?? spell(arg)).join(' ')})`;
  const shared = [...uses].filter(([part, n]) => n > 1 && part.args.length > 0 && !outer.has(part));
  const lets = shared
    .sort(([a], [b]) => a.id - b.id)
    .map(([part]) => {
      const binding = `(let ((t${part.id} ${spell(part)})) `;
      named.add(part);
      return binding;
    });
  return `${lets.join('')}${spell(root)}${')'.repeat(lets.length)}`;
}
