// A law is checked as a property of a driver: a function, added to the file, that takes the law's
// variables and returns its two sides. So it is fuzzed, translated and proved like any other.
import type { Law } from '../../../language/result.js';
import { ts } from '../../frontend/program/compiler.js';
import { chooseFunction, type Subject } from '../../frontend/program/functions.js';
import type { Project } from '../../frontend/program/project.js';
import { codeOf } from '../../frontend/program/reach.js';
import { isTypeScript } from '../../frontend/program/sources.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import { showShape } from '../../frontend/signature/shape.js';
import { Falsifier } from '../../infer/falsifier.js';
import { type Execution, returns } from '../../infer/oracle.js';
import { surelyFails } from '../../infer/vocabulary/evaluate.js';
import { showValue } from '../../runtime/values/index.js';
import { Analysis } from '../analysis.js';
import { type ExecutableClaim, readClaim } from '../claims/claim.js';
import { lawFault } from '../claims/law-syntax.js';
import type { RealRuns } from '../oracles/real-runs.js';
import { ALL_RETURN, type OperationSpec, type Proposal, type Refutation } from '../proposal.js';
import { CodeProposer, refutes } from '../proposer.js';
import { type LawEquation, type LawVariable, readLaw, substituted } from './equation.js';

const DRIVER = '$law';
const OVERLOADED = {
  kind: 'untranslatable',
  text: 'a law about an overloaded function is not translated',
} as const;

/** The one candidate is the law. */
export type LawProposal = Proposal & Pick<Law, 'variables'>;

export class LawProposer extends CodeProposer {
  /** Throws a `ProblemError` if the text is no law, or its functions cannot be run. */
  static async open(text: string, file: Project, operation: OperationSpec): Promise<LawProposer> {
    if (operation.input.run === false) throw lawFault('to check a law, the code must be run', text);
    const law = readLaw(text, file);
    const project = file.followedBy(driverOf(law, file), DRIVER);
    const analysis = await Analysis.open(project, chooseFunction(project, DRIVER), {
      ...operation,
      input: { ...operation.input, projectCalls: false },
      claims: [domainOf(law)],
      isOnlyTested: operation.isOnlyTested || hasOverloads(law),
    });
    return new LawProposer(analysis, text, law, file);
  }

  private constructor(
    analysis: Analysis,
    private readonly text: string,
    readonly law: LawEquation,
    private readonly file: Project,
  ) {
    super(analysis);
  }

  /** The law, with its refutation if runs give one. */
  proposal(): LawProposal {
    const { analysis, law, text, file } = this;
    if (analysis.runner?.changed.includes(true))
      throw lawFault('a law cannot speak of a function that changes its arguments', text);
    if (!analysis.runs.some((run) => returns(run) || this.isInDomain(run)))
      throw lawFault('no values were found for which the calls of the law return', text);
    const equal = readClaim(`result.left ${law.sign} result.right`, analysis);
    const isFalseOf = (run: Execution) =>
      (returns(run) ? refutes(equal, run) : run.ending !== 'unfinished') && this.isInDomain(run);
    const rare = () =>
      equal.expression && new Falsifier(analysis.oracle, surelyFails).thoroughly(equal.expression);
    const run = analysis.runs.find(isFalseOf) ?? rare();
    const claim: ExecutableClaim = {
      isOfAnyEnding: true,
      isFalseOf,
      candidate: {
        ...equal.candidate,
        // One side would see what the other has changed.
        ...(analysis.formal?.model.after.some(Boolean) && { smtlib: undefined }),
        text,
        typescript: this.inJavaScript(equal.candidate.typescript ?? ''),
        refutation: run && isFalseOf(run) ? this.refutationBy(run, isFalseOf) : undefined,
        assumptions: [
          ...(equal.candidate.assumptions ?? []),
          ...(analysis.formal?.model.stops ? [ALL_RETURN] : []),
        ],
      },
    };
    const proposal = this.proposalOf([claim]);
    // No place in the driver is one in the user's file.
    const { lineText: _, ...place } = file.placeOf([...law.callees.values()][0].declaration);
    const obstacle = hasOverloads(law) ? { ...OVERLOADED, ...place } : proposal.obstacle;
    const isInDriver =
      obstacle?.file === place.file && (obstacle.line ?? 0) > file.main.getLineStarts().length;
    const types = analysis.signature.parameters.map(({ name, shape }) => [name, showShape(shape)]);
    return {
      ...proposal,
      place,
      assumptions: proposal.assumptions.filter((one) => !one.startsWith('The type of the result')),
      obstacle: isInDriver ? { ...obstacle, ...place } : obstacle,
      variables: Object.fromEntries(types),
    };
  }

