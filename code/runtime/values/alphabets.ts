export const LOWER = [...'abcdefghijklmnopqrstuvwxyz'];
export const UPPER = LOWER.map((letter) => letter.toUpperCase());
export const DIGITS = [...'0123456789'];
export const PUNCTUATION = [...'!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~'];
export const SPACES = [...'   \t\n\r'];
export const ASCII = [...LOWER, ...UPPER, ...DIGITS, ...PUNCTUATION, ...SPACES];

/** Letters whose case changes their length or has no way back, marks, and surrogate pairs. */
export const BEYOND_ASCII = [...'ßßİİéÉñøÆıΣςǅﬁжЖ中٣€\u0301\u00a0\u2028😀😀𝒳𐐀'];
