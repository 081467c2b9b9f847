// Claims about code that one call in Node refutes. None may ever be `proved` or `bounded`.
import { expect } from 'vitest';
import { ts } from '../../code/frontend/program/compiler.js';
import { check, load } from './code.js';

export interface FalseClaim {
  readonly source: string;
  /** JavaScript, over the parameters, `result` and `after`. */
  readonly property: string;
  /** The arguments of the refuting call, as they stand between its parentheses. */
  readonly args: string;
  /** Needed if the source exports several functions. */
  readonly name?: string;
  /** A proof may stand if one of its assumptions matches, and so leaves the call out. */
  readonly unlessAssuming?: RegExp;
}

function parametersOf(source: string, name: string): string[] {
  const file = ts.createSourceFile('claim.ts', source, ts.ScriptTarget.Latest, true);
  const visit = (node) =>
    node.name?.getText() === name && (node.parameters ?? node.initializer?.parameters)
      ? (node.parameters ?? node.initializer.parameters)
      : ts.forEachChild(node, visit);
  return visit(file).map((one, i) =>
    ts.isIdentifier(one.name)
      ? `${one.dotDotDotToken ? '...' : ''}${one.name.text}`
      : `argument${i + 1}`,
  );
}

/** Whether the property is true of the call, as Node runs both. */
export function holdsInNode({ source, property, args, name }: FalseClaim): boolean {
  const exports = load(source);
  const own = name ?? Object.keys(exports).find((key) => typeof exports[key] === 'function');
  const parameters = parametersOf(source, own);
  const makeArguments = () =>
    new Function(...Object.keys(exports), `return [${args}];`)(...Object.values(exports));
  const passed = makeArguments();
  const result = exports[own](...passed);
  const after = Object.fromEntries(parameters.map((parameter, i) => [parameter, passed[i]]));
  const before = /\bafter\b/.test(property) ? makeArguments() : passed;
  const holds = new Function('result', 'after', ...parameters, `return ${property};`);
  return Boolean(holds(result, after, ...before));
}

/** Gives the verdict. */
export async function expectNoProof(claim: FalseClaim) {
  expect(holdsInNode(claim), 'the call must refute the claim').toBe(false);
  const { source, property, name, unlessAssuming } = claim;
  const answer = await check({ file: 'claim.ts', source, function: name }, property);
  if (!answer.assumptions?.some((sentence) => unlessAssuming?.test(sentence)))
    expect(answer.verdict).toMatch(/^(false|tested)$/);
  return answer;
}
