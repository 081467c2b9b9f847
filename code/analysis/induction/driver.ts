// Claims about a class as one function, its driver. That makes an object by any list of calls, and
// then tries the claim that its first argument selects. An invariant of its loop is one of the class,
// so the proofs for functions do the induction, and validate the model on real sequences of calls.
import type TS from 'typescript';
import { cached } from '../../../language/collections.js';
import { ProblemError } from '../../../language/index.js';
import { ts } from '../../frontend/program/compiler.js';
import { nodesIn } from '../../frontend/program/syntax.js';
import type { ChangingMember, ClassOperations } from './operations.js';

/** A statement that must not throw; a guard; or a statement after whose throw nothing is claimed. */
export type ClaimStep = string | { readonly given: string } | { readonly returns: string };

/**
 * JavaScript about `s`, which is any object that the constructor and the public methods can reach.
 * It may call `$new(…)`, and `$same(a, b)` on arrays. Steps declare their names with `var`.
 */
export interface ObjectClaim {
  /** Each has the type of a parameter of a method, or of the `constructor`. */
  readonly variables: readonly {
    readonly name: string;
    readonly member: string;
    readonly index: number;
  }[];
  /** Whether there is no `s`, unless a step makes it. */
  readonly isOfNew?: boolean;
  readonly steps: readonly ClaimStep[];
  /** An expression that is then true, and does not throw. */
  readonly holds: string;
  /** Whether it says that `s` is as before. The driver asks more: that each field has its old content. */
  readonly isUnchanged?: boolean;
}

export const SELECTOR = '$claim';

const SAME =
  'function $same(a: unknown[], b: unknown[]) { return a.length === b.length && a.every((x, i) => x === b[i]); }';

/** A function that is false where a claim is, and throws where the claim says nothing. */
export class ClassDriver {
  /** By type and count, the parameters that the claims share, since each call tries only one. */
  private readonly shared = new Map<string, { name: string; type: string }>();
  /** For each claim, the parameters that stand for its variables. */
  private readonly bindings = new Map<number, string[]>();

  /** `numbers` are the positions of the claims that it tries, and their selectors. */
  constructor(
    readonly operations: ClassOperations,
    private readonly claims: readonly ObjectClaim[],
    readonly numbers: readonly number[],
  ) {
    for (const number of numbers) {
      const { variables, isOfNew, steps, isUnchanged } = claims[number];
      if (isUnchanged && !operations.fields)
        throw new ProblemError('unsupported', 'the fields may not be all that an object is');
      if (mayChangeBeforeOld(steps, operations.mutators))
        throw new ProblemError('unsupported', 'a guard may change what `old` speaks of');
      if (!isOfNew && variables.some(({ name }) => name === 's'))
        throw new ProblemError('name', 'a variable has the name of the object');
      const types = variables.map(({ member, index }) => operations.variableType(member, index));
      const names = types.map((type, i) => {
        const key = `${type} ${types.slice(0, i).filter((other) => other === type).length}`;
        return cached(this.shared, key, () => ({ name: `$x${this.shared.size}`, type })).name;
      });
      this.bindings.set(number, names);
    }
  }

  /** The file's text, with a method in the class for each field that a claim compares. */
  get source(): string | undefined {
    const { node, fields = [] } = this.operations;
    if (!this.numbers.some((one) => this.claims[one].isUnchanged)) return undefined;
    const { text } = node.getSourceFile();
    const methods = fields.map(({ name }, i) => `;$field${i}() { return this.${name}; }`);
    return text.slice(0, node.end - 1) + methods.join('') + text.slice(node.end - 1);
  }

  text(name: string): string {
    const { operations, claims, numbers } = this;
    const { mutators, node } = operations;
    const made = operations.parametersOf('constructor');
    const options = mutators.map(({ key, parameters }) => {
      const fields = parameters.map(({ type }, i) => `; ${key}_${i}: ${type}`);
      return `{ name: '${key}'${fields.join('')} }`;
    });
    const parameters = [
      `${SELECTOR}: number`,
      ...made.map(({ type }, i) => `$made${i}: ${type}`),
      ...(mutators.length > 0 ? [`$calls: (${options.join(' | ')})[]`] : []),
      ...[...this.shared.values()].map((one) => `${one.name}: ${one.type}`),
    ];
    const turn = mutators.map((one, i) => {
      const test = i < mutators.length - 1 ? `if ($call.name === '${one.key}') ` : '';
      return `${test}$object.${callOf(one, (at) => `$call.${one.key}_${at}`)};`;
    });
    const generics = angled((node.typeParameters ?? []).map(declarationOf));
    return [
      `function ${name}${generics}(${parameters.join(', ')}): boolean {`,
      SAME,
      ...numbers.filter((one) => claims[one].isOfNew).map(this.caseOf),
      `const $object = ${callOf({ key: this.maker, parameters: made }, (at) => `$made${at}`)};`,
      mutators.length > 0 ? `for (const $call of $calls) { ${turn.join(' else ')} }` : '',
      ...numbers.filter((one) => !claims[one].isOfNew).map(this.caseOf),
      'return true;\n}',
    ].join('\n');
  }

