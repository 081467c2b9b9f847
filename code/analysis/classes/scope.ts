// The names in a line about a class: its object, and the variables that it passes to members.
import type TS from 'typescript';
import { quoted } from '../../../language/index.js';
import { didYouMean, listed } from '../../../language/smtlib/hints.js';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import { lawFault } from '../claims/law-syntax.js';
import type { ClassInterface, MemberVariable } from './interface.js';

const GLOBALS =
  /^(old|undefined|NaN|Infinity|Math|JSON|Object|Array|Number|String|Boolean|BigInt|Date|Set|Map)$/;

export class LawScope {
  readonly variables = new Map<string, MemberVariable>();
  readonly receivers = new Set<string>();
  private readonly free = new Set<string>();

  constructor(
    private readonly text: string,
    private readonly api: ClassInterface,
  ) {}

  fail(code: 'syntax' | 'name', message: string): never {
    throw lawFault(message, this.text, code);
  }

  isCreation(node: TS.Node): node is TS.CallExpression | TS.NewExpression {
    const callee = this.api.creation.callee?.replace(/^new /, '');
    return ts.isCallOrNewExpression(node) && node.expression.getText() === callee;
  }

  add(expression: TS.Node): void {
    for (const node of nodesIn(expression)) {
      const { parent } = node;
      const isFree = this.isFree(node);
      if (isFree) this.free.add(node.getText());
      if (this.isCreation(node)) this.bind(node, this.api.creation.key);
      if (!ts.isPropertyAccessExpression(parent) || parent.expression !== node) continue;
      const [name, key] = [node.getText(), parent.name.text];
      const isNamed =
        name === 'this' ||
        (isFree && !this.variables.has(name) && (name === 's' || this.api.has(key)));
      if (isNamed) this.receivers.add(name);
      else if (!this.isCreation(node)) continue;
      const keys = this.api.members.map((one) => one.key);
      if (!this.api.has(key)) {
        const hint = didYouMean(key, keys) || (keys.length > 0 ? `; it has ${listed(keys)}` : '');
        this.fail('name', `${this.api.name} has no public member ${quoted(key)}${hint}`);
      }
      if (ts.isCallExpression(parent.parent) && parent.parent.expression === parent)
        this.bind(parent.parent, key);
    }
  }

  /** Once all is added. Absent if the line makes its own object. */
  receiver(): string | undefined {
    const { free, variables, receivers } = this;
    const unknown = [...free].find((name) => !variables.has(name) && !receivers.has(name));
    if (unknown)
      this.fail('name', `unknown name ${quoted(unknown)}; a variable must be passed to a member`);
    const objects = [...receivers].filter((name) => !variables.has(name));
    if (objects.length > 1)
      this.fail('name', `a line speaks of one object, and this has ${listed(objects)}`);
    return objects[0];
  }

  /** Whether it names a parameter of a function around the term. */
  isBoundOutside(node: TS.Node, term: TS.Node): boolean {
    return isName(node) && (binderOf(node)?.pos ?? Infinity) < term.pos;
  }

  private isFree(node: TS.Node): boolean {
    const name = node.getText();
    return isName(node) && !GLOBALS.test(name) && !this.api.classes.has(name) && !binderOf(node);
  }

  /** A variable has the type of the first parameter that it is passed for. */
  private bind(call: TS.CallExpression | TS.NewExpression, key: string): void {
    const { creation, members } = this.api;
    const { parameters = [] } = [creation, ...members].find((one) => one.key === key) ?? {};
    for (const [i, arg] of (call.arguments ?? []).entries()) {
      const name = arg.getText();
      if (this.isFree(arg) && parameters[i] && !this.variables.has(name))
        this.variables.set(name, { ...parameters[i], name });
    }
  }
}

function isName(node: TS.Node): boolean {
  return ts.isIdentifier(node) && (node.parent as TS.NamedDeclaration).name !== node;
}

function binderOf(name: TS.Node): TS.Node | undefined {
  const isSame = (one: TS.Node) => one.getText() === name.getText();
  return ts.findAncestor(
    name,
    (up) => ts.isFunctionLike(up) && up.parameters.flatMap(nodesIn).some(isSame),
  );
}
