export class ArraySet {
  private members: number[] = [];

  size(): number {
    return this.members.length;
  }

  contains(x: number): boolean {
    return this.members.includes(x);
  }

  add(x: number): void {
    if (!this.contains(x)) this.members.push(x);
  }

  remove(x: number): void {
    this.members = this.members.filter((member) => member !== x);
  }
}
