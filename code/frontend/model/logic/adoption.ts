import { cached } from '../../../../language/collections.js';
import { flat, type Sexp } from '../../../../language/print/sexp.js';
import type { SortDeclaration } from '../types/datatypes.js';
import { type ModelFunction, substitute } from './code.js';
import type { ModelPrinter } from './printer.js';

/**
 * Takes another model's datatypes and definitions into one's own symbols. What both have, up to
 * renaming, becomes one thing, so no proof has to look into a loop or a helper that they share.
 */
export class Adoption {
  private renaming = new Map<string, string>();

  constructor(
    private readonly own: ModelPrinter,
    private readonly other: ModelPrinter,
  ) {}

  /** Takes the other's sort for one's own, if they are built alike. */
  identify(theirs: Sexp, ours: Sexp): boolean {
    const trial = new Map(this.renaming);
    const isAlike = this.unify(theirs, ours, trial);
    if (isAlike) this.renaming = trial;
    return isAlike;
  }

  /** All of the other's, in one's own symbols. A printer leaves out what nothing uses. */
  adoptAll(): { declarations: SortDeclaration[]; definitions: ModelFunction[] } {
    const { own, other } = this;
    const declarations = other.declarations
      .filter(({ name }) => !own.declarations.some((one) => this.identify(name, one.name)))
      .map(({ name, constructors }) => ({
        name: this.adopt(name),
        constructors: this.adopt(constructors),
        notations: new Map(),
      }));
    const known = new Map(own.definitions.map((one) => [this.keyOf(one), one.name]));
    // A definition comes after those that it calls, unless they call it back.
    const definitions = other.definitions.map(({ name, parameters, sort, body }) => {
      const adopted = {
        name: this.adopt(name),
        parameters: this.adopt([...parameters]),
        sort: this.adopt(sort),
        body: this.adopt(body),
      };
      this.renaming.set(name, known.get(this.keyOf(adopted)) ?? adopted.name);
      return adopted;
    });
    return { declarations, definitions };
  }

  adopt<Term extends Sexp>(term: Term): Term {
    if (typeof term !== 'string') return term.map((part) => this.adopt(part)) as Term;
    const { symbols } = this.own;
    const entry = this.other.symbols.entryOf(term);
    if (!entry) return term;
    const { wanted, sort } = entry;
    return cached(this.renaming, term, () =>
      sort ? symbols.local(wanted, this.adopt(sort)) : symbols.global(`other.${wanted}`),
    ) as Term;
  }

  /** The same for two definitions that differ only in their own names and those of their variables. */
  private keyOf({ name, parameters, sort, body }: ModelFunction): string {
    const { symbols } = this.own;
    const text = [name, parameters.map((one) => [one, symbols.sortOf(one)]), sort, body];
    const bound = [name, ...symbols.localsIn(text)];
    return flat(substitute(text, new Map(bound.map((one, i) => [one, `#bound-${i}`]))));
  }

  private unify(theirs: Sexp, ours: Sexp, trial: Map<string, string>): boolean {
    const { own, other } = this;
    if (typeof theirs !== 'string' || typeof ours !== 'string')
      return (
        Array.isArray(theirs) &&
        Array.isArray(ours) &&
        theirs.length === ours.length &&
        theirs.every((part, i) => this.unify(part, ours[i], trial))
      );
    const [a, b] = [other.symbols.entryOf(theirs), own.symbols.entryOf(ours)];
    if (!a || !b) return theirs === ours;
    if (trial.has(theirs)) return trial.get(theirs) === ours;
    trial.set(theirs, ours);
    const [from, to] = [constructorsOf(theirs, other), constructorsOf(ours, own)];
    return from && to ? this.unify(from, to, trial) : !from && !to && a.wanted === b.wanted;
  }
}

function constructorsOf(sort: string, { declarations }: ModelPrinter): Sexp | undefined {
  return declarations.find(({ name }) => name === sort)?.constructors;
}
