import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { applied } from '../../frontend/model/logic/terms.js';
import type { SymValue } from '../../frontend/model/state/value.js';
import { BOOLEAN } from '../../frontend/model/types/types.js';
import { omittedBy } from '../lowering/calls.js';
import { type Frame, functionNamed, unknown } from '../lowering/frame.js';
import { fail } from '../syntax/tokens.js';
import type { Expr, Stmt } from '../syntax/tree.js';
import { application, assignOutputs } from './calls.js';
import { type SectionNames, TermTranslator } from './terms.js';

/**
 * The relation is run from top to bottom, and an example holds the variables at its end. So each
 * line is one query, as long as no line overwrites a value that another has used.
 */
export class RelationSection {
  readonly queries: Sexp[] = [];
  /** Those of the queries that give no output. */
  readonly assertions = new Set<Sexp>();
  readonly outputs = new Set<string>();
  private readonly used = new Set<string>();
  private readonly vocabulary: SectionNames;

  constructor(
    private readonly frame: Frame,
    private readonly variables: ReadonlyMap<string, SymValue>,
  ) {
    const meaningOf: SectionNames['meaningOf'] = ({ text }) => {
      this.used.add(text);
      return variables.get(text);
    };
    const assign = (target: Expr, value: SymValue): void => this.set(target, value);
    this.vocabulary = { known: [...variables.keys()], hasHoles: false, meaningOf, assign };
    const { at, items } = frame.program.relation;
    for (const statement of items) this.read(statement);
    if (this.queries.length === 0)
      fail(at, 'incomplete', 'the relation is empty; add a call such as `f(x, out);`');
  }

  private read(node: Stmt): void {
    const { frame, vocabulary } = this;
    const termsOf = (...whole: Expr[]) => new TermTranslator(frame, vocabulary, whole);
    if (node.kind === 'assert') this.assert(termsOf(node.test).as(node.test, BOOLEAN));
    else if (node.kind === 'assign') this.set(node.target, termsOf(node.value).value(node.value));
    else if (node.kind === 'call') this.call(node, termsOf(...node.args));
    else if (node.kind !== 'block' || node.statements.length > 0)
      fail(
        node.at,
        'unsupported',
        'a line of the relation is a call, an assignment or an `assert`',
      );
  }

  private assert(test: Sexp): void {
    this.queries.push(test);
    this.assertions.add(test);
  }

  private call({ at, args: written }: Stmt & { kind: 'call' }, terms: TermTranslator): void {
    const callee = functionNamed(at, this.frame);
    omittedBy(callee, at, written.length, false);
    const args = [...callee.holes, ...written];
    const { isAspire } = this.frame.program;
    // In Aspire's signatures, a `ref` argument only names an output, which starts as zero.
    const given = args.map((arg, i) => (isAspire && callee.parameters[i].isRef ? undefined : arg));
    const made = application(at, given, terms);
    const { routine, args: inputs } = made;
    if (routine.outputs.length === 0) this.queries.push(applied(routine.recursion.name, inputs));
    if (routine.outputs.length === 1 && callee.result)
      fail(
        at,
        'incomplete',
        `the result of ${quoted(at.text)} is not used; write \`out = ${at.text}(…);\``,
      );
    const outputs = callee.parameters.filter(({ isRef }) => isRef);
    assignOutputs(made, outputs, args, (target, value) => this.set(target, value));
  }

  private set({ kind, at }: Expr, value: SymValue): void {
    const { variables, outputs, used } = this;
    if (kind !== 'name') fail(at, 'syntax', 'expected a variable, which is to hold an output');
    const hint = `; declare it in ${quoted(this.frame.program.variables.at.text)}`;
    const { term, type } = variables.get(at.text) ?? unknown('variable', at, [], hint);
    if (outputs.has(at.text) || used.has(at.text))
      fail(
        at,
        'unsupported',
        `this overwrites ${quoted(at.text)}, which the relation has used; declare another variable for it`,
      );
    outputs.add(at.text);
    this.queries.push(['=', term, this.frame.types.coerce(value, type, at).term]);
  }
}
