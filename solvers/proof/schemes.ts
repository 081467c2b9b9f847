import {
  BOOL,
  type Datatype,
  recursesTo,
  type Sort,
  shrinkingParameters,
  type Term,
} from '../../language/index.js';
import { type Claim, generalised, instanceOf } from '../../sygus-templates/induction/claim.js';
import { type Formula, freeNames } from '../../sygus-templates/induction/formula.js';
import type { Theory } from '../../sygus-templates/induction/theory.js';
import type { CallSite } from '../../sygus-templates/induction/translator.js';
import { isBelow, type Termination } from './termination.js';

/** One case of a proof: the claim about `values`, given what the hypotheses say of smaller ones. */
interface Case {
  readonly values: readonly Formula[];
  hypotheses(assumed: Claim): Formula[];
  /** Tried only because it is quick. */
  readonly isGamble?: boolean;
}

/** Cases that together cover all values of a claim's variables. */
export type Scheme = readonly Case[];

const MOST_SCHEMES = 3;

/** The ways to split a claim into cases with hypotheses. */
export class Schemes {
  constructor(
    private readonly theory: Theory,
    private readonly termination: Termination,
  ) {}

  fresh({ variables }: Claim): Formula[] {
    return variables.map(({ sort }) => this.theory.translator.signature.fresh(sort));
  }

  /** The inductions that the claim's calls suggest: on what each of them takes apart or counts down. */
  for(claim: Claim): Scheme[] {
    const values = this.fresh(claim);
    const calls: CallSite[] = [];
    instanceOf(claim, values, this.theory.translator, calls);
    const takenApart = calls.flatMap(({ definition, args }) =>
      shrinkingParameters(definition).map((position) => values.indexOf(args[position])),
    );
    const structural = [...new Set(takenApart)]
      .filter((position) => position >= 0)
      .map((position) => this.structural(claim, position));
    const counted = calls.flatMap((call, i) => {
      const isOpen = call.args.every((arg) =>
        freeNames(arg).every((name) => values.includes(name)),
      );
      const isFirst = calls.findIndex(({ definition }) => definition === call.definition) === i;
      if (!isOpen || !isFirst || !this.termination.isCounted(call.definition)) return [];
      return [
        this.termination.measures.has(call.definition)
          ? this.numerical(claim, i)
          : this.computational(claim, i),
      ];
    });
    return [...structural, ...counted].slice(0, MOST_SCHEMES);
  }

  /** A case for each constructor. The claim is assumed of each part, whatever the other variables are. */
  private structural(claim: Claim, position: number): Scheme {
    const { translator } = this.theory;
    const { signature } = translator;
    const datatype = claim.variables[position].sort as Datatype;
    const cases = datatype.constructors.map((tag) => {
      const fields = tag.fields.map(({ sort }) => signature.fresh(sort));
      const values = this.fresh(claim).with(position, signature.construct(tag, fields));
      const parts = fields.flatMap((field, i) =>
        this.partsIn(field, tag.fields[i].sort, datatype, [datatype]),
      );
      const hypotheses = (assumed: Claim): Formula[] =>
        parts.flatMap(({ part, exists }) => {
          const others = this.fresh(claim);
          const general = generalised(
            others,
            instanceOf(assumed, others.with(position, part), translator),
            translator,
          );
          const plain = instanceOf(assumed, values.with(position, part), translator);
          return [translator.formulas.implies(exists, translator.formulas.and(plain, general))];
        });
      return { values, hypotheses, size: parts.length };
    });
    // A proof that fails does so in its step, so that goes first.
    return cases.sort((a, b) => b.size - a.size);
  }

  /** The nearest values of `wanted` in a field, each with the condition that it is really there. */
  private partsIn(
    field: Formula,
    sort: Sort,
    wanted: Datatype,
    above: readonly Datatype[],
  ): { part: Formula; exists: Formula }[] {
    const { formulas, signature } = this.theory.translator;
    if (sort === wanted) return [{ part: field, exists: formulas.true }];
    if (!recursesTo(sort, wanted) || above.includes(sort)) return [];
    return sort.constructors.flatMap((tag) =>
      tag.fields
        .flatMap((inner, i) =>
          this.partsIn(signature.select(tag, i, field), inner.sort, wanted, [...above, sort]),
        )
        .map(({ part, exists }) => ({
          part,
          exists: formulas.and(signature.test(tag, field), exists),
        })),
    );
  }

  /**
   * One case, for a function that may not end. A call that has a value gets it from calls that get
   * theirs sooner, though which of those in its body is left open; the claim is assumed of them.
   */
  private computational(claim: Claim, index: number): Scheme {
    const { translator } = this.theory;
    const { formulas, signature } = translator;
    const callAt = (values: readonly Formula[]): CallSite => {
      const calls: CallSite[] = [];
      instanceOf(claim, values, translator, calls);
      return calls[index];
    };
    const values = this.fresh(claim);
    const { definition, args } = callAt(values);
    const sooner: { args: readonly Formula[]; isUsed: Formula }[] = [];
    const body = translator.replacing(
      definition.body,
      translator.bind(definition.parameters, args),
      (call) => {
        if (call.definition !== definition) return undefined;
        const isUsed = formulas.and(
          signature.fresh(BOOL),
          translator.isDefined(definition, call.args),
        );
        sooner.push({ args: call.args, isUsed });
        return { defined: isUsed };
      },
    );
    const hypotheses = (assumed: Claim): Formula[] => {
      const others = this.fresh(claim);
      const theirs = callAt(others).args;
      const isSooner = formulas.or(
        ...sooner.map((call) =>
          formulas.and(call.isUsed, ...call.args.map((arg, i) => formulas.equal(arg, theirs[i]))),
        ),
      );
      const hypothesis = formulas.implies(isSooner, instanceOf(assumed, others, translator));
      return [
        formulas.implies(translator.isDefined(definition, args), body.defined),
        generalised(others, hypothesis, translator, [signature.call(definition, theirs)]),
      ];
    };
    return [{ values, hypotheses }];
  }

  /** One case. The claim is assumed wherever the measure of its `index`th call is lower. */
  private numerical(claim: Claim, index: number): Scheme {
    const { theory } = this;
    const { translator } = theory;
    const measureAt = (values: readonly Formula[]): Formula => {
      const calls: CallSite[] = [];
      instanceOf(claim, values, translator, calls);
      const { definition, args } = calls[index];
      const measure = this.termination.measures.get(definition) as Term;
      return translator.translate(measure, translator.bind(definition.parameters, args)).value;
    };
    const values = this.fresh(claim);
    const hypotheses = (assumed: Claim): Formula[] => {
      const others = this.fresh(claim);
      const isSmaller = isBelow(measureAt(others), measureAt(values), theory);
      return [
        generalised(
          others,
          translator.formulas.implies(isSmaller, instanceOf(assumed, others, translator)),
          translator,
        ),
      ];
    };
    return [{ values, hypotheses }];
  }
}
