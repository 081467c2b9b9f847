import {
  type BoundNames,
  type Expression,
  freeNames,
  type Name,
  type WordApplication,
} from '../expression.js';
import { CHARACTER } from '../types.js';

/** What the variables of the bodies around an expression are called. */
export class BoundNaming {
  private constructor(
    private readonly taken: readonly string[],
    private readonly given: ReadonlyMap<Name, string>,
  ) {}

  static of(root: Expression, reserved: readonly string[] = []): BoundNaming {
    return new BoundNaming(
      [...reserved, ...[...freeNames(root)].map(({ name }) => name)],
      new Map(),
    );
  }

  nameOf(name: Name): string | undefined {
    return this.given.get(name);
  }

  /** For the body of `binder`. */
  inside(binder: WordApplication, { element, index }: BoundNames): BoundNaming {
    const [list] = binder.args;
    const isKey = list.kind === 'application' && list.word.text.startsWith('keys(');
    const isCount = list.kind === 'application' && list.word.text.startsWith('[{0}..');
    const wanted = element.shape === CHARACTER ? 'cde' : isKey || isCount ? 'kmd' : 'eyz';
    const own = this.fresh(wanted, []);
    const names = [own, this.fresh('ijk', [own])];
    return new BoundNaming(
      [...this.taken, ...names.slice(0, usesIndex(binder) ? 2 : 1)],
      new Map([...this.given, [element, names[0]], [index, names[1]]]),
    );
  }

  private fresh(letters: string, others: readonly string[]): string {
    for (let n = 0; ; n++) {
      const candidates = [...letters].map((letter) => `${letter}${n || ''}`);
      const free = candidates.find((one) => !this.taken.includes(one) && !others.includes(one));
      if (free) return free;
    }
  }
}

export function usesIndex({ args, bound }: WordApplication): boolean {
  return bound !== undefined && freeNames(args[1]).has(bound.index);
}

/** As JavaScript writes it, and as it is read back. */
export function showConstant(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(showConstant).join(', ')}]`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value).replace(/(?! )[\p{C}\p{Z}\p{M}]/gu, (c) =>
    c
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join(''),
  );
}
