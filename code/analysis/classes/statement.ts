// A line about a class, read as JavaScript. Its form is `guard ⇒ step; step; conclusion`,
// which `const s = new C();` may precede.

import type TS from 'typescript';
import { quoted } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn, operatorOf } from '../../frontend/program/syntax.js';
import { parseLawPart, splitAt } from '../claims/law-syntax.js';
import type { ClaimStep } from '../induction/driver.js';
import type { ClassInterface, MemberVariable } from './interface.js';
import { LawScope } from './scope.js';

export interface LawStatement {
  readonly text: string;
  /** The name of the object: `this` in an invariant. Absent if the line makes its own. */
  readonly receiver?: string;
  /** Whether it starts with `const s = …;`. */
  readonly declaresObject: boolean;
  readonly variables: readonly MemberVariable[];
  readonly steps: readonly ClaimStep[];
  readonly holds: string;
  /** Whether it ends with `s = old(s)`. `holds` then needs what a `TermGroup` is given. */
  readonly isUnchanged: boolean;
  /** Whether it calls nothing that was seen to change the object. */
  readonly onlyReads: boolean;
  /** The guards that come before any such call. */
  readonly guard?: string;
}

/** What trying the members has shown. */
export interface MemberUsage {
  /** Whether a term gives a primitive, or a list of them, by its `keyOfTerm`. */
  readonly kinds: ReadonlyMap<string, 'scalar' | 'list'>;
  /** The methods that change the object. `old` speaks of the time before the first call of one. */
  readonly changing: readonly string[];
}

/** The comment tells equal content from JavaScript's own `==`. */
const CONTENT = '/*=*/';
const EQUALITY = { '=': `==${CONTENT}`, '≠': `!=${CONTENT}` };
const SAME_ITEMS = '((a, b) => a.length === b.length && a.every((it, i) => it === b[i]))';
const SAME_CONTENT =
  `((a, b) => a === b || (typeof a === 'object' && typeof b === 'object' && JSON.stringify(a, $entries) === JSON.stringify(b, $entries)))`.replaceAll(
    '$entries',
    '(_, it) => (it instanceof Set || it instanceof Map ? [...it] : it)',
  );

export function javaScriptOf({ steps, holds }: LawStatement): string {
  const statements = steps.map((step) => {
    if (typeof step === 'string') return step.replace(/^var /, 'const ');
    if ('given' in step) return `if (!(${step.given})) return true;`;
    return `try { ${step.returns}; } catch { return true; }`;
  });
  return steps.length > 0 ? `(() => { ${statements.join(' ')} return ${holds}; })()` : holds;
}

/** `s.get(k)?.value` is `.get()?.value`, of whichever object and arguments. */
export function keyOfTerm(text: string): string {
  return text.replace(/(new )?[\w$]+(\([^()]*\))?(?=\.)/, '').replace(/\([^()]*\)/g, '()');
}

/**
 * Throws a `ProblemError` if the text is no such line, or names what the class does not offer.
 * `isForProof` gives the JavaScript the names that an `ObjectClaim` has.
 */
