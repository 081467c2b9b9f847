import { quoted } from '../../../language/errors.js';
import type { Sexp } from '../../../language/print/sexp.js';
import { substitute } from '../../frontend/model/logic/code.js';
import { word } from '../../frontend/model/logic/symbols.js';
import { isCall, isSame } from '../../frontend/model/logic/terms.js';
import { tidy } from '../../frontend/model/logic/tidy.js';
import { BOOLEAN, NUMBER, type Type } from '../../frontend/model/types/types.js';
import { type Frame, unknown } from '../lowering/frame.js';
import { byName } from '../syntax/program.js';
import { anyOf, type IntRange, negated, rangeOf, unionOf } from '../syntax/ranges.js';
import { fail, type Token } from '../syntax/tokens.js';
import type { ProblemVariable, SectionRule } from '../syntax/tree.js';
import { type FieldDomain, recordOf } from './records.js';
import { plainType, type SectionNames, TermTranslator } from './terms.js';

/** The values that the examples of a type have. */
export interface ExampleDomain {
  readonly type: Type;
  /** A sort, or the name of a generator. */
  readonly sort: Sexp;
  /** Present if they are just these integers. */
  readonly range?: IntRange;
  /** Present if they are the records whose fields are chosen each on its own. */
  readonly fields?: readonly FieldDomain[];
  /** The generators that it needs, each after those that it uses. */
  readonly commands: readonly Sexp[];
}

type Typed = Pick<ProblemVariable, 'type' | 'rule'>;

/** Reads each rule of the examples that is asked for. */
export class Examples {
  /** Sentences on where a domain is larger than its rule. */
  readonly assumptions: string[] = [];
  /** The greatest depth that a rule in use gives, or 0. */
  depth = 0;
  private readonly rules: ReadonlyMap<string, SectionRule>;
  /** A rule that is being read has no domain yet. */
  private readonly domains = new Map<SectionRule, ExampleDomain | undefined>();

  constructor(private readonly frame: Frame) {
    this.rules = byName(frame.program.examples.items);
  }

  /** By the rule that the variable names, or else the first of its type. Nothing for a struct without one. */
  find({ type: declared, rule: name }: Typed): ExampleDomain | undefined {
    const { types } = this.frame;
    const type = types.of(declared);
    if (!name) {
      const rules = [...this.rules.values()];
      const named = (text?: string) => rules.find((one) => one.type.at.text === text);
      const rule = named(declared.at.text) ?? named(SYNONYMS.get(declared.at.text));
      if (rule) return this.ofRule(rule, declared.at);
      return type.kind === 'union' ? undefined : this.whole(type);
    }
    const rule = this.rules.get(name.text) ?? unknown('rule', name, this.rules.keys());
    const domain = this.ofRule(rule, name);
    if (domain.type !== type)
      fail(name, 'sort', `expected ${types.show(type)}, but this gives ${types.show(domain.type)}`);
    return domain;
  }

  of(variable: Typed): ExampleDomain {
    const { at } = variable.type;
    const hint = `add a rule for it to ${quoted(this.frame.program.examples.at.text)}`;
    return (
      this.find(variable) ??
      fail(at, 'incomplete', `there are no examples of ${quoted(at.text)}; ${hint}`)
    );
  }

  private ofRule(rule: SectionRule, use: Token): ExampleDomain {
    if (this.domains.has(rule))
      return (
        this.domains.get(rule) ??
        fail(use, 'unsupported', 'rules for examples that use each other are not translated')
      );
    this.domains.set(rule, undefined);
    this.depth = Math.max(this.depth, rule.depth ?? 0);
    const type = plainType(rule.type, this.frame);
    const domain = (type === NUMBER && this.integers(rule)) || this.generated(rule, type);
    this.domains.set(rule, domain);
    return domain;
  }

  private whole(type: Type): ExampleDomain {
    return { type, sort: this.frame.types.unit.sortOf(type), commands: [] };
  }

