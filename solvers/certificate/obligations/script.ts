import { Names } from '../../../language/index.js';

/** A certificate's index does not give the obligations that it should. The message says why. */
export class InvalidCertificate extends Error {}

export function demand<T>(value: T | undefined | false, fault: string): T {
  if (value === undefined || value === false) throw new InvalidCertificate(fault);
  return value;
}

/**
 * The user's names in solver text. Each starts with `$`, so that none is a word of any solver,
 * and has only plain characters, so that none is a command.
 */
export function solverNames(): Names {
  return new Names([], '.', (name) => `$${name.replace(/[^\w.^+*/<>=!?-]+/g, '_')}`);
}

/** One line, whatever the text holds. */
export function commentOf(text: string): string {
  return `; ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}`.trimEnd();
}

/** A whole file of standard SMT-LIB, which starts with what it says. */
export function scriptOf(comments: readonly string[], commands: string): string {
  return `${comments.map(commentOf).join('\n')}\n\n(set-logic ALL)\n${commands}(check-sat)\n`;
}

/**
 * Does some work on one part of the index, whose name any fault then starts with. An index can be
 * malformed in more ways than the encodings expect, so whatever they throw is a fault of it.
 */
export function within<T>(part: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const message = `${part ? `${part}: ` : ''}${(error as Error).message}`;
    throw new InvalidCertificate(message, { cause: error });
  }
}
