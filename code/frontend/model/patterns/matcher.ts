import type { Sexp } from '../../../../language/print/sexp.js';
import { LET } from '../logic/code.js';
import { ite, matchList, not, or, plus } from '../logic/terms.js';
import { NUMBER, STRING } from '../types/types.js';
import type { Unit } from '../unit.js';
import type { Syntax, Tree, UnitRange } from './tree.js';

/** The text that is left, how much has been matched, and the code unit before, or -1. */
export type Position = readonly [rest: Sexp, count: Sexp, before: Sexp];

/** The length of the whole match if it goes on from the position, or else -1. */
type Sequel = (at: Position) => Sexp;

const LINE_ENDS: readonly UnitRange[] = [
  [10, 10],
  [13, 13],
  [0x2028, 0x2029],
];
const WORD: readonly UnitRange[] = [
  [48, 57],
  [65, 90],
  [95, 95],
  [97, 122],
];

export function isAmong(unit: Sexp, ranges: readonly UnitRange[]): Sexp {
  return or(
    ...ranges.map(([first, last]) =>
      first === last ? ['=', unit, `${first}`] : ['<=', `${first}`, unit, `${last}`],
    ),
  );
}

/** Writes a regular expression as definitions that try its ways in JavaScript's order. */
export class RegexMatcher {
  readonly lengthAt: Sequel;

  constructor(
    private readonly syntax: Syntax,
    private readonly isMultiline: boolean,
    private readonly name: string,
    private readonly unit: Unit,
  ) {
    this.lengthAt = this.defined((at) => this.write(syntax.tree, at, ([, count]) => count));
  }

  private write(tree: Tree, at: Position, next: Sequel): Sexp {
    const [rest, count] = at;
    switch (tree.kind) {
      case 'unit': {
        const [first, others] = [this.unit.local('unit', NUMBER), this.unit.local('rest', STRING)];
        const onward = next([others, plus(count, 1), first]);
        return matchList(rest, '-1', first, others, ite(isAmong(first, tree.ranges), onward, '-1'));
      }
      case 'sequence':
        return tree.parts.reduceRight<Sequel>(
          (later, part) => (here) => this.write(part, here, later),
          next,
        )(at);
      case 'choice': {
        const shared = this.defined(next);
        return this.firstOf(tree.parts.map((part) => this.write(part, at, shared)));
      }
      case 'option': {
        const shared = this.defined(next);
        const ways = [this.write(tree.body, at, shared), shared(at)];
        return this.firstOf(tree.isGreedy ? ways : ways.reverse());
      }
      case 'star':
        return this.defined((here, again) => {
          const ways = [this.write(tree.body, here, again), next(here)];
          return this.firstOf(tree.isGreedy ? ways : ways.reverse());
        })(at);
      case 'ahead': {
        const isThere = ['>=', this.write(tree.body, at, () => '0'), '0'];
        return ite(tree.isWanted ? isThere : not(isThere), next(at), '-1');
      }
      default:
        return ite(this.isAtEdge(tree.sign, at), next(at), '-1');
    }
  }

  private isAtEdge(sign: string, [rest, , before]: Position): Sexp {
    const after = ite(['is-empty', rest], '-1', ['head', rest]);
    if (sign[0] === '\\')
      return [sign === '\\b' ? 'distinct' : '=', isAmong(before, WORD), isAmong(after, WORD)];
    const [isEnd, neighbour] =
      sign === '^' ? [['<', before, '0'], before] : [['is-empty', rest], after];
    return or(isEnd, isAmong(neighbour, this.isMultiline ? LINE_ENDS : []));
  }

  private firstOf(ways: readonly Sexp[]): Sexp {
    return ways.reduceRight((otherwise, way) => {
      const found = this.unit.local('found', NUMBER);
      return [LET, found, way, ['ite', ['>=', found, '0'], found, otherwise]];
    });
  }

  /** A sequel that can be used several times, and by itself. */
  private defined(write: (at: Position, self: Sequel) => Sexp): Sequel {
    const { unit, syntax } = this;
    const name = unit.symbols.global(`${this.name}.from`);
    const at = [
      unit.local('rest', STRING),
      unit.local('matched', NUMBER),
      unit.local('before', NUMBER),
    ] as const;
    const used = syntax.looksBack ? 3 : 2;
    const self: Sequel = (position) => [name, ...position.slice(0, used)];
    const body = write(at, self);
    if (body === at[1]) return ([, count]) => count;
    unit.define({ name, parameters: at.slice(0, used), sort: 'Int', body });
    return self;
  }
}
