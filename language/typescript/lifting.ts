import type { Node } from '@babel/types';
import { atomsOf, type Sexp } from '../print/sexp.js';
import { applied } from './datatypes.js';
import type { Frame } from './frame.js';
import type { Type } from './types.js';

/** A loop as a recursive function of its own. */
export class Lifted {
  private readonly name: string;
  /** The names from outside, which the function takes as parameters if it uses them. */
  private readonly outer: ReadonlyMap<string, Type>;
  private readonly parameters: Sexp[] = [];
  private readonly calls: Sexp[][] = [];

  constructor(
    kind: string,
    private readonly frame: Frame,
    private readonly node: Node,
  ) {
    const { locals } = frame.around;
    this.name = frame.unit.names.fresh(`${locals.owner}.${kind}`);
    this.outer = new Map(locals.types);
  }

  /** Something that changes from one turn to the next. */
  parameter(name: string, type: Type) {
    const value = this.frame.unknown(name, type);
    this.parameters.push([value.term, this.frame.sortOf(type)]);
    return value;
  }

  /** A call from the body, with a term for each `parameter`. */
  again(args: readonly Sexp[]): Sexp {
    const call = [this.name, ...args];
    this.calls.push(call);
    return call;
  }

  /** Defines the function, and gives the call that starts it. */
  define(sort: Sexp, body: Sexp, args: readonly Sexp[]): Sexp {
    const { frame, name, node } = this;
    const used = [...atomsOf(body)].filter((atom) => this.outer.has(atom));
    const fixed = used.map((atom) => [atom, frame.sortOf(this.outer.get(atom) as Type)]);
    const parameters = [...this.parameters, ...fixed];
    // A call needs an argument to be a list, which is how `again` could be filled in later.
    const extra = parameters.length > 0 ? used : ['true'];
    if (parameters.length === 0) parameters.push(['_', 'Bool']);
    for (const call of this.calls) call.push(...extra);
    frame.unit.definitions.push({ name, parameters, sort, body, node });
    return applied(name, [...args, ...extra]);
  }
}

/** `(match list ((nil whenEmpty) ((cons head tail) otherwise)))`. */
export function matchList(
  list: Sexp,
  whenEmpty: Sexp,
  head: Sexp,
  tail: Sexp,
  otherwise: Sexp,
): Sexp {
  return [
    'match',
    list,
    [
      ['nil', whenEmpty],
      [['cons', head, tail], otherwise],
    ],
  ];
}
