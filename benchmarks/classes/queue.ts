/** Two stacks. The front one is empty only if the queue is. */
export class Queue<T> {
  private front: T[] = [];
  private back: T[] = [];

  get size(): number {
    return this.front.length + this.back.length;
  }

  enqueue(x: T): void {
    if (this.front.length === 0) this.front.push(x);
    else this.back.push(x);
  }

  dequeue(): T {
    if (this.front.length === 0) throw new RangeError('the queue is empty');
    const first = this.front.pop() as T;
    if (this.front.length === 0) {
      this.front = [...this.back].reverse();
      this.back = [];
    }
    return first;
  }

  toArray(): T[] {
    return [...this.front].reverse().concat(this.back);
  }
}
