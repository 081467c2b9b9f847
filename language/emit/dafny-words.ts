import { Level } from '../print/phrase.js';

export const KEYWORDS =
  `abstract allocated array as assert assume bool break by calc case char class codatatype
  colemma const constructor copredicate datatype decreases else ensures exists expect export extends
  false forall free fresh function ghost greatest if imap import in include inductive int invariant is iset
  iterator label least lemma map match method modifies modify module multiset nat new newtype null object
  old opaque opened ORDINAL predicate print protected provides reads real refines requires return
  returns reveal reveals seq set static string then this trait true twostate type unchanged var where
  while witness yield yields i' j'`.split(/\s+/);

/** The functions of the bundled libraries that Dafny has words for. */
export const LIBRARY = new Map<string, readonly [string, number]>([
  ['len', ['|$1|', Level.atom]],
  ['length', ['|$1|', Level.atom]],
  ['nth', ['$1[$2]', Level.atom]],
  ['nth-defined', ['0 <= $2 < |$1|', Level.relation]],
  ['count', ['multiset($2)[$1]', Level.atom]],
  ['append', ['$1 + $2', Level.sum]],
  ['joined', ['$1 + $2', Level.sum]],
  ['only', ['[$1]', Level.atom]],
  ['member', ['$1 in $2', Level.relation]],
  ['permutation', ['multiset($1) == multiset($2)', Level.relation]],
  ['sorted', ["forall i', j' :: 0 <= i' < j' < |$1| ==> $1[i'] <= $1[j']", Level.open]],
]);

/** A symbol, and the levels that `infix` takes. */
export const INFIX = new Map<string, readonly [string, number, number?, number?]>([
  ['and', ['&&', Level.and, Level.relation, Level.relation]],
  ['or', ['||', Level.or, Level.relation, Level.relation]],
  ['=>', ['==>', Level.implies]],
  ['+', ['+', Level.sum, Level.sum]],
  ['-', ['-', Level.sum, Level.sum]],
  ['*', ['*', Level.product, Level.product]],
  ['=', ['==', Level.relation]],
  ...['distinct', 'xor'].map((name) => [name, ['!=', Level.relation]] as const),
  ...['<', '<=', '>', '>='].map((name) => [name, [name, Level.relation]] as const),
]);

/** The operators whose operands are all put in parentheses, unless they are atoms. */
export const OPERATORS = new Map<string, readonly [string, number]>([
  ['div', ['$1 / $2', Level.product]],
  ['mod', ['$1 % $2', Level.product]],
  ['abs', ['if $1 < 0 then -$1 else $1', Level.open]],
  ['bvnot', ['!$1', Level.prefix]],
  ['bvneg', ['-$1', Level.prefix]],
  ['bv2nat', ['$1 as int', Level.other]],
  ...Object.entries({
    bvadd: '+',
    bvsub: '-',
    bvmul: '*',
    bvand: '&',
    bvor: '|',
    bvxor: '^',
    bvult: '<',
    bvule: '<=',
    bvugt: '>',
    bvuge: '>=',
  }).map(([name, symbol]) => [name, [`$1 ${symbol} $2`, Level.relation]] as const),
]);
