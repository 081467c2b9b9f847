type Order = (a: unknown, b: unknown) => number;

/**
 * V8's two sorts, which make the same comparisons in the same order: Timsort for arrays, and merge
 * sort for typed ones. All stable sorts agree on a true order, but `a > b ? 1 : -1` is none.
 */
export function guestSort(): Record<string, unknown> {
  const LEAST_GALLOP = 7;

  /** Sorts the run that starts at `low`, by binary insertion up to `least` items, and gives its end. */
  function sortRun(items: unknown[], low: number, least: number, order: Order): number {
    const { length } = items;
    let end = low + 1;
    if (end < length) {
      const descends = order(items[end++], items[low]) < 0;
      while (end < length && order(items[end], items[end - 1]) < 0 === descends) end++;
      for (let i = low, k = end - 1; descends && i < k; i++, k--) {
        const item = items[i];
        items[i] = items[k];
        items[k] = item;
      }
    }
    for (; end < length && end < low + least; end++) {
      const item = items[end];
      let left = low;
      for (let right = end; left < right; ) {
        const middle = (left + right) >> 1;
        if (order(item, items[middle]) < 0) right = middle;
        else left = middle + 1;
      }
      for (let i = end; i > left; i--) items[i] = items[i - 1];
      items[left] = item;
    }
    return end;
  }

  /** How many of the items come before some key, by exponential search from one of their ends. */
  function gallop(
    items: unknown[],
    from: number,
    to: number,
    isBackward: boolean,
    isBefore: (item: unknown) => boolean,
  ): number {
    const hint = isBackward ? to - 1 : from;
    const rises = isBefore(items[hint]);
    const [sign, most] = rises ? [1, to - hint] : [-1, hint - from + 1];
    let [near, far] = [0, 1];
    while (far < most && isBefore(items[hint + sign * far]) === rises)
      [near, far] = [far, 2 * far + 1];
    far = Math.min(far, most);
    let [left, right] = rises ? [hint + near + 1, hint + far] : [hint - far + 1, hint - near];
    while (left < right) {
      const middle = (left + right) >> 1;
      if (isBefore(items[middle])) left = middle + 1;
      else right = middle;
    }
    return right - from;
  }

  /** Merges neighbouring runs from the end of the shorter, and gives the next threshold for galloping. */
  function merge(items: unknown[], [low, middle, high]: number[], threshold: number, order: Order) {
    const upTo = (key: unknown) => (item: unknown) => !(order(key, item) < 0);
    const below = (key: unknown) => (item: unknown) => order(item, key) < 0;
    const start = low + gallop(items, low, middle, false, upTo(items[middle]));
    if (start === middle) return threshold;
    const end = middle + gallop(items, middle, high, true, below(items[middle - 1]));
    if (end === middle) return threshold;

    const isBackward = middle - start > end - middle;
    const runOf = (from: number, to: number) => ({
      all: items.slice(from, to),
      from: 0,
      to: to - from,
    });
    const [a, b] = [runOf(start, middle), runOf(middle, end)];
    const [short, long] = isBackward ? [b, a] : [a, b];
    let at = isBackward ? end : start;
    const sizeOf = (run: typeof a) => run.to - run.from;
    const next = (run: typeof a) => run.all[isBackward ? run.to - 1 : run.from];
    /** The last of the shorter run is known to come last. */
    const take = (run: typeof a, count: number): boolean => {
      for (let i = 0; i < count; i++)
        items[isBackward ? --at : at++] = run.all[isBackward ? --run.to : run.from++];
      return sizeOf(short) > 1 && sizeOf(long) > 0;
    };
    const leading = (run: typeof a): number => {
      const isBefore = run === a ? upTo(next(b)) : below(next(a));
      const before = gallop(run.all, run.from, run.to, isBackward, isBefore);
      return isBackward ? sizeOf(run) - before : before;
    };

    let least = threshold;
    let goesOn = take(long, 1);
    while (goesOn) {
      let winner: typeof a | undefined;
      for (let wins = 0; goesOn && wins < least; wins++) {
        const run = order(next(b), next(a)) < 0 ? long : short;
        if (run !== winner) [winner, wins] = [run, 0];
        goesOn = take(run, 1);
      }
      if (!goesOn) break;
      least++;
      for (let most = LEAST_GALLOP; goesOn && most >= LEAST_GALLOP; ) {
        least = Math.max(1, least - 1);
        most = leading(a);
        goesOn = take(a, most) && take(b, 1);
        const count = goesOn ? leading(b) : 0;
        goesOn &&= take(b, count) && take(a, 1);
        most = Math.max(most, count);
      }
      if (goesOn) least++;
    }
    take(long, sizeOf(long));
    take(short, sizeOf(short));
    return least;
  }

  function timsort(items: unknown[], order: Order): unknown[] {
    let [least, odd] = [items.length, 0];
    for (; least >= 64; least >>= 1) odd |= least & 1;
    /** Where the runs that wait to be merged start and end. */
    const bounds = [0];
    const size = (run: number) => bounds[run + 1] - bounds[run];
    const isBalanced = (run: number) => run < 2 || size(run - 2) > size(run - 1) + size(run);
    let threshold = LEAST_GALLOP;
    const collapse = (isLast: boolean): void => {
      for (let run = bounds.length - 3; run >= 0; run = bounds.length - 3) {
        if (isLast || !isBalanced(run + 1) || !isBalanced(run)) {
          if (run > 0 && size(run - 1) < size(run + 1)) run--;
        } else if (size(run) > size(run + 1)) return;
        threshold = merge(items, bounds.slice(run, run + 3), threshold, order);
        bounds.splice(run + 1, 1);
      }
    };
    for (let low = 0; low < items.length; collapse(false)) {
      low = sortRun(items, low, least + odd, order);
      bounds.push(low);
    }
    collapse(true);
    return items;
  }

  function mergeSort(items: unknown[], order: Order): unknown[] {
    if (items.length < 2) return items;
    const half = items.length >> 1;
    const [a, b] = [items.slice(0, half), items.slice(half)].map((part) => mergeSort(part, order));
    let [i, k] = [0, 0];
    return items.map(() =>
      i < a.length && (k === b.length || !(order(a[i], b[k]) > 0)) ? a[i++] : b[k++],
    );
  }

  /** `undefined` goes last, and holes after that. */
  function sort(list: unknown[], order: Order): unknown[] {
    const { length } = list;
    if (!(length > 1)) return list;
    const items: unknown[] = [];
    let present = 0;
    for (let i = 0; i < length; i++) {
      const item = list[i];
      if (item !== undefined) items[items.length] = item;
      if (item !== undefined || i in list) present++;
    }
    if (items.length < 64) sortRun(items, 0, 64, order);
    else timsort(items, order);
    for (let i = 0; i < present; i++) list[i] = items[i];
    for (let i = present; i < length; i++) delete list[i];
    return list;
  }

  function sortTyped(list: Int8Array, order: Order): Int8Array {
    list.set(mergeSort([...list], order) as number[]);
    return list;
  }

  return { sort, sortTyped };
}
