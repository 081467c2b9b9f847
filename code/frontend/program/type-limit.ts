// TypeScript's checker cannot be cancelled while it works out a type, which can take it minutes.
// It makes types all along, so their constructor is where its work is counted and stopped.
import type TS from 'typescript';
import { clipped, type ProblemError, quoted } from '../../../language/index.js';
import { ts } from './compiler.js';

/** For one question, in instantiations: about a second's worth. */
const MOST_WORK = 1_000_000;
const WORK_PER_TYPE = 5;

/** The compiler's declarations leave out these counts, and the allocator. */
type CountingChecker = TS.TypeChecker & Record<`get${'Instantiation' | 'Type'}Count`, () => number>;
const { objectAllocator } = ts as unknown as {
  objectAllocator: { getTypeConstructor(): new (checker: TS.TypeChecker, flags: number) => object };
};

const limited = new WeakSet<TS.TypeChecker>();
/** Throws if the question in hand has taken too much. */
let checkWork: (() => void) | undefined;

class CountedType extends objectAllocator.getTypeConstructor() {
  constructor(checker: TS.TypeChecker, flags: number) {
    super(checker, flags);
    checkWork?.();
  }
}
objectAllocator.getTypeConstructor = () => CountedType;

/** Has each method throw a fault if it takes too much. The checker is then left halfway, and so answers no more. */
export function limitTypes(
  checker: TS.TypeChecker,
  faultAt: (message: string, node?: TS.Node) => ProblemError,
): TS.TypeChecker {
  if (limited.has(checker)) return checker;
  limited.add(checker);
  const { getInstantiationCount, getTypeCount } = checker as CountingChecker;
  const work = (): number => getInstantiationCount() + WORK_PER_TYPE * getTypeCount();
  let fault: ProblemError | undefined;
  for (const [name, method] of Object.entries(checker)) {
    if (typeof method !== 'function') continue;
    Reflect.set(checker, name, (...args: unknown[]) => {
      if (fault) throw fault;
      const [outer, most] = [checkWork, work() + MOST_WORK];
      checkWork ??= () => {
        if (work() <= most) return;
        fault ??= faultAt(...blamed(args[0]));
        throw fault;
      };
      try {
        const answer = method(...args);
        // Work that makes no type ends at the compiler's own limit, where it answers `any`.
        checkWork();
        return answer;
      } finally {
        checkWork = outer;
      }
    });
  }
  return checker;
}

/** The message and its place, from the node, symbol, signature or type that was asked about. */
function blamed(asked: unknown): [string, TS.Node?] {
  const { pos, declaration, declarations, aliasSymbol, symbol } = Object(asked);
  const node: TS.NamedDeclaration | undefined =
    pos === undefined
      ? (declaration ?? (declarations ?? (aliasSymbol ?? symbol)?.declarations)?.[0])
      : asked;
  const shown = (part: TS.Node): string => quoted(clipped(part.getText().replace(/\s+/g, ' '), 60));
  const what = node ? `the type of ${shown(node.name ?? node)}` : 'a type of this code';
  const written = node ? typesNamedIn(node) : [];
  const names = [...new Set(written.map(shown))].join(', ');
  const message = `${what}${names && `, which uses ${names},`} takes TypeScript too much work`;
  return [`${message}; give it a simpler one`, written[0] ?? node];
}

function typesNamedIn(node: TS.Node): TS.Node[] {
  if (ts.isTypeReferenceNode(node)) return [node];
  return ts.isBlock(node) ? [] : node.getChildren().flatMap(typesNamedIn);
}