export function readStatement(
  text: string,
  api: ClassInterface,
  { kinds, changing }: MemberUsage,
  isForProof = false,
): LawStatement {
  const scope = new LawScope(text, api);
  const saved = new Map<string, string>();

  function parsed(source: string): TS.Expression {
    const whole =
      parseLawPart(source, EQUALITY) ??
      scope.fail('syntax', `${quoted(source.trim())} is not an expression`);
    scope.add(whole);
    return whole.expression;
  }

  function kindOf(node: TS.Expression): 'scalar' | 'list' | undefined {
    if (ts.isParenthesizedExpression(node)) return kindOf(node.expression);
    if (isOld(node)) return kindOf(node.arguments[0]);
    const isLogical = ts.isBinaryExpression(node) && /^(&&|\|\||\?\?|,)$/.test(operatorOf(node));
    const isComputed = ts.isBinaryExpression(node) || ts.isPrefixUnaryExpression(node);
    const isLiteral = /^(\d+|true|false|null|undefined|"[^"]*")$/.test(node.getText());
    return (isComputed && !isLogical) || isLiteral
      ? 'scalar'
      : kinds.get(keyOfTerm(node.getText()));
  }

  function written(node: TS.Node): string {
    const isName = (node.parent as TS.NamedDeclaration).name !== node;
    if (isForProof && isName && scope.receivers.has(node.getText())) return 's';
    if (isForProof && scope.isCreation(node)) return `$new(${node.arguments?.map(written) ?? ''})`;
    if (isOld(node)) {
      const [term] = node.arguments;
      const inner = nodesIn(term).find((one) => scope.isBoundOutside(one, term));
      if (inner)
        scope.fail(
          'name',
          `${quoted(inner.getText())} has no value before the calls, where \`old\` is taken`,
        );
      const [kind, code] = [kindOf(term), written(term)];
      // The object may go on to change the very array that it has given.
      const copy = { scalar: code, list: `[...${code}]`, other: `structuredClone(${code})` };
      const value = copy[kind ?? 'other'];
      if (!saved.has(value)) saved.set(value, `$old${saved.size > 0 ? saved.size + 1 : ''}`);
      return saved.get(value) as string;
    }
    if (ts.isBinaryExpression(node)) {
      const isOrder = (one: TS.Node) =>
        ts.isBinaryExpression(one) && /^[<>]=?$/.test(operatorOf(one));
      if (isOrder(node) && isOrder(node.left))
        scope.fail('syntax', `write ${quoted(node.getText())} as two comparisons, joined by &&`);
      if (node.right.getFullText().startsWith(CONTENT)) return equality(node);
    }
    const source = node.getSourceFile().text;
    let [code, at] = ['', node.getStart()];
    node.forEachChild((child) => {
      code += source.slice(at, child.getStart()) + written(child);
      at = child.end;
    });
    return code + source.slice(at, node.end);
  }

  function equality(node: TS.BinaryExpression): string {
    const isObject = (side: TS.Node) =>
      isOld(side) && /^(s|this)$/.test(side.arguments[0].getText()) && !scope.variables.has('s');
    if ([node.left, node.right].some(isObject))
      scope.fail('syntax', `the object is compared only by \`s = old(s)\` at the end of a law`);
    const [left, right] = [node.left, node.right].map(written);
    const both = [node.left, node.right].map(kindOf);
    if (both.includes('scalar')) return `${left} ${operatorOf(node)}= ${right}`;
    const same = both.includes('list') ? (isForProof ? '$same' : SAME_ITEMS) : SAME_CONTENT;
    return `${operatorOf(node) === '!=' ? '!' : ''}${same}(${left}, ${right})`;
  }

  function condition(source: string): string {
    const sides = splitAt(source, /⇔/).map(({ part }) => part);
    if (sides.length === 2) return sides.map((side) => `(${condition(side)})`).join(' === ');
    const conjuncts = splitAt(source, /∧/).map(({ part }) => part);
    const hasEnding = conjuncts.some((part) => /\s(throws|returns)\s*$/.test(part));
    if (hasEnding && conjuncts.length > 1) {
      if (splitAt(source, /∨/).length > 1)
        scope.fail('syntax', '`throws` and `returns` do not go with ∨');
      return conjuncts.map(condition).join(' && ');
    }
    const [, term, ending] = /^(.*\S)\s+(throws|returns)\s*$/s.exec(source) ?? [];
    if (!term) return written(parsed(source));
    const isThrown = ending === 'throws';
    return `(() => { try { ${written(parsed(term))}; } catch { return ${isThrown}; } return ${!isThrown}; })()`;
  }

  /** The call, if the part says no more than how one that makes or changes an object ends. */
  function changeIn(part: string, ending: string): string | undefined {
    const [, call = ''] = new RegExp(`^(.*\\S)\\s+${ending}\\s*$`, 's').exec(part) ?? [];
    const isChange =
      call.includes(`${api.creation.callee}(`) || changing.some((key) => call.includes(`.${key}(`));
    return isChange && splitAt(part, /[∧∨⇔]/).length === 1 ? written(parsed(call)) : undefined;
  }

  const [declaration = '', declared] = /^\s*const\s+([\w$]+)\s*=/.exec(text) ?? [];
  const parts = splitAt(text.slice(declaration.length), /[⇒;]/);
  if (declared && parts[0].sign !== ';')
    scope.fail('syntax', `\`;\` and a claim must follow the value of ${quoted(declared)}`);
  if (declared) scope.receivers.add(declared);
  const made = parts
    .splice(0, declared ? 1 : 0)
    .map(({ part }) => `var ${declared} = ${written(parsed(part))};`);
  const { part: last = '' } = parts.pop() ?? {};
  const steps = parts.map(({ part, sign }): ClaimStep => {
    if (sign === ';') return `${written(parsed(part))};`;
    const returns = changeIn(part, 'returns');
    return returns ? { returns } : { given: condition(part) };
  });
  const [thrown, returned] = ['throws', 'returns'].map((ending) => changeIn(last, ending));
  if (thrown || returned) steps.push(thrown ? { returns: thrown } : `${returned};`);
  const [, compared] = /^\s*([\w$]+)\s*=\s*old\(\s*\1\s*\)\s*$/.exec(last) ?? [];
  const isUnchanged = !declared && scope.receivers.has(compared) && !scope.variables.has(compared);
  const holds = isUnchanged
    ? `$isAsBefore(${isForProof ? 's' : compared}, $again)`
    : thrown || returned
      ? `${!thrown}`
      : condition(last);
  const first = steps.findIndex(
    (one) =>
      typeof one === 'string' ||
      !('given' in one) ||
      one.given.includes('$old') ||
      changing.some((key) => one.given.includes(`.${key}(`)),
  );
  const guards = steps.slice(0, first < 0 ? undefined : first).flatMap(Object.values);
  const copies = [...saved].map(([value, name]) => `var ${name} = ${value};`);
  steps.splice(first < 0 ? steps.length : first, 0, ...copies);
  const receiver = scope.receiver();
  return {
    text,
    receiver: declared ? undefined : receiver,
    declaresObject: declared !== undefined,
    variables: [...scope.variables.values()],
    steps: [...made, ...steps],
    holds,
    isUnchanged,
    onlyReads: first < 0 && !changing.some((key) => text.includes(`.${key}(`)),
    guard: guards.length > 0 && !declared ? `(${guards.join(') && (')})` : undefined,
  };
}

function isOld(node: TS.Node): node is TS.CallExpression {
  return (
    ts.isCallExpression(node) && node.expression.getText() === 'old' && node.arguments.length === 1
  );
}
