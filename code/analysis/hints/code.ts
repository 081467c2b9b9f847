import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import { hasReceiver } from '../../frontend/program/members.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { isAccess, keyOf, nodesIn } from '../../frontend/program/syntax.js';
import { isUndefined, optionsOf } from '../../frontend/signature/shape.js';
import type { Signature } from '../../frontend/signature/signature.js';
import { spreadOf, symbolic } from '../../infer/cases/symbolic.js';
import type { SourceHints } from '../../infer/oracle.js';
import { constantIn } from '../../runtime/fuzzer/literals.js';
import { SymbolicExecutor } from './executor.js';
import { isAside } from './syntax.js';
import { HintWriter } from './writer.js';

/** The code's constants, and its expressions with constants and small helpers written out. */
export function hintsInCode(project: Project, subject: Subject, signature: Signature): SourceHints {
  const code = codeOf(project, subject)
    .flatMap(nodesIn)
    .filter((node) => !isAside(node));
  const substitution = new Map(
    signature.parameters.flatMap(({ declaration, name }) =>
      declaration ? [[declaration as TS.Node, name] as const] : [],
    ),
  );
  const writer = new HintWriter(project.checker, subject);
  return {
    texts: subject.implementation ? writer.hintsOf(subject.implementation, substitution, 0) : [],
    members: code.flatMap((node) => {
      if (ts.isBindingElement(node)) return keyOf(node.propertyName ?? node.name) ?? [];
      return isAccess(node) ? (keyOf(node) ?? []) : [];
    }),
    returned() {
      const args = signature.parameters.map(({ name, shape, declaration, isRest }) => {
        const mayBeAbsent = !declaration?.initializer && optionsOf(shape).some(isUndefined);
        const arg = symbolic({ kind: 'name', name, mayBeAbsent });
        return isRest ? spreadOf(arg) : arg;
      });
      const code = subject.implementation;
      return (
        code &&
        new SymbolicExecutor(project.checker).applied(
          code,
          args.slice(Number(hasReceiver(subject))),
          new Map(),
        )
      );
    },
    defaults: signature.parameters.flatMap(({ declaration, name }) =>
      declaration?.initializer ? [`${name} === (${declaration.initializer.getText()})`] : [],
    ),
    constants: [
      ...new Map(
        code.flatMap(constantsOf).map((value) => [`${typeof value}${value}`, value]),
      ).values(),
    ],
  };
}

function constantsOf(node: TS.Node): unknown[] {
  const number = constantIn(node);
  if (ts.isBigIntLiteral(node)) return [BigInt(node.text.slice(0, -1))];
  if (number !== undefined) return Number.isFinite(number) ? [number] : [];
  if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node))
    return node.text.length <= 70 ? [node.text] : [];
  const [, source, flags] =
    (ts.isRegularExpressionLiteral(node) && /^\/(.{1,60})\/([gimsu]*)$/.exec(node.text)) || [];
  try {
    return source ? [new RegExp(source, flags)] : [];
  } catch {
    return [];
  }
}
