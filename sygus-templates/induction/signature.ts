import {
  type Constructor,
  type Datatype,
  type Definition,
  definitionsUsedBy,
  elementSort,
  isPartial,
  printSort,
  type Sort,
  subterms,
} from '../../language/index.js';
import type { Formula, Formulas } from './formula.js';

/** Generated names for a problem's datatypes and recursive functions, and their declarations. */
export class Signature {
  private readonly datatypes: Datatype[] = [];
  private readonly functions: Definition[] = [];
  private readonly partial = new Map<Definition, boolean>();
  /** The datatypes whose membership relation has been used, by its name. */
  readonly collections = new Map<string, Datatype>();

  constructor(private readonly formulas: Formulas) {}

  sort(sort: Sort): string {
    if (sort.kind !== 'data') return printSort(sort);
    if (!this.datatypes.includes(sort)) {
      this.datatypes.push(sort);
      for (const { fields } of sort.constructors) for (const field of fields) this.sort(field.sort);
    }
    return `D${this.datatypes.indexOf(sort)}`;
  }

  fresh(sort: Sort): Formula {
    return this.formulas.name(this.sort(sort));
  }

  construct(tag: Constructor, fields: readonly Formula[]): Formula {
    return this.formulas.apply(this.tagName(tag), fields, { kind: 'construct', tag });
  }

  test(tag: Constructor, subject: Formula): Formula {
    const { formulas } = this;
    if (tag.datatype.constructors.length === 1) return formulas.true;
    if (subject.meaning?.kind === 'construct')
      return subject.meaning.tag === tag ? formulas.true : formulas.false;
    return formulas.apply(`(_ is ${this.tagName(tag)})`, [subject]);
  }

  select(tag: Constructor, field: number, subject: Formula): Formula {
    if (subject.meaning?.kind === 'construct' && subject.meaning.tag === tag)
      return subject.args[field];
    return this.formulas.apply(`${this.tagName(tag)}_${field}`, [subject], { kind: 'select', tag });
  }

  /** Whether a list or a tree holds the element. */
  member(datatype: Datatype, element: Formula, collection: Formula): Formula {
    const head = `in${this.sort(datatype)}`;
    this.collections.set(head, datatype);
    return this.formulas.apply(head, [element, collection], { kind: 'member' });
  }

  call(definition: Definition, args: readonly Formula[]): Formula {
    return this.formulas.apply(this.functionName(definition), args, { kind: 'call', definition });
  }

  /** Where a call that terminates is defined. */
  isDefined(definition: Definition, args: readonly Formula[]): Formula {
    if (!this.isPartial(definition)) return this.formulas.true;
    return this.formulas.apply(`${this.functionName(definition)}_ok`, args, {
      kind: 'call',
      definition,
    });
  }

  isPartial(definition: Definition): boolean {
    if (!this.partial.has(definition)) {
      const bodies = [definition, ...definitionsUsedBy(definition.body)].map(({ body }) => body);
      this.partial.set(definition, [...subterms(...bodies)].some(isPartial));
    }
    return this.partial.get(definition) as boolean;
  }

  /** Overrides what the function's text suggests: it may guard every selector and division. */
  setPartial(definition: Definition, isPartial: boolean): void {
    this.partial.set(definition, isPartial);
  }

  printDeclarations(): string {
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
    const heads = this.datatypes.map((datatype) => `(${this.sort(datatype)} 0)`);
    const bodies = this.datatypes.map(
      ({ constructors }) => `(${constructors.map((tag) => this.printConstructor(tag)).join(' ')})`,
    );
    if (heads.length > 0)
      lines.unshift(`(declare-datatypes (${heads.join(' ')}) (${bodies.join(' ')}))`);
    return lines.map((line) => `${line}\n`).join('');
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
