/** The reserved words of SMT-LIB, and the names that cvc5 or z3 keep besides the operators. */
export const RESERVED = `
  _ ! as let match par forall exists lambda BINARY DECIMAL HEXADECIMAL NUMERAL STRING
  assert check-sat check-sat-assuming echo exit include pop push reset reset-assertions simplify
  block-model block-model-values find-synth find-synth-next
  Int Bool Real String Array List Seq Set Bag Tuple UnitTuple Table Relation Nullable Unicode RegEx
  RegLan BitVec FiniteField FloatingPoint Float16 Float32 Float64 Float128 RoundingMode StringSequence
  true false is update tuple bag char bv fp sep pto wand eqrange root-obj select store const map default
  union intersection subset complement setminus rem min max implies iff if insert head tail nil cons
  member choose exp sqrt pi euler to_real to_int is_int sin cos tan csc sec cot arcsin arccos arctan
  arccsc arcsec arccot RNA RNE RTN RTP RTZ roundNearestTiesToAway roundNearestTiesToEven
  roundTowardNegative roundTowardPositive roundTowardZero bvcomp bvnand bvnor bvxnor bvredand bvredor
  bvnego bvsaddo bvsdivo bvsmulo bvssubo bvuaddo bvumulo bvusubo ubv_to_int sbv_to_int
`
  .trim()
  .split(/\s+/);

/** Solvers add commands and theory functions under these prefixes from one version to the next. */
const FAMILY =
  /^(?:(?:declare|define|get|set)(?=-)|(?:bag|ff|fp|int|nullable|re|real|rel|sep|seq|set|str|table|tuple)(?=\.))./;

/** The name, changed if it is of a form that solvers keep for themselves. */
export function spell(name: string): string {
  return name
    .replace(FAMILY, (prefix) => `${prefix.slice(0, -1)}_`)
    .replace(/^[.@]|[\\\p{Cc}]/gu, '_');
}
