// A method may be called on an object that an earlier request has made, only if nothing that runs
// in between can change that object. Otherwise the call would not end as it does when printed.
import type TS from 'typescript';
import { ts } from '../../frontend/program/compiler.js';
import type { Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf, MOST_DECLARATIONS } from '../../frontend/program/reach.js';
import { stateOf } from '../../frontend/program/state/state.js';
import {
  assignedIn,
  hasBody,
  hasModifier,
  isAccess,
  isWritten,
  nodesIn,
  unwrapped,
} from '../../frontend/program/syntax.js';

/** The ways to run code after a request has ended, and to keep state without declaring it. */
const SHARING = /\b(async|Promise|queueMicrotask|set(Timeout|Interval|Immediate)|globalThis)\b/;

/** Whether the subject is a member of a class whose objects share no state. */
export function hasIsolatedObjects(subject: Subject, project: Project): boolean {
  if (!subject.member) return false;
  const code = codeOf(project, subject);
  const names = code.map((one) => (one as TS.NamedDeclaration).name?.getText());
  const mayChange = (declaration: TS.Node) => {
    const value = assignedIn(declaration);
    const isFixed =
      value && (ts.isNumericLiteral(value) || ts.isStringLiteral(value) || hasBody(value));
    return !isFixed || stateOf(project).reassignments(declaration).length > 0;
  };
  const isShared = (node: TS.Node) =>
    (ts.isPropertyDeclaration(node) && hasModifier(node, ts.ModifierFlags.Static)) ||
    (isAccess(node) && isWritten(node) && names.includes(unwrapped(node.expression).getText()));
  return (
    code.length < MOST_DECLARATIONS &&
    !code.filter(ts.isVariableDeclaration).some(mayChange) &&
    !code.some((one) => SHARING.test(one.getText()) || nodesIn(one).some(isShared))
  );
}
