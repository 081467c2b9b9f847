import {
  type Constructor,
  cached,
  type Datatype,
  type Definition,
  definitionsUsedBy,
  elementSort,
  isLibraryList,
  isPartial,
  printSort,
  type Sort,
  subterms,
} from '../../language/index.js';
import { isOperator } from './arithmetic.js';
import type { SmtTerm, SmtTerms } from './smt-term.js';

/** Generated names for a problem's datatypes and recursive functions, and their declarations. */
export class SmtSignature {
  private readonly datatypes: Datatype[] = [];
  private readonly functions: Definition[] = [];
  private readonly partial = new Map<Definition, boolean>();
  private readonly origins = new Map<string, string>();
  /** The datatypes whose membership relation has been used, by its name. */
  readonly collections = new Map<string, Datatype>();

  constructor(private readonly smt: SmtTerms) {}

  sort(sort: Sort): string {
    if (sort.kind !== 'data') return printSort(sort);
    if (!this.datatypes.includes(sort)) {
      this.datatypes.push(sort);
      for (const { fields } of sort.constructors) for (const field of fields) this.sort(field.sort);
    }
    return `D${this.datatypes.indexOf(sort)}`;
  }

  fresh(sort: Sort): SmtTerm {
    return this.smt.name(this.sort(sort));
  }

  /** A new name for each of some variables or fields. */
  freshFor(items: readonly { readonly sort: Sort; readonly name?: string }[]): SmtTerm[] {
    return items.map(({ sort, name }) => {
      const fresh = this.fresh(sort);
      if (name) this.origins.set(fresh.head, name);
      return fresh;
    });
  }

  /** The user's name for what a generated name stands for, if it has one. */
  originOf(
    generated: string,
    nameOf: (named: Definition | Datatype) => string,
  ): string | undefined {
    const [, index, isDomain] = /^f(\d+)(_ok)?$/.exec(generated) ?? [];
    if (index) return nameOf(this.functions[Number(index)]) + (isDomain ? '.defined' : '');
    const [, use, sort, tag, field] =
      /^(in|is)?D(\d+)(?:c(\d+)(?:_(\d+))?)?$/.exec(generated) ?? [];
    if (!sort) return this.origins.get(generated);
    const datatype = this.datatypes[Number(sort)];
    const { name = nameOf(datatype), fields = [] } = datatype.constructors[Number(tag)] ?? {};
    return use ? `${use}-${name}` : (fields[Number(field)]?.name ?? name);
  }

  construct(tag: Constructor, fields: readonly SmtTerm[]): SmtTerm {
    return this.smt.apply(this.tagName(tag), fields, { kind: 'construct', tag });
  }

  test(tag: Constructor, subject: SmtTerm): SmtTerm {
    const { smt } = this;
    if (tag.datatype.constructors.length === 1) return smt.true;
    if (subject.meaning?.kind === 'construct')
      return subject.meaning.tag === tag ? smt.true : smt.false;
    return smt.apply(`(_ is ${this.tagName(tag)})`, [subject]);
  }

  select(tag: Constructor, field: number, subject: SmtTerm): SmtTerm {
    if (subject.meaning?.kind === 'construct' && subject.meaning.tag === tag)
      return subject.args[field];
    return this.smt.apply(`${this.tagName(tag)}_${field}`, [subject], { kind: 'select', tag });
  }

  /** Whether a list or a tree holds the element. */
  member(datatype: Datatype, element: SmtTerm, collection: SmtTerm): SmtTerm {
    const head = `in${this.sort(datatype)}`;
    this.collections.set(head, datatype);
    return this.smt.apply(head, [element, collection], { kind: 'member' });
  }

  call(definition: Definition, args: readonly SmtTerm[]): SmtTerm {
    return this.smt.apply(this.functionName(definition), args, { kind: 'call', definition });
  }

  /** Where a call that terminates is defined. */
  isDefined(definition: Definition, args: readonly SmtTerm[]): SmtTerm {
    if (!this.isPartial(definition)) return this.smt.true;
    return this.smt.apply(`${this.functionName(definition)}_ok`, args, {
      kind: 'call',
      definition,
    });
  }

