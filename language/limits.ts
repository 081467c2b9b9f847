/** What a problem may ask for. Each is far above real problems, and refused at once when passed. */
export const LIMITS = {
  /** Bytes of a problem together with the files that it imports. */
  sourceBytes: 1024 * 1024,
  imports: 64,
  /** Levels of parentheses, and levels of a function's body once its calls are written out. */
  nesting: 500,
  /** Characters of a number or of a name without bars. */
  wordLength: 4500,
  /** Arguments of one application, and names in one list of parameters, fields or bindings. */
  operands: 1000,
  /** `distinct` compares every pair. */
  distinctOperands: 100,
  notationLength: 200,
  variables: 500,
  /** In one file. Constructors, selectors and testers count as functions. */
  functions: 5000,
  /** In one file. */
  sorts: 200,
  /** Names in one sort, once every `define-sort` is written out. */
  sortSize: 100,
  nonterminals: 200,
  /** Nodes of the least deep term of a nonterminal. */
  termSize: 100_000,
  bitVectorWidth: 4096,
  /** Instances of one parametric datatype or function, and overloads of one name. */
  instances: 64,
  maxSize: 1000,
  /** Bits of a sum or a product during evaluation. */
  integerBits: 16_384,
  /** Nodes of a value that is compared or quantified over. */
  valueNodes: 5_000_000,
} as const;

/** Of a request to a service: room for the largest problem in any encoding, or with its imports. */
export const BODY_BYTES = 4 * LIMITS.sourceBytes;
