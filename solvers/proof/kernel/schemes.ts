import {
  type Datatype,
  type Definition,
  INT,
  recursesTo,
  type Sort,
  type Term,
} from '../../../language/index.js';
import { type Claim, generalised, instanceOf } from '../../../sygus-templates/induction/claim.js';
import { freeNames, type SmtTerm } from '../../../sygus-templates/induction/smt-term.js';
import type { Theory } from '../../../sygus-templates/induction/theory.js';
import type { RecursiveCall } from '../../../sygus-templates/induction/translator.js';
import { isOver } from './claims.js';
import { isBelow, oneStepOf } from './termination.js';

/** What an induction is on. `position` is among a claim's variables, and `call` among its calls. */
export type Scheme =
  | { readonly rule: 'structural induction'; readonly position: number }
  /** `measure` is an integer over the parameters of the function that is called. */
  | { readonly rule: 'well-founded induction'; readonly call: number; readonly measure: Term }
  | { readonly rule: 'induction on the run'; readonly call: number };

/** A call of a recursive function that a claim makes. */
export interface ClaimCall {
  readonly definition: Definition;
  /** For each argument, which of the claim's variables it is, or -1. */
  readonly positions: readonly number[];
  /** Whether those variables settle the arguments, as they may not under a quantifier. */
  readonly isClosed: boolean;
}

/** One case of a proof: the claim about `values`, given what the hypotheses say of smaller ones. */
export interface InductionCase {
  readonly values: readonly SmtTerm[];
  hypotheses(assumed: Claim): SmtTerm[];
}

/** The ways to split a claim into cases with hypotheses. */
export class InductionSchemes {
  constructor(private readonly theory: Theory) {}

  callsIn(claim: Claim): ClaimCall[] {
    const values = this.theory.fresh(claim.variables);
    return this.callsAt(claim, values).map(({ definition, args }) => ({
      definition,
      positions: args.map((arg) => values.indexOf(arg)),
      isClosed: freeNames(...args).every((name) => values.includes(name)),
    }));
  }

  /** Cases that together cover all values of the claim's variables, if the scheme fits it. */
  casesOf(scheme: Scheme, claim: Claim): InductionCase[] | undefined {
    if (scheme.rule === 'structural induction') {
      const sort = claim.variables[scheme.position]?.sort;
      return sort?.kind === 'data' ? this.structural(claim, scheme.position, sort) : undefined;
    }
    const { definition, isClosed } = this.callsIn(claim)[scheme.call] ?? {};
    if (!definition || !isClosed) return undefined;
    if (scheme.rule === 'well-founded induction')
      return isOver(definition.parameters, INT, scheme.measure)
        ? [this.wellFounded(claim, scheme.call, scheme.measure)]
        : undefined;
    // Outside its domain a run need not end, and yet nothing says that the call is undefined there.
    return this.theory.domains.has(definition) ? undefined : [this.onTheRun(claim, scheme.call)];
  }

  private callsAt(claim: Claim, values: readonly SmtTerm[]): RecursiveCall[] {
    const calls: RecursiveCall[] = [];
    instanceOf(claim, values, this.theory.translator, calls);
    return calls;
  }

  /** A case for each constructor. The claim is assumed of each part, whatever the other variables are. */
  private structural(claim: Claim, position: number, datatype: Datatype): InductionCase[] {
    const { theory } = this;
    const { translator } = theory;
    const { smt, signature } = translator;
    const cases = datatype.constructors.map((tag) => {
      const fields = theory.fresh(tag.fields);
      const values = theory.fresh(claim.variables).with(position, signature.construct(tag, fields));
      const parts = fields.flatMap((field, i) =>
        this.partsIn(field, tag.fields[i].sort, datatype, [datatype]),
      );
      const hypotheses = (assumed: Claim): SmtTerm[] =>
        parts.map(({ part, exists }) => {
          const others = theory.fresh(claim.variables);
          const at = (all: readonly SmtTerm[]): SmtTerm =>
            instanceOf(assumed, all.with(position, part), translator);
          const general = generalised(others, at(others), translator);
          return smt.implies(exists, smt.and(at(values), general));
        });
      return { values, hypotheses, size: parts.length };
    });
    // A proof that fails does so in its step, so that goes first.
    return cases.sort((a, b) => b.size - a.size);
  }

  /** The nearest values of `wanted` in a field, each with the condition that it is really there. */
  private partsIn(
    field: SmtTerm,
    sort: Sort,
    wanted: Datatype,
    above: readonly Datatype[],
  ): { part: SmtTerm; exists: SmtTerm }[] {
    const { smt, signature } = this.theory.translator;
    if (sort === wanted) return [{ part: field, exists: smt.true }];
    if (!recursesTo(sort, wanted) || above.includes(sort)) return [];
    return sort.constructors.flatMap((tag) =>
      tag.fields
        .flatMap((inner, i) =>
          this.partsIn(signature.select(tag, i, field), inner.sort, wanted, [...above, sort]),
        )
        .map(({ part, exists }) => ({
          part,
          exists: smt.and(signature.test(tag, field), exists),
        })),
    );
  }

  /** For a function that may not end. The claim is assumed wherever its call is one that ends sooner. */
  private onTheRun(claim: Claim, index: number): InductionCase {
    const { theory } = this;
    const { translator } = theory;
    const { smt, signature } = translator;
    const values = theory.fresh(claim.variables);
    const { definition, args } = this.callsAt(claim, values)[index];
    const { body, sooner } = oneStepOf(definition, args, translator);
    const hypotheses = (assumed: Claim): SmtTerm[] => {
      const others = theory.fresh(claim.variables);
      const theirs = this.callsAt(claim, others)[index].args;
      const isSooner = smt.or(
        ...sooner.map((call) =>
          smt.and(call.isUsed, ...call.args.map((arg, i) => smt.equal(arg, theirs[i]))),
        ),
      );
      const hypothesis = smt.implies(isSooner, instanceOf(assumed, others, translator));
      return [
        smt.implies(translator.isDefined(definition, args), body.defined),
        generalised(others, hypothesis, translator, [signature.call(definition, theirs)]),
      ];
    };
    return { values, hypotheses };
  }

  /** The claim is assumed wherever the measure of its `index`th call is lower. */
  private wellFounded(claim: Claim, index: number, measure: Term): InductionCase {
    const { theory } = this;
    const { translator } = theory;
    const { smt } = translator;
    const measureAt = (values: readonly SmtTerm[]): SmtTerm => {
      const { definition, args } = this.callsAt(claim, values)[index];
      return translator.translate(measure, translator.bind(definition.parameters, args)).value;
    };
    const values = theory.fresh(claim.variables);
    const hypotheses = (assumed: Claim): SmtTerm[] => {
      const others = theory.fresh(claim.variables);
      const isSmaller = isBelow(measureAt(others), measureAt(values), smt);
      const hypothesis = smt.implies(isSmaller, instanceOf(assumed, others, translator));
      return [generalised(others, hypothesis, translator)];
    };
    return { values, hypotheses };
  }
}
