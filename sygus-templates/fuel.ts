/** Work that needs more fuel than is left. */
export class OutOfFuel extends Error {
  constructor() {
    super('the solver reached its limit of effort');
  }
}

/**
 * A resource limit, counted in steps of about a microsecond. Unlike a clock, it runs out at the same
 * point on every machine and under any load.
 */
export class Fuel {
  /** Only this class changes it. */
  spent = 0;

  constructor(private limit = Infinity) {}

  get left(): number {
    return Math.max(0, this.limit - this.spent);
  }

  get isLimited(): boolean {
    return this.limit < Infinity;
  }

  /** For work that is done already. */
  record(steps: number): void {
    this.spent += steps;
  }

  /** For work that is about to be done. Throws `OutOfFuel` if nothing is left. */
  spend(steps: number): void {
    if (this.spent >= this.limit) throw new OutOfFuel();
    this.spent += steps;
  }

  /** Lets the work have no more than this many of the steps that are left. */
  within<T>(steps: number, work: () => T): T {
    const { limit } = this;
    this.limit = Math.min(limit, this.spent + steps);
    try {
      return work();
    } finally {
      this.limit = limit;
    }
  }
}
