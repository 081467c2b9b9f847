/** What a problem may ask for. Each is far above real problems, and refused at once when passed. */
export const LIMITS = {
  /** Bytes of one file. */
  sourceBytes: 1024 * 1024,
  /** Levels of parentheses. */
  nesting: 500,
  bitVectorWidth: 4096,
  /** Instances of one parametric datatype or function. */
  instances: 64,
  imports: 64,
  maxSize: 1000,
} as const;
