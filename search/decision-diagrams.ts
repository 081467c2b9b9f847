/** A function from the variables to values. Equal functions are one object. */
export type Diagram<Value> = DiagramLeaf<Value> | DiagramBranch<Value>;

interface DiagramLeaf<Value> {
  readonly id: number;
  readonly level: typeof Infinity;
  readonly value: Value;
  readonly children?: undefined;
}

interface DiagramBranch<Value> {
  readonly id: number;
  /** The variable that it tests. Those of lower levels are tested first. */
  readonly level: number;
  readonly value?: undefined;
  /** One for each value of the variable. */
  readonly children: readonly Diagram<Value>[];
}

/** What an operation gives, if it need not look at any more variables. It must know on leaves. */
type Shortcut<Value> = (
  a: Diagram<Value>,
  b: Diagram<Value>,
  c: Diagram<Value>,
) => Diagram<Value> | undefined;

/** More than any id, and so small that a pair of ids fits in one safe integer. */
const IDS = 2 ** 26;

export class TooManySteps extends Error {}

/** Reduced ordered decision diagrams (Bryant, 1986), with any finite variables and any leaves. */
export class DecisionDiagrams<Value> {
  private readonly leaves = new Map<Value, Diagram<Value>>();
  /** By a hash of their level and children. */
  private readonly branches = new Map<number, DiagramBranch<Value>[]>();
  private count = 0;

  /** The operation in progress gives up when `steps` falls below this. */
  private floor = 0;

  /** Each child that is visited costs a step. There are fewer `steps` in all than `IDS`. */
  constructor(
    private steps: number,
    private readonly stepsPerOperation: number,
  ) {}

  leaf(value: Value): Diagram<Value> {
    let leaf = this.leaves.get(value);
    if (!leaf) {
      leaf = { id: this.count++, level: Infinity, value, children: undefined };
      this.leaves.set(value, leaf);
    }
    return leaf;
  }

  branch(level: number, children: readonly Diagram<Value>[]): Diagram<Value> {
    this.steps -= children.length;
    if (this.steps < this.floor) throw new TooManySteps();
    if (children.every((child) => child === children[0])) return children[0];
    const hash = children.reduce((sum, { id }) => (Math.imul(sum, 40503) + id) & 0x3fffffff, level);
    const alike = this.branches.get(hash);
    const known = alike?.find(
      (other) =>
        other.level === level &&
        other.children.length === children.length &&
        other.children.every((child, i) => child === children[i]),
    );
    if (known) return known;
    const made = { id: this.count++, level, value: undefined, children };
    if (alike) alike.push(made);
    else this.branches.set(hash, [made]);
    return made;
  }

  /** An operation on up to three functions, point by point. */
  apply(
    shortcut: Shortcut<Value>,
    first: Diagram<Value>,
    second = first,
    third = second,
  ): Diagram<Value> {
    const results = new Map<number, Map<number, Diagram<Value>>>();
    const visit = (a: Diagram<Value>, b: Diagram<Value>, c: Diagram<Value>): Diagram<Value> => {
      const [outer, key] = [c === b ? -1 : c.id, a.id * IDS + b.id];
      let result = shortcut(a, b, c) ?? results.get(outer)?.get(key);
      if (result) return result;
      const level = Math.min(a.level, b.level, c.level);
      const x = a.level === level ? a.children : undefined;
      const y = b.level === level ? b.children : undefined;
      const z = c.level === level ? c.children : undefined;
      const children = (x ?? y ?? z ?? []).map((_, i) =>
        visit(x?.[i] ?? a, y?.[i] ?? b, z?.[i] ?? c),
      );
      result = this.branch(level, children);
      results.set(outer, (results.get(outer) ?? new Map()).set(key, result));
      return result;
    };
    this.floor = Math.max(0, this.steps - this.stepsPerOperation);
    try {
      return visit(first, second, third);
    } finally {
      this.floor = 0;
    }
  }

  /** For each variable that matters, by its level, the child that leads to the value. `given` fixes some. */
  pathTo(value: Value, root: Diagram<Value>, given?: ReadonlyMap<number, number>) {
    const path = new Map<number, number>();
    const failed = new Set<Diagram<Value>>();
    const leads = (node: Diagram<Value>): boolean => {
      if (!node.children || failed.has(node)) return node.value === value;
      const fixed = given?.get(node.level);
      const index = node.children.findIndex((child, i) => i === (fixed ?? i) && leads(child));
      if (index < 0) failed.add(node);
      else path.set(node.level, index);
      return index >= 0;
    };
    return leads(root) ? path : undefined;
  }
}