  /**
   * A hole of Sketch is never negative, so a hole and its negation are how one says "any integer".
   * With hidden variables the range is kept, since more of their values would be more behaviours.
   */
  private integers({ at, alternatives }: SectionRule): ExampleDomain | undefined {
    const ranges = alternatives.flatMap((alternative) => rangeOf(alternative) ?? []);
    const range = ranges.length === alternatives.length ? unionOf(ranges) : undefined;
    if (!range) return undefined;
    const has = ({ low, high }: IntRange) =>
      ranges.some((one) => one.low === low && one.high === high);
    const half = { low: 0n, high: range.high };
    const keepsRange = this.frame.program.variables.items.some(({ isHidden }) => isHidden);
    if (keepsRange || range.high === 0n || !has(half) || !has(negated(half)))
      return { ...this.whole(NUMBER), range };
    this.assumptions.push(
      `The examples of ${quoted(at.text)} are all the integers, where Sketch tries those from ${range.low} to ${range.high}.`,
    );
    return this.whole(NUMBER);
  }

  private generated(rule: SectionRule, type: Type): ExampleDomain {
    const { frame } = this;
    const { unit } = frame.types;
    const name = unit.symbols.global(`Example-${word(rule.at.text)}`);
    const commands = new Set<Sexp>();
    /** What stands in a rule for any value of a sort, if the generator builds all of its own. */
    const unconfined = new Set<Sexp>([name]);
    const meaningOf: SectionNames['meaningOf'] = (at) => {
      if (at.text === rule.at.text) return { term: name, type, isChoice: true };
      const other = this.rules.get(at.text);
      if (!other && !/^(int|boolean|bit)$/.test(at.text)) return undefined;
      const domain = other ? this.ofRule(other, at) : this.of({ type: { at } });
      for (const command of domain.commands) commands.add(command);
      if (!domain.range && domain.commands.length === 0) unconfined.add(domain.sort);
      return {
        term: domain.range ? anyOf(domain.range) : domain.sort,
        type: domain.type,
        isChoice: true,
      };
    };
    const vocabulary = { known: [...this.rules.keys()], hasHoles: true, meaningOf };
    const bodies = rule.alternatives.map((one) =>
      TermTranslator.alternative(frame, vocabulary, one, type),
    );
    if (this.buildsAll(bodies, type, unconfined)) return this.whole(type);
    const fields = frame.program.isAspire && bodies.length === 1 && recordOf(bodies[0], type, unit);
    if (fields) return { ...this.whole(type), fields };
    return {
      type,
      sort: name,
      commands: [...commands, ['declare-generator', name, unit.sortOf(type), bodies]],
    };
  }

  /** Whether each constructor is one of the rules, on any values. Then the sort itself is searched, which is faster. */
  private buildsAll(bodies: readonly Sexp[], type: Type, unconfined: ReadonlySet<Sexp>): boolean {
    const has = (term: Sexp): boolean => bodies.some((body) => isSame(body, term));
    if (type === BOOLEAN) return has(['Constant', 'Bool']) || (has('true') && has('false'));
    if (type.kind !== 'union') return false;
    const { datatypes, definitions } = this.frame.types.unit;
    const builds = (body: Sexp, head: Sexp): boolean => {
      const [name, ...args] = typeof body === 'string' ? [body] : body;
      const definition = definitions.get(name as string);
      if (!definition) return body === head;
      const term = tidy(definition.body, new Set(definitions.keys()));
      if (!isCall(term, head as string)) return term === head;
      const values = new Map(definition.parameters.map((parameter, i) => [parameter, args[i]]));
      const fields = term.slice(1);
      const isFree = (field: Sexp) =>
        values.has(field as string) && unconfined.has(substitute(field, values));
      return (
        new Set(fields).size === fields.length &&
        fields.every(isFree) &&
        args.every((arg) => unconfined.has(arg))
      );
    };
    return type.variants.every((variant) =>
      bodies.some((body) => builds(body, datatypes.construct(type, variant, []))),
    );
  }
}

const SYNONYMS = new Map([
  ['bit', 'boolean'],
  ['boolean', 'bit'],
]);
