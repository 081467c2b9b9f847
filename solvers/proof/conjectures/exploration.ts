import {
  apply,
  BOOL,
  conjunction,
  constructTerm,
  type Datatype,
  type Definition,
  disjunction,
  type Evaluator,
  elementSort,
  freeVariables,
  INT,
  isApplicationOf,
  isNode,
  literal,
  not,
  Shapes,
  shrinkingParameters,
  type Term,
  variable,
} from '../../../language/index.js';
import { product } from '../../../search/lists.js';
import { type Conjecture, onArguments } from '../../../sygus-templates/induction/claim.js';
import { Experiment, FEWEST_ROWS } from './experiments.js';
import { linearLaw } from './relations.js';
import { equal, int, isInteger, over, pairsOf, productsOf, stepOf, ZERO } from './terms.js';
import type { LawOperation, LawSubject, LawVocabulary } from './vocabulary.js';

const MOST_TERMS = 400;

/** Theory exploration: guesses the laws of one subject from tests, as QuickSpec does. */
export class Explorer {
  private readonly experiment: Experiment;
  private readonly shapes = new Shapes();
  private readonly result;
  private readonly rows: readonly number[];
  private readonly leaves: readonly Term[];
  /** Each function on the leaves. */
  private readonly calls: readonly Term[];

  constructor(
    private readonly subject: LawSubject,
    private readonly vocabulary: LawVocabulary,
    evaluator: Evaluator,
  ) {
    const { term, inner } = subject;
    this.experiment = new Experiment([...freeVariables(term)], evaluator);
    this.result = variable('result', term.sort);
    this.rows = this.experiment.rowsWhere(term);
    this.leaves = [...this.experiment.variables, ...(inner?.kind === 'call' ? [inner] : [])];
    this.calls = applications(vocabulary.functions, this.leaves).filter(
      (other) => !this.isSubject(other),
    );
  }

  /** `domains` has where the functions terminate, for those that do not everywhere. */
  laws(domains: ReadonlyMap<Definition, Term>): Conjecture[] {
    if (this.rows.length < FEWEST_ROWS) return [];
    const { term, outer, inner } = this.subject;
    const laws =
      term.sort === INT
        ? this.numerical()
        : term.sort === BOOL
          ? this.logical()
          : this.equational();
    const domain = !inner && outer.definition && domains.get(outer.definition);
    const premises =
      domain && outer.definition ? [onArguments(domain, outer.definition, term.args)] : [];
    const equations = [{ variable: this.result, value: term }];
    return [...this.preconditions(), ...laws].map((conclusion) => ({
      variables: this.experiment.variables,
      equations,
      premises,
      conclusion,
      trigger: this.triggerFor(conclusion),
    }));
  }

  /** That a function is defined only from zero up, as an index is. */
  private preconditions(): Term[] {
    const signs = this.experiment.variables
      .filter(isInteger)
      .map((input) => apply('>=', [input, ZERO]));
    return this.subject.inner
      ? []
      : signs.filter((sign) => this.experiment.varies(sign) && this.alwaysHolds(sign));
  }

  private triggerFor(law: Term): Term[] {
    const { term, inner } = this.subject;
    // A function with an inverse is injective, which shows only if the inverse is brought up.
    if (inner?.args.length === 1 && law.args[1] === inner.args[0]) return [inner];
    // That a member survives a call supplies a witness, so it fires on the member before the call.
    const [condition] = law.args;
    const survives = isApplicationOf(condition, 'and') && condition.args[0].kind === 'exists';
    return inner && survives ? [condition.args[0], inner] : [term];
  }

  /** A linear or quadratic formula for the result, or else bounds on it. */
  private numerical(): Term[] {
    const { subject } = this;
    const integers = this.leaves.filter(isInteger);
    const isMeasure = (term: Term): boolean =>
      term.sort === INT &&
      term.args.some(({ sort }) => sort.kind === 'data') &&
      !term.args.includes(subject.inner as Term);
    const features = [...integers, ...this.calls.filter(isMeasure).slice(0, 12)];
    const products = productsOf(integers);
    const laws: Term[] = [];
    for (const guard of [undefined, ...this.guards()]) {
      const formula =
        this.formula(features, guard) ??
        (subject.inner ? undefined : this.formula([...features, ...products], guard));
      if (formula && !guard) return [formula, ...(subject.inner ? [] : this.bounds([ZERO]))];
      if (formula && guard) laws.push(apply('=>', [guard, formula]));
    }
    const signs = subject.inner
      ? []
      : [ZERO, int(-1)].flatMap((bound) => this.bounds([bound])).slice(0, 1);
    const sizes = features.filter(
      (feature) => !integers.includes(feature) && feature.args.length === 1,
    );
    const limits = sizes.length > 1 ? [...features, apply('+', sizes)] : features;
    return [...signs, ...laws, ...this.bounds(limits).slice(0, 3)];
  }

  /** The conditions that the function tests first, and their negations. */
  private guards(): Term[] {
    const { term, outer, inner } = this.subject;
    const { definition } = outer;
    if (inner || !definition || !isApplicationOf(definition.body, 'ite')) return [];
    const guard = onArguments(definition.body.args[0], definition, term.args);
    return [guard, not(guard)];
  }

  private formula(features: readonly Term[], guard?: Term): Term | undefined {
    return linearLaw(this.experiment, this.subject.term, features, guard, this.result);
  }

