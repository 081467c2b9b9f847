export class Stack<T> {
  private items: T[] = [];

  get size(): number {
    return this.items.length;
  }

  isEmpty(): boolean {
    return this.items.length === 0;
  }

  push(x: T): void {
    this.items.push(x);
  }

  pop(): T {
    if (this.items.length === 0) throw new RangeError('the stack is empty');
    return this.items.pop() as T;
  }

  peek(): T | undefined {
    return this.items[this.items.length - 1];
  }
}
