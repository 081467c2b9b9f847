// A module that imports its own barrel loads every module of the barrel, and so would cost each of
// its functions the whole project. So a barrel is read without the lines that cannot matter.
import { isStar, type ModuleEdge, type ModuleSummaries } from './module-summary.js';
import { isInPackage } from './sources.js';

/** A file that passes on fewer modules is read as it is. */
const FEWEST_REEXPORTS = 8;
const REEXPORT = /^\s*export\s*(type\s*)?(\*[\s\w$]*?|\{[^{}]*\})\s*from\b/gm;

/** The names that are wanted of a file. */
type Demand = readonly string[] | 'all';

/**
 * A re-export stays if it gives a name that is imported, or if it is the first to load a file that
 * does more than define its names, or a file that stays. So those load in the order that Node has.
 */
export class TreeShaking {
  /** Of each file that stays, the names that are taken from it. */
  private readonly demands = new Map<string, Set<string> | 'all'>();
  private readonly kept = new Set<ModuleEdge>();
  /** The import that first loads each file: the depth-first tree of the loading. */
  private readonly parents = new Map<string, [importer: string, edge: ModuleEdge] | undefined>();
  private readonly pending: [string, Demand][] = [];
  /** A `require` loads the project's files in an order that their text does not show. */
  private isOrderKnown = true;

  constructor(
    private readonly summaries: ModuleSummaries,
    entries: readonly string[],
  ) {
    for (const path of entries) this.load(path);
    for (const path of entries) this.pending.push([path, 'all']);
    for (const path of this.parents.keys())
      if (!summaries.of(path).isInert) this.pending.push([path, []]);
    for (const [path, demand] of this.pending) this.demand(path, demand);
  }

  static isBarrel(path: string, text: string): boolean {
    return !isInPackage(path) && (text.match(REEXPORT)?.length ?? 0) >= FEWEST_REEXPORTS;
  }

  /** With blanks for the re-exports that go, so that all else keeps its line and column. */
  textOf(path: string, text: string): string {
    if (!this.isOrderKnown || !this.demands.has(path)) return text;
    let [shaken, at] = ['', 0];
    for (const edge of this.summaries.of(path).edges) {
      if (!edge.reexport || this.kept.has(edge)) continue;
      const { start, end } = edge.reexport;
      shaken += `${text.slice(at, start)}${text.slice(start, end).replace(/[^\n]/g, ' ')}`;
      at = end;
    }
    // Without an export, it would no longer be a module.
    return at === 0 ? text : `${shaken}${text.slice(at)}\nexport {};`;
  }

  private load(entry: string): void {
    const stack: [string, [string, ModuleEdge]?][] = [[entry]];
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [path, parent] = next;
      if (this.parents.has(path)) continue;
      this.parents.set(path, parent);
      for (const edge of this.summaries.of(path).edges.toReversed())
        if (edge.loads === 'first') stack.push([edge.targets[0], [path, edge]]);
    }
  }

  private demand(path: string, demand: Demand): void {
    const { summaries, demands } = this;
    const known = demands.get(path);
    const names =
      demand === 'all' ? [] : demand.filter((one) => known !== 'all' && !known?.has(one));
    if (known === 'all' || (known && demand !== 'all' && names.length === 0)) return;
    demands.set(path, demand === 'all' ? demand : new Set([...(known ?? []), ...names]));
    const [importer, first] = this.parents.get(path) ?? [];
    if (importer && first && !known) {
      this.kept.add(first);
      this.pending.push([importer, []]);
    }
    const { edges, isInert } = summaries.of(path);
    const isBarrel = edges.filter(({ reexport }) => reexport).length >= FEWEST_REEXPORTS;
    for (const edge of edges) {
      const { reexport, targets, usedBy, takes = 'all' } = edge;
      const isFor = (name: string) =>
        (reexport?.names ?? usedBy)?.includes(name) ??
        targets.some((to) => summaries.offers(to, name));
      const isAlways = !reexport && (!usedBy || !isInert);
      const wanted = demand === 'all' || isAlways ? 'all' : names.filter(isFor);
      // A file that nothing loads may still declare global types.
      const mayDeclare = targets.some((to) => !this.parents.has(to) && !summaries.of(to).isInert);
      const isWanted = wanted === 'all' || wanted.length > 0;
      if (isWanted || mayDeclare || !reexport || !isBarrel)
        this.keep(edge, isStar(edge) || !isWanted ? wanted : takes);
    }
  }

  private keep(edge: ModuleEdge, demand: Demand): void {
    this.kept.add(edge);
    for (const path of edge.targets) {
      if (edge.loads === 'later' && this.summaries.of(path).edges.length > 0)
        this.isOrderKnown = false;
      this.pending.push([path, demand]);
    }
  }
}