  private bounds(limits: readonly Term[]): Term[] {
    return limits.flatMap((limit) =>
      ['>=', '<=']
        .filter((order) => this.alwaysHolds(apply(order, [this.subject.term, limit])))
        .map((order) => apply(order, [this.result, limit])),
    );
  }

  /** A quantifier or a combination of smaller facts that the result equals, or else implies or follows from. */
  private logical(): Term[] {
    const { result, subject } = this;
    const isSame = (other: Term): boolean => this.alwaysHolds(equal(subject.term, other));
    if (!subject.inner)
      return asQuantifier(subject.term)
        .filter(isSame)
        .map((other) => equal(result, other));

    const scalars = this.leaves.filter(({ sort }) => sort.kind !== 'data');
    const equalities = pairsOf(scalars, equal);
    const facts = [...equalities, ...this.calls.filter(({ sort }) => sort === BOOL)].filter(
      (fact) => this.experiment.varies(fact),
    );
    const direct = facts.filter((fact) => !fact.args.includes(subject.inner as Term));
    const sufficient = direct
      .filter((fact) => this.alwaysHolds(apply('=>', [fact, subject.term])))
      .filter(
        (fact, i, all) =>
          !all.slice(0, i).some((other) => this.alwaysHolds(apply('=>', [fact, other]))),
      );
    const necessary = [...direct, ...equalities.map(not)].filter((fact) =>
      this.alwaysHolds(apply('=>', [subject.term, fact])),
    );
    const whole = [disjunction(sufficient), conjunction(necessary), ...facts].find(isSame);
    // What is necessary may also suffice but for one value, as when a key is removed.
    const nearly = equalities
      .map((equality) => conjunction([...necessary, not(equality)]))
      .find(
        (fact) =>
          this.experiment.varies(fact) && this.alwaysHolds(apply('=>', [fact, subject.term])),
      );
    const survival = nearly ? [apply('=>', [nearly, result])] : [];
    if (whole) return [equal(result, whole), ...survival];
    return [
      ...(necessary.length > 0 ? [apply('=>', [result, conjunction(necessary)])] : []),
      ...(sufficient.length > 0 ? [apply('=>', [disjunction(sufficient), result])] : []),
      ...survival,
    ];
  }

  /** Another term with the same value, or else a test under which the function changes nothing. */
  private equational(): Term[] {
    const { result, subject, vocabulary, experiment } = this;
    const { sort } = subject.term;
    const { variables } = experiment;
    const agrees = (other: Term, rows = this.rows) => experiment.agreeIn(rows, other, subject.term);
    if (!subject.inner) {
      const tests = this.calls
        .filter((fact) => fact.sort === BOOL)
        .flatMap((fact) => [fact, not(fact)]);
      return [...product([tests, variables])]
        .filter(([test, input]) => {
          const rows = experiment.rowsWhere(subject.term, test);
          return rows.length >= FEWEST_ROWS && agrees(input, rows);
        })
        .map(([test, input]) => apply('=>', [test, equal(result, input)]));
    }
    const operations = [...vocabulary.constructors, ...vocabulary.functions].filter(
      (operation) => operation.sort.kind === 'data',
    );
    const small = [...variables, ...applications(operations, variables)];
    const larger = applications(
      operations.filter((operation) => operation.sort === sort),
      small,
    );
    const twin = [...small, ...larger].find(
      (other) =>
        !this.isSubject(other) && experiment.mayAgree(other, subject.term) && agrees(other),
    );
    return twin && !isUnfolding(twin) ? [equal(result, twin)] : [];
  }

  private alwaysHolds(fact: Term): boolean {
    return this.experiment.holdsIn(this.rows, fact);
  }

  private isSubject(other: Term): boolean {
    return this.shapes.of(other) === this.shapes.of(this.subject.term);
  }
}

/** A law that leads back to a call which the definition rewrites would send the solver in circles. */
function isUnfolding(term: Term): boolean {
  return (
    term.kind === 'call' &&
    shrinkingParameters(term.definition).some(
      (position) => term.args[position].kind === 'construct',
    )
  );
}

function applications(operations: readonly LawOperation[], args: readonly Term[]): Term[] {
  const terms: Term[] = [];
  for (const { parameters, make } of operations) {
    for (const chosen of product(
      parameters.map((sort) => args.filter((arg) => arg.sort === sort)),
    )) {
      if (terms.push(make(chosen)) > MOST_TERMS) return terms;
    }
  }
  return terms;
}

/**
 * Quantifiers that a call of a recursive predicate may amount to: "it holds of every one-element
 * part", and "of some". The solver reasons far better about a quantifier than about a recursion.
 */
function asQuantifier(term: Term): Term[] {
  if (term.kind !== 'call') return [];
  const { definition, args } = term;
  const [position, second] = shrinkingParameters(definition);
  if (position === undefined || second !== undefined) return [];
  const collection = args[position].sort as Datatype;
  const empty = collection.constructors.find(({ fields }) => fields.length === 0);
  const node = collection.constructors.find(isNode);
  if (!elementSort(collection) || !empty || !node) return [];
  return (['forall', 'exists'] as const).map((kind) =>
    over(kind, args[position], (element) => {
      const fields = node.fields.map(({ sort }) =>
        sort === collection ? constructTerm(empty, []) : element,
      );
      const singleton = args.with(position, constructTerm(node, fields));
      return stepOf(definition, singleton, literal(kind === 'forall', BOOL));
    }),
  );
}
