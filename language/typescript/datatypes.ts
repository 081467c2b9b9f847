import type { Names } from '../core/names.js';
import { type Sexp, stringAtom } from '../print/sexp.js';
import { showConstant, type Type, type Union, type Variant } from './types.js';

export interface Declaration {
  readonly name: string;
  /** Each is its name, then a `(SELECTOR SORT)` for each field. */
  readonly constructors: Sexp[][];
}

interface Layout {
  readonly name: string;
  readonly tags: Map<Variant, { readonly name: string; readonly selectors: readonly string[] }>;
}

/** Gives each union that is used a datatype, with one constructor per variant, in their order. */
export class Datatypes {
  readonly declarations: Declaration[] = [];
  readonly notations: Sexp[] = [];
  readonly unions = new Map<string, Union>();
  /** The selectors that are undefined on some value. */
  readonly partial = new Set<string>();
  private readonly layouts = new Map<Union, Layout>();

  constructor(private readonly names: Names) {}

  sortOf(type: Type): Sexp {
    if (type.kind === 'array') return ['List', this.sortOf(type.element)];
    if (type.kind === 'union') return this.layoutOf(type).name;
    return type.kind === 'boolean' ? 'Bool' : 'Int';
  }

  construct(union: Union, variant: Variant, fields: readonly Sexp[]): Sexp {
    return applied(this.tagOf(union, variant).name, fields);
  }

  select(union: Union, variant: Variant, field: number, subject: Sexp): Sexp {
    return [this.tagOf(union, variant).selectors[field], subject];
  }

  test(union: Union, variant: Variant, subject: Sexp): Sexp {
    return [['_', 'is', this.tagOf(union, variant).name], subject];
  }

  /** A datatype that no type of the user's stands for. Gives its name and its constructors'. */
  auxiliary(wanted: string, cases: readonly { name: string; types: readonly Type[] }[]) {
    const name = this.names.fresh(wanted);
    const tags = cases.map((option) => this.names.fresh(option.name));
    const constructors = cases.map(({ types }, i) => [
      tags[i],
      ...types.map((type, j) => [this.names.fresh(`${tags[i]}-${j}`), this.sortOf(type)]),
    ]);
    this.declarations.push({ name, constructors });
    return { name, tags };
  }

  private tagOf(union: Union, variant: Variant) {
    const tag = this.layoutOf(union).tags.get(variant);
    if (!tag) throw new Error('a variant was used with a union that does not have it');
    return tag;
  }

  private layoutOf(union: Union): Layout {
    const known = this.layouts.get(union);
    if (known) return known;
    const layout: Layout = { name: this.names.fresh(sortName(union)), tags: new Map() };
    this.layouts.set(union, layout);
    this.unions.set(layout.name, union);
    for (const variant of union.variants) {
      const name = this.names.fresh(constructorName(variant));
      const selectors = variant.fields.map((field) => this.selector(variant, field.name));
      layout.tags.set(variant, { name, selectors });
      if (union.variants.length > 1) for (const selector of selectors) this.partial.add(selector);
      if (variant.form === 'constant') this.notate(name, showConstant(variant.constant));
    }
    const constructors = [...layout.tags].map(([{ fields }, { name, selectors }]) => [
      name,
      ...fields.map(({ type }, i) => [selectors[i], this.sortOf(type)]),
    ]);
    this.declarations.push({ name: layout.name, constructors });
    return layout;
  }

  private selector({ form }: Variant, field: string): string {
    const name = this.names.fresh(`get-${word(field) || 'value'}`);
    const suffix = form === 'object' ? `.${word(field)}` : `[${field}]`;
    this.notate(name, form === 'plain' ? '{it}' : `{it}${suffix}`);
    return name;
  }

  private notate(name: string, text: string): void {
    this.notations.push(['declare-notation', name, stringAtom(text.slice(0, 100))]);
  }
}

export function applied(head: string, args: readonly Sexp[]): Sexp {
  return args.length > 0 ? [head, ...args] : head;
}

function word(text: string): string {
  return text.replace(/[^\p{L}\p{N}_$]/gu, '_').slice(0, 60);
}

function sortName({ alias, variants }: Union): string {
  if (alias) return alias;
  const [main, other] = variants.filter(({ form }) => form !== 'constant');
  if (!main || other) return 'Choice';
  const name = main.name ?? { plain: 'Value', tuple: 'Tuple' }[main.form as string] ?? 'Record';
  return variants.length > 1 ? `${name}?` : name;
}

/** None is a JavaScript name that a variable could have, but for `undefined`. */
function constructorName({ form, constant, tags, name }: Variant): string {
  if (form === 'constant')
    return typeof constant === 'string' ? `'${word(constant)}'` : `${constant}`;
  const [tag] = tags.values();
  if (typeof tag === 'string') return `'${word(tag)}'`;
  return `a-${name ?? (form === 'plain' ? 'value' : form)}`;
}