  /** In terms of the user's functions, and not of the driver. */
  protected override refutationBy(run: Execution, fails: (run: Execution) => boolean): Refutation {
    const { left, right } = this.law;
    const runs = this.analysis.oracle as RealRuns;
    const { runner } = runs;
    const { args, outcome } = runner.shrink(runs.callOf(run.row), (call) =>
      runs.executionsOf([call]).some(fails),
    );
    const values = this.law.variables.map(({ name }, i) => [name, showValue(args[i])] as const);
    const [call, other] = [left, right].map((side) => substituted(side, values));
    const counterexample = Object.fromEntries(values);
    if (!('value' in outcome)) {
      const [leftEnds] = runner.verdicts([`(${left}, true)`], { args, outcome });
      const message = 'message' in outcome ? outcome.message : '';
      return {
        call: leftEnds === 'true' ? other : call,
        outcome: `throws ${message}`,
        counterexample,
      };
    }
    const sides = outcome.value as Record<'left' | 'right', unknown>;
    const [found, wanted] = [sides.left, sides.right].map(showValue);
    const rest = other === wanted ? '' : `, but ${other} returns ${wanted}`;
    return { call, outcome: `returns ${found}${rest}`, counterexample };
  }

  private isInDomain({ row }: Execution): boolean {
    const runs = this.analysis.oracle as RealRuns;
    const call = { ...runs.callOf(row), outcome: { kind: 'unfinished' } as const };
    return runs.runner.verdicts([domainOf(this.law)], call)[0] === 'true';
  }

  /** Whether one of the law's calls may fail to return, if only on a rare input. */
  private get mayStop(): boolean {
    const { file, law, analysis } = this;
    const code = [...law.callees.values()].flatMap((one) => codeOf(file, one));
    const isGuardedOut = (run: Execution) => law.guard !== undefined && run.ending === 'threw';
    return (
      (!law.guard && analysis.formal?.model.stops !== undefined) ||
      code.flatMap(nodesIn).some(ts.isThrowStatement) ||
      analysis.runs.some((run) => !returns(run) && !isGuardedOut(run))
    );
  }

  private inJavaScript(equal: string): string {
    const { law } = this;
    const code = equal.replace(
      /\bresult\.(left|right)\b/g,
      (_, side: 'left' | 'right') => law[side],
    );
    if (this.mayStop)
      return `!(() => { try { return ${domainOf(law)}; } catch {} })() || (${code})`;
    return law.guard ? `!${law.guard} || (${code})` : code;
  }
}

/** A variable gets its type from the last overload alone, so a proof would leave out the others. */
function hasOverloads({ variables }: LawEquation): boolean {
  return variables.some(({ callee }) => callee.signatures.length > 1);
}

/** True of the values that the law speaks of. It may throw for the others. */
function domainOf({ guard, innermost }: LawEquation): string {
  const areValues = `[${innermost.join(', ')}].every(($) => $ === $ && $ !== undefined)`;
  return guard ? `${guard} && ${areValues}` : areValues;
}

function driverOf(law: LawEquation, { main, checker }: Project): string {
  const { guard, left, right, variables, callees } = law;
  const references = [...callees].map(([name, callee]) => [name, referenceTo(callee)] as const);
  const own = (code: string) => substituted(code, references);
  const body = `{
    ${guard ? `if (!${own(guard)}) throw new Error();` : ''}
    return { left: ${own(left)}, right: ${own(right)} };
  }`;
  if (!isTypeScript(main.fileName)) {
    const tags = variables.map((one) => `@param {${parameterType(one)}} ${one.name}`);
    return `\n/** ${tags.join('\n')} */\nfunction ${DRIVER}(${variables.map(({ name }) => name)}) ${body}`;
  }
  // A type that is written out keeps its type parameters, which `Parameters` would erase.
  const generics = new Map<string, string>();
  const parameters = variables.map((variable) => {
    const [signature, overload] = variable.callee.signatures;
    const parameter = signature?.parameters[variable.position]?.valueDeclaration;
    const code = variable.callee.implementation;
    const { typeParameters = [] } = code ?? {};
    const type =
      parameter && ts.isParameter(parameter) && !parameter.dotDotDotToken && parameter.type;
    // Its text must mean the same in the driver, whose parameters of both kinds hide the file's names.
    const clashes = typeParameters.some(
      (one) =>
        (generics.get(one.name.text) ?? one.getText()) !== one.getText() ||
        checker.resolveName(one.name.text, main, ts.SymbolFlags.Type, false),
    );
    const isOwn = !overload && parameter?.parent === code && code?.getSourceFile() === main;
    if (
      !isOwn ||
      !type ||
      clashes ||
      [type, ...typeParameters].flatMap(nodesIn).some(ts.isTypeQueryNode)
    )
      return `${variable.name}: ${parameterType(variable)}`;
    for (const one of typeParameters) generics.set(one.name.text, one.getText());
    return `${variable.name}: ${type.getText()}`;
  });
  const head = generics.size > 0 ? `<${[...generics.values()]}>` : '';
  return `function ${DRIVER}${head}(${parameters}) ${body}`;
}

function parameterType({ callee, position }: LawVariable): string {
  return `Parameters<typeof ${referenceTo(callee)}>[${position}]`;
}

function referenceTo({ name, exportedAs, isBound }: Subject): string {
  if (isBound) return name;
  return exportedAs === 'default' ? 'module.exports' : `module.exports.${exportedAs}`;
}
