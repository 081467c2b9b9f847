import type { Sexp } from '../../../../language/print/sexp.js';
import { LET, STOP } from '../logic/code.js';
import { applied } from '../logic/terms.js';
import { type Exit, end, follow, type Label } from './flow.js';
import { Merge } from './merge.js';
import type { Path } from './path.js';
import type { SymValue } from './value.js';

/**
 * Translates code whose paths meet again at the label, and goes on from there. So what follows is
 * written once: code does not double at each `if`. Gives the value that the paths bring along.
 */
export function region(path: Path, label: Label, run: (inner: Path) => void): SymValue | undefined {
  label.cells = new Set(path.slots.keys());
  const inner = path.open();
  const code = inner.hole;
  follow(() => {
    run(inner);
    inner.jump(label);
  });
  return land(path, code, inner.exits, label);
}

/** Writes code that has been translated apart, and goes on where it jumps to the label. */
export function land(
  path: Path,
  code: Sexp,
  exits: readonly Exit[],
  label: Label,
): SymValue | undefined {
  if (exits.filter(({ to }) => to === label).length > 1)
    return arrive(path, capture(path, exits).resume(code), label);
  path.write(code);
  return arrive(path, exits, label);
}

/** At most one of the exits goes to the label. */
export function arrive(path: Path, exits: readonly Exit[], label: Label): SymValue | undefined {
  path.exits.push(...exits.filter(({ to }) => to !== label));
  const arrived = exits.find(({ to }) => to === label)?.path ?? end();
  for (const cell of path.slots.keys()) path.slots.set(cell, arrived.slots.get(cell) as SymValue);
  Object.assign(path, { hole: arrived.hole, facts: arrived.facts });
  return arrived.slots.has(label) ? arrived.read(label) : undefined;
}

export interface Captured {
  readonly sort: Sexp;
  /** Runs the code at the start, and takes its value apart again: one exit for each label. */
  resume(code: Sexp): Exit[];
}

/** Ends each exit with a value that says where it goes, and what has changed since the start. */
export function capture(start: Path, exits: readonly Exit[]): Captured {
  const groups = [...new Set(exits.map(({ to }) => to))].map((to) => {
    const paths = exits.filter((exit) => exit.to === to).map(({ path }) => path);
    return { to, paths, merge: new Merge(start, paths, { to }).withBounds(false) };
  });
  const packing = new Packing(
    start,
    groups.map(({ to, merge }) => ({ name: to.name, merge })),
  );
  for (const [i, { paths }] of groups.entries()) for (const path of paths) packing.pack(i, path);
  const resume = (code: Sexp): Exit[] => {
    const arms = groups.map(({ to, merge }) => {
      const [path, values] = [start.fork(), merge.values()];
      merge.enter(path, values);
      return { to, path, values };
    });
    start.write(
      packing.unpack(
        code,
        arms.map(({ path, values }) => ({ values, body: path.hole })),
      ),
    );
    return arms.map(({ to, path }) => ({ to, path }));
  };
  return { sort: packing.sort, resume };
}

/** Several values, or a choice of such, as one value of the logic. */
export class Packing {
  readonly sort: Sexp;
  private readonly tags?: readonly string[];

  constructor(
    private readonly start: Path,
    private readonly cases: readonly { readonly name: string; readonly merge: Merge }[],
  ) {
    const sorts = cases.map(({ name, merge }) => ({ name: `on-${name}`, sorts: merge.sorts }));
    const isPlain = cases.length <= 1 && (sorts[0]?.sorts.length ?? 0) <= 1;
    const layout = isPlain ? undefined : start.unit.datatypes.outcome(sorts);
    this.sort = layout?.name ?? sorts[0]?.sorts[0] ?? 'Bool';
    this.tags = layout?.tags.map(({ name }) => name);
  }

  pack(i: number, path: Path): void {
    follow(() => {
      const terms = this.cases[i].merge.termsOn(path);
      path.write(this.tags ? applied(this.tags[i], terms) : (terms[0] ?? 'true'));
    });
  }

  unpack(code: Sexp, arms: readonly { values: readonly SymValue[]; body: Sexp }[]): Sexp {
    const { tags, start } = this;
    const names = arms.map(({ values }) => values.map(({ term }) => term));
    if (tags) return ['match', code, arms.map(({ body }, i) => [applied(tags[i], names[i]), body])];
    const name = names[0]?.[0] ?? start.unit.symbols.local('done', 'Bool');
    // Code without exits does not get this far.
    return [LET, name, code, arms[0]?.body ?? [STOP, 'throw']];
  }
}