  /** The statements that make a claim's `s` and variables, from the arguments as JavaScript. */
  sequence(number: number, values: Readonly<Record<string, string>>): string {
    const { name, mutators } = this.operations;
    const { variables, isOfNew } = this.claims[number];
    const made = { key: `new ${name}`, parameters: this.operations.parametersOf('constructor') };
    const list = ts.createSourceFile('', values.$calls ?? '[]', ts.ScriptTarget.Latest, true);
    const calls = (nodesIn(list).find(ts.isArrayLiteralExpression)?.elements ?? []).map((call) => {
      const fields = (call as TS.ObjectLiteralExpression).properties.filter(
        ts.isPropertyAssignment,
      );
      const field = (key: string) =>
        fields.find((one) => one.name.getText() === key)?.initializer.getText() ?? 'undefined';
      const mutator = mutators.find(
        ({ key }) => key === field('name').slice(1, -1),
      ) as ChangingMember;
      return `s.${callOf(mutator, (at) => field(`${mutator.key}_${at}`))};`;
    });
    const names = this.bindings.get(number) ?? [];
    return [
      ...(isOfNew ? [] : [`const s = ${callOf(made, (at) => values[`$made${at}`])};`, ...calls]),
      ...variables.map((one, i) => `const ${one.name} = ${values[names[i]]};`),
    ].join(' ');
  }

  /**
   * For a contract's line, the sequence with its call, and JavaScript that is then `false` only if
   * the line is. The claim also fails where an observer throws that the line would not have asked.
   * Likewise for a law that leaves the object as it was, since fields may differ where no call shows it.
   */
  replay(number: number, sequence: string): { call: string; code: string } {
    const { steps, holds, isUnchanged } = this.claims[number];
    const same = 'const $same = (a, b) => JSON.stringify(a) === JSON.stringify(b);';
    if (isUnchanged) {
      const again = `const $again = () => { ${sequence} return [s]; };`;
      const body = [same, again, sequence, ...steps.map(statementOf)].join(' ');
      return { call: sequence, code: `(() => { ${body} return ${holds}; })()` };
    }
    const statements = steps.map((one) => (typeof one === 'string' ? one : statementOf(one)));
    return {
      call: `${sequence} ${statements.at(-1)?.replace('var result = ', '')}`,
      code: `(() => { ${same} ${sequence} ${statements.join(' ')} return !!(${holds}); })()`,
    };
  }

  private get maker(): string {
    const { name, node } = this.operations;
    return `new ${name}${angled((node.typeParameters ?? []).map((one) => one.name.text))}`;
  }

  private onFields(claim: ObjectClaim): ObjectClaim {
    if (!claim.isUnchanged) return claim;
    const parts = (this.operations.fields ?? []).map(({ isList, mayBeAbsent }, i) => {
      const [old, now] = [`$field${i}`, `s.$field${i}()`];
      // A hole or an absent field reads as `undefined`, though `in` tells them from it.
      return isList
        ? [
            `var ${old} = [...${now}];`,
            `$same(${old}, ${now}) && ${old}.every((x) => x !== undefined)`,
          ]
        : [
            `var ${old} = ${now};`,
            `${now} === ${old}${mayBeAbsent ? ` && ${old} !== undefined` : ''}`,
          ];
    });
    const steps = [...parts.map(([saving]) => saving), ...claim.steps];
    return { ...claim, steps, holds: parts.map(([, test]) => test).join(' && ') || 'true' };
  }

  private readonly caseOf = (number: number): string => {
    const { variables, isOfNew, steps, holds } = this.onFields(this.claims[number]);
    // That a call throws is a claim about the calls that do, so the driver returns for those.
    const last = steps.at(-1);
    const ending =
      holds === 'false' && typeof last === 'object' && 'returns' in last
        ? [`try { ${last.returns}; } catch { return true; }`]
        : [];
    const body = [
      ...(isOfNew ? [] : ['var s = $object;']),
      ...variables.map(({ name }, i) => `var ${name} = ${this.bindings.get(number)?.[i]};`),
      ...steps.slice(0, steps.length - ending.length).map(statementOf),
      ...ending,
      statementOf(`return (${holds}) === true;`),
    ];
    const text = body.join('\n').replaceAll('$new(', () => `${this.maker}(`);
    return `if (${SELECTOR} === ${number}) return (() => {\n${text}\n})();`;
  };
}

function callOf(
  { key, parameters, isGetter }: ChangingMember,
  argument: (at: number) => string,
): string {
  const args = parameters.map(({ isRest }, i) => `${isRest ? '...' : ''}${argument(i)}`);
  return isGetter ? key : `${key}(${args.join(', ')})`;
}

/** The tests put `old` after any earlier `old`, and each guard that they have not seen change the object. */
function mayChangeBeforeOld(steps: readonly ClaimStep[], mutators: readonly ChangingMember[]) {
  const saving = steps.findLastIndex(
    (one) => typeof one === 'string' && one.startsWith('var $old'),
  );
  const words: string[] =
    JSON.stringify(steps.slice(0, Math.max(saving, 0))).match(/\.[\w$]+/g) ?? [];
  return mutators.some(({ key }) => words.includes(`.${key}`));
}

function statementOf(step: ClaimStep): string {
  if (typeof step === 'string') return `try { ${step} } catch { return false; }`;
  if ('returns' in step) return `${step.returns};`;
  return `${statementOf(`var $met = ${step.given};`)} if (!$met) throw 0;`;
}

function declarationOf({ name, constraint, default: usual }: TS.TypeParameterDeclaration): string {
  const bound = constraint ? ` extends ${constraint.getText()}` : '';
  return `${name.text}${bound}${usual ? ` = ${usual.getText()}` : ''}`;
}

function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(', ')}>` : '';
}
