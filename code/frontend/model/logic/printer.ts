import { Names } from '../../../../language/core/names.js';
import { LIMITS } from '../../../../language/limits.js';
import { atomsOf, flat, layOut, type Sexp, stringAtom } from '../../../../language/print/sexp.js';
import { printSymbol } from '../../../../language/print/smtlib.js';
import type { SortDeclaration } from '../types/datatypes.js';
import type { Unit } from '../unit.js';
import { leadingTo, type ModelFunction, mentions, STOP, substitute } from './code.js';
import { numberOf, reservedNames, type Symbols } from './symbols.js';
import { tidy } from './tidy.js';

/** The definitions that the roots mention, directly or not. */
export function usedBy(roots: Sexp, all: ReadonlyMap<string, ModelFunction>): ModelFunction[] {
  const atoms = atomsOf(roots);
  for (const atom of atoms) atomsOf(all.get(atom)?.body ?? [], atoms);
  return [...all.values()].filter(({ name }) => atoms.has(name));
}

/** The names that no symbol may get, given the atoms that are printed. */
type Reserve = (atoms: ReadonlySet<string>) => string[];

/** `companions` are those of `Gaps` and `Branches`. What an `earlier` printer has named keeps its name. */
export function printerFor(
  roots: Sexp,
  companions: readonly ModelFunction[],
  unit: Unit,
  reserve?: Reserve,
  earlier?: ModelPrinter,
): ModelPrinter {
  const all = new Map([...unit.definitions, ...companions.map((one) => [one.name, one] as const)]);
  const used = usedBy(roots, all);
  // To a comparison, a loop matters even if nothing needs its value: it might not end.
  const endless = used.filter(({ mayDiverge }) => mayDiverge && unit.isCompared);
  const failing = new Set(
    [STOP, ...endless.map(({ name }) => name)].flatMap((atom) => [...leadingTo(atom, used)]),
  );
  // A companion looks at a value only where it has one.
  const tidied = used.map((one) => ({
    ...one,
    body: tidy(one.body, companions.includes(one) ? undefined : failing),
  }));
  return new ModelPrinter(
    roots,
    tidied,
    unit.datatypes.declarations,
    unit.symbols,
    reserve,
    earlier,
  );
}

/** Names what the roots need, and writes it so that everything is declared before it is used. */
export class ModelPrinter {
  private readonly names: Map<string, string>;
  private readonly taken: string[];
  readonly definitions: readonly ModelFunction[];
  readonly declarations: readonly SortDeclaration[];

  constructor(
    roots: Sexp,
    definitions: readonly ModelFunction[],
    declarations: readonly SortDeclaration[],
    readonly symbols: Symbols,
    reserve: Reserve = () => reservedNames(),
    earlier?: ModelPrinter,
  ) {
    this.definitions = usedBy(roots, new Map(definitions.map((one) => [one.name, one])));
    const texts = this.definitions.map((one) => [...this.headOf(one), one.body]);
    const atoms = atomsOf([roots, ...texts]);
    const owners = new Map(declarations.flatMap((d) => ownSymbols(d).map((own) => [own, d])));
    for (const atom of atoms) {
      const owner = owners.get(atom);
      if (owner) atomsOf([owner.name, ...owner.constructors], atoms);
    }
    this.declarations = declarations.filter(({ name }) => atoms.has(name));
    this.names = new Map(earlier?.names);
    this.taken = earlier?.taken.slice() ?? reserve(atoms);
    const names = new Names(this.taken);
    const globals = [...atoms].filter((atom) => symbols.entryOf(atom) && !symbols.sortOf(atom));
    for (const symbol of globals.sort((a, b) => numberOf(a) - numberOf(b))) {
      if (this.names.has(symbol)) continue;
      const name = names.fresh(symbols.entryOf(symbol)?.wanted as string);
      this.taken.push(name);
      this.names.set(symbol, printSymbol(name));
    }
  }