  isPartial(definition: Definition): boolean {
    return cached(this.partial, definition, () => {
      const bodies = [definition, ...definitionsUsedBy(definition.body)].map(({ body }) => body);
      return !isOperator(definition) && [...subterms(...bodies)].some(isPartial);
    });
  }

  /** Overrides what the function's text suggests: it may guard every selector and division. */
  setPartial(definition: Definition, isPartial: boolean): void {
    this.partial.set(definition, isPartial);
  }

  /**
   * With `isAbstract`, a bundled list is a sort of its own that has constructors, but is not known
   * to consist of them. A solver then never unrolls a list in search of a model.
   */
  printDeclarations(isAbstract = false): string {
    const lines = this.functions.flatMap((definition) => {
      const parameters = definition.parameters.map(({ sort }) => this.sort(sort)).join(' ');
      const name = this.functionName(definition);
      const value = `(declare-fun ${name} (${parameters}) ${this.sort(definition.sort)})`;
      return this.isPartial(definition)
        ? [value, `(declare-fun ${name}_ok (${parameters}) Bool)`]
        : [value];
    });
    for (const [name, datatype] of this.collections) {
      lines.push(
        `(declare-fun ${name} (${this.sort(elementSort(datatype) as Sort)} ${this.sort(datatype)}) Bool)`,
      );
    }
    const lists = this.datatypes.filter((datatype) => isAbstract && isLibraryList(datatype));
    const others = this.datatypes.filter((datatype) => !lists.includes(datatype));
    const heads = others.map((datatype) => `(${this.sort(datatype)} 0)`);
    lines.unshift(...lists.map((list) => this.printAbstract(list)));
    const bodies = others.map(
      ({ constructors }) => `(${constructors.map((tag) => this.printConstructor(tag)).join(' ')})`,
    );
    if (heads.length > 0)
      lines.unshift(`(declare-datatypes (${heads.join(' ')}) (${bodies.join(' ')}))`);
    lines.unshift(...lists.map((list) => `(declare-sort ${this.sort(list)} 0)`));
    return lines.map((line) => `${line}\n`).join('');
  }

  /** The tester as it is written where lists are abstract. */
  abstractTesters(text: string): string {
    return text.replace(/\(_ is (D(\d+)c\d+)\)/g, (tester, tag: string, index: string) =>
      isLibraryList(this.datatypes[Number(index)]) ? `is${tag}` : tester,
    );
  }

  private printAbstract(list: Datatype): string {
    const [nil, cons] = list.constructors.map((tag) => this.tagName(tag));
    const [sort, element] = [list, list.parameters[0]].map((part) => this.sort(part));
    const built = `(${cons} x l)`;
    return `(declare-const ${nil} ${sort}) (declare-fun ${cons} (${element} ${sort}) ${sort})
      (declare-fun ${cons}_0 (${sort}) ${element}) (declare-fun ${cons}_1 (${sort}) ${sort})
      (define-fun is${nil} ((l ${sort})) Bool (= l ${nil}))
      (define-fun is${cons} ((l ${sort})) Bool (distinct l ${nil}))
      (assert (forall ((x ${element}) (l ${sort})) (! (and (is${cons} ${built})
        (= (${cons}_0 ${built}) x) (= (${cons}_1 ${built}) l)) :pattern (${built}))))`.replace(
      /\s+/g,
      ' ',
    );
  }

  private printConstructor(tag: Constructor): string {
    const name = this.tagName(tag);
    return `(${name}${tag.fields.map(({ sort }, i) => ` (${name}_${i} ${this.sort(sort)})`).join('')})`;
  }

  private tagName({ datatype, index }: Constructor): string {
    return `${this.sort(datatype)}c${index}`;
  }

  private functionName(definition: Definition): string {
    if (!this.functions.includes(definition)) this.functions.push(definition);
    return `f${this.functions.indexOf(definition)}`;
  }
}
