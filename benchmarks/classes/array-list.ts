/** An array that doubles when it is full. */
export class ArrayList {
  private slots: number[] = [0];
  private count = 0;

  size(): number {
    return this.count;
  }

  get(index: number): number | undefined {
    return index >= 0 && index < this.count ? this.slots[index] : undefined;
  }

  add(value: number): void {
    if (this.count === this.slots.length) this.slots = this.slots.concat(this.slots);
    this.slots[this.count] = value;
    this.count++;
  }
}