  /** `undefined` if the term mentions something that has not been declared. */
  print(term: Sexp, avoided: readonly string[] = []): string | undefined {
    const named = this.named(term, avoided);
    return mentions(named, (atom) => /^#\d+$/.test(atom)) ? undefined : flat(named);
  }

  /** A further command, broken into lines. */
  command(term: Sexp, avoided: readonly string[] = []): string {
    return layOut(this.named(term, avoided));
  }

  commands(): string[] {
    const sorts = inOrder(this.declarations, ({ constructors }) => constructors).map(
      ({ members }): Sexp => {
        const [{ name, constructors }] = members;
        if (members.length === 1) return ['declare-datatype', name, constructors];
        const heads = members.map((member) => [member.name, '0']);
        return ['declare-datatypes', heads, members.map((member) => member.constructors)];
      },
    );
    const notations = this.declarations
      .flatMap(({ notations }) => [...notations])
      .map(([name, text]) => ['declare-notation', name, stringAtom(text)]);
    const functions = inOrder(this.definitions, ({ body }) => body).map(
      ({ members, isRecursive }): Sexp => {
        const [heads, bodies] = [members.map((m) => this.headOf(m)), members.map((m) => m.body)];
        if (members.length > 1) return ['define-funs-rec', heads, bodies];
        return [isRecursive ? 'define-fun-rec' : 'define-fun', ...heads[0], bodies[0]];
      },
    );
    const all = [['import', 'javascript'], ...sorts, ...notations, ...functions];
    const calls = this.definitions.flatMap((definition) => this.notationOf(definition));
    return [...all.map((command) => this.command(command)), ...calls];
  }

  /** A command, unless a call reads so anyway. */
  private notationOf({ name, parameters, notation }: ModelFunction): string[] {
    const [own, ...locals] = this.named([name, ...parameters]) as string[];
    const args = locals.map((local) => `{${local}}`);
    const text = notation?.(args);
    const isNeeded =
      text && text !== `${own}(${args.join(', ')})` && text.length <= LIMITS.notationLength;
    return isNeeded ? [flat(['declare-notation', own, stringAtom(text)])] : [];
  }

  private headOf({ name, parameters, sort }: ModelFunction): Sexp[] {
    return [name, parameters.map((local) => [local, this.symbols.sortOf(local)]), sort];
  }

  private named(term: Sexp, avoided: readonly string[] = []): Sexp {
    const locals = this.symbols.localsIn(term);
    const global = substitute(term, this.names);
    if (locals.length === 0) return global;
    const names = new Names([...this.taken, ...avoided, 'undefined']);
    const nameOf = (local: string) => names.fresh(this.symbols.entryOf(local)?.wanted as string);
    return substitute(global, new Map(locals.map((local) => [local, printSymbol(nameOf(local))])));
  }
}

function ownSymbols({ name, constructors }: SortDeclaration): string[] {
  const parts = constructors.flatMap(([tag, ...fields]) => [tag, ...fields.map(([own]) => own)]);
  return [name, ...(parts as string[])];
}

/** Groups the items that mention each other, and puts each group after those that it mentions. */
function inOrder<Item extends { readonly name: string }>(
  items: readonly Item[],
  textOf: (item: Item) => Sexp,
) {
  const byName = new Map(items.map((item) => [item.name, item]));
  const direct = new Map(
    items.map((item) => [item, [...atomsOf(textOf(item))].flatMap((a) => byName.get(a) ?? [])]),
  );
  const reached = new Map(
    items.map((item) => {
      const found = new Set(direct.get(item));
      for (const other of found) for (const next of direct.get(other) ?? []) found.add(next);
      return [item, found];
    }),
  );
  const reaches = (from: Item, to: Item): boolean => reached.get(from)?.has(to) === true;
  const weight = (item: Item): number => new Set(reached.get(item)).add(item).size;
  return items
    .toSorted((a, b) => weight(a) - weight(b))
    .map((item) => ({
      item,
      isRecursive: reaches(item, item),
      members: items.filter(
        (other) => other === item || (reaches(item, other) && reaches(other, item)),
      ),
    }))
    .filter(({ item, members }) => members[0] === item);
}
