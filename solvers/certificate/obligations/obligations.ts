import {
  type ParsedProblem,
  posed,
  showBounds,
  showExample,
  showProperty,
  type Term,
} from '../../../language/index.js';
import { boundsOf, type SizeBounds } from '../../../sygus-templates/examples/bounds.js';
import { listOf } from '../../wire/codec.js';
import { namedExampleCodec } from '../examples.js';
import type { CertificateBody, CertifiedClaim } from '../format.js';
import { CircuitObligations, type CircuitQuery, wholeCase } from './circuits.js';
import { DerivationObligations } from './derivations.js';
import { demand, scriptOf, within } from './script.js';
import { tableObligations } from './tables.js';

/** What a claim comes to. It is true if all of its files are unsatisfiable. */
export interface ClaimObligations {
  /** The claim in words, made from the terms that were checked. */
  readonly statement: string;
  readonly files: readonly string[];
  readonly queries?: readonly CircuitQuery[];
}

/** Derives a certificate's `.smt2` files from its problem and its index. Throws `InvalidCertificate`. */
export class Obligations {
  /** Those of the claims so far. Their text depends on the order of the claims. */
  readonly files = new Map<string, string>();
  /** The problem's own, unless the index has others. None that the problem needs is absent. */
  readonly bounds: SizeBounds;
  private readonly problem: ParsedProblem;
  private readonly properties: readonly Term[];
  private readonly circuits: readonly CircuitObligations[];
  /** The files that every query about a circuit rests on. */
  private readonly premises: ReadonlyMap<string, string>;
  private derivations?: DerivationObligations;
  /** `exact` and `best` may both rest on it. */
  private exactness?: ClaimObligations;

  constructor(
    private readonly written: ParsedProblem,
    private readonly body: Omit<CertificateBody, 'claims' | 'uncertified'>,
  ) {
    const problem = posed(written);
    this.problem = problem;
    this.properties = within('properties', () => body.properties.map(problem.parseProperty));
    const needed = Object.entries(boundsOf(problem, this.properties));
    this.bounds = Object.fromEntries(
      needed.map(([name, usual]) => [name, body.bounds[name as keyof SizeBounds] ?? usual]),
    );
    const { table } = body;
    const split = table && within('table', () => tableObligations(problem, this.bounds, table));
    const cases = split?.cases ?? [wholeCase(problem, this.bounds)];
    this.circuits = cases.map((own) => new CircuitObligations(problem, own, this.properties));
    this.premises = split?.premises ?? new Map();
  }

  of(claim: Omit<CertifiedClaim, 'files'>): ClaimObligations {
    const isOfOne = claim.claim === 'proved' || claim.claim === 'bounded';
    return within(undefined, () => (isOfOne ? this.ofProperty(claim) : this.ofAnswer(claim)));
  }

  /** One of the properties as people read it. */
  show(property: string): string {
    return showProperty(this.written.parseProperty(property), this.written);
  }

  private ofProperty({ claim, property = '', rule, theorem }: Omit<CertifiedClaim, 'files'>) {
    const { problem, properties, body } = this;
    const position = body.properties.indexOf(property);
    const term = demand(properties[position], 'it is not among the properties');
    const text = this.show(property);
    const statement = `${claim}${problem.primal ? ', as an implicant' : ''}: ${text}`;
    if (rule === 'derivation') {
      const derivation = demand(body.derivation, 'there is no derivation');
      this.derivations ??= new DerivationObligations(problem, properties, derivation, this.files);
      return { statement, files: this.derivations.filesFor(term, theorem) };
    }
    demand(rule === 'circuit', `${rule} is no rule for a property`);
    const isWhole = Object.keys(boundsOf(problem, [term])).length === 0;
    demand(
      claim === 'bounded' || isWhole,
      'it has no derivation, and a circuit has only the examples within the bounds',
    );
    const comments = problem.primal
      ? [
          `This implies the query: ${text}`,
          'The assertions ask for an example that it accepts, and the query does not.',
        ]
      : [
          `The query implies this: ${text}`,
          'The assertions ask for a positive example that it rejects.',
        ];
    const queries = this.circuits.map((own) => own.soundness(term));
    return { statement, ...this.write(`sound-${position + 1}`, comments, queries) };
  }

  private ofAnswer({
    claim,
    property,
    rule,
    examples = [],
  }: Omit<CertifiedClaim, 'files'>): ClaimObligations {
    const { written, problem, circuits } = this;
    demand(property === undefined, 'its rule is about all the properties together');
    const answer = [
      ...this.body.properties.map((one) => `  ${this.show(one)}`),
      ...written.known.map(({ term }) => `  ${showProperty(term, written)} (known)`),
    ];
    const meaning = MEANINGS[claim as 'exact' | 'best'][Number(!!problem.primal)];
    const statement = `${claim}${problem.known.length > 0 ? ', with what is known' : ''}: ${meaning}`;
    if (rule === 'exactness') {
      const asks = 'The assertions ask for an example on which they differ from the query.';
      const comments = ['These properties, if sound, are exact:', ...answer, asks];
      this.exactness ??= {
        statement,
        ...this.write(
          'exact',
          comments,
          circuits.map((own) => own.exactness()),
        ),
      };
      return { ...this.exactness, statement };
    }
    demand(claim === 'best' && (rule === 'cover' || rule === 'template'), `${rule} cannot show it`);
    demand(problem.hasGrammar, 'the problem has no grammar');
    const positives = within('examples', () => listOf(namedExampleCodec(problem)).decode(examples));
    const comments = [
      'No sound property of the grammar adds to these:',
      ...answer,
      'The assertions ask for one that does, and that is right on the examples below, as a sound one is.',
      ...positives.map((example) => `  ${showExample(problem, example)}`),
    ];
    const queries = circuits.map((own) => own[rule as 'cover' | 'template'](positives));
    return { statement, ...this.write('best', comments, queries) };
  }

  private write(name: string, comments: readonly string[], queries: readonly CircuitQuery[]) {
    const bounds = showBounds(this.bounds, false);
    const isSplit = this.body.table !== undefined;
    const scope = `${bounds && `, for ${bounds}`}${isSplit ? ' and one layout of the table' : ''}`;
    for (const [file, script] of this.premises) this.files.set(file, script);
    const files = queries.map(({ commands }, i) => {
      const file = `${name}${isSplit ? `-layout-${i + 1}` : ''}.smt2`;
      demand(!this.files.has(file), 'it is claimed twice');
      this.files.set(file, scriptOf([...comments, `So \`unsat\` confirms it${scope}.`], commands));
      return file;
    });
    return { files: [...files, ...this.premises.keys()], queries };
  }
}

/** Of consequences, and of implicants. */
const MEANINGS = {
  exact: [
    'the properties accept no negative example',
    'the properties leave out no positive example',
  ],
  best: [
    'no sound property of the grammar rejects more',
    'no implicant of the grammar accepts more',
  ],
} as const;
