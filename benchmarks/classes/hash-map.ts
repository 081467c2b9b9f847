interface Entry {
  key: number;
  value: number;
}

/** Two chains, for the even keys and the odd ones. */
export class HashMap {
  private even: Entry[] = [];
  private odd: Entry[] = [];

  get(key: number): number | undefined {
    for (const entry of key % 2 === 0 ? this.even : this.odd) {
      if (entry.key === key) return entry.value;
    }
    return undefined;
  }

  put(key: number, value: number): void {
    if (key % 2 === 0) this.even = withEntry(this.even, key, value);
    else this.odd = withEntry(this.odd, key, value);
  }
}

function withEntry(chain: Entry[], key: number, value: number): Entry[] {
  return [{ key, value }, ...chain.filter((entry) => entry.key !== key)];
}
