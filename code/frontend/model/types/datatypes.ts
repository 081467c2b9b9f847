import { clipped } from '../../../../language/errors.js';
import { flat, type Sexp } from '../../../../language/print/sexp.js';
import { type Symbols, word } from '../logic/symbols.js';
import { applied, isCall, ite, TEXT } from '../logic/terms.js';
import { type CallbackType, NEVER, type Type, type TypeVariant, type UnionType } from './types.js';

export interface SortDeclaration {
  readonly name: string;
  /** Each is its name, then a `(SELECTOR SORT)` for each field. */
  readonly constructors: Sexp[][];
  /** How constants and selectors read in text. */
  readonly notations: Map<string, string>;
}

interface Tag {
  readonly name: string;
  readonly selectors: readonly string[];
}

interface Layout {
  readonly name: string;
  readonly tags: readonly Tag[];
}

/** Gives each union a datatype, with one constructor per variant, in their order. */
export class Datatypes {
  readonly declarations: SortDeclaration[] = [];
  private readonly layouts = new Map<Type | string, Layout>();
  /** Each with its selectors. */
  private readonly constructors = new Map<Sexp, readonly string[]>();
  private readonly selectors = new Set<Sexp>();

  constructor(private readonly symbols: Symbols) {}

  sortOf(type: Type): Sexp {
    if ('element' in type) return ['List', this.sortOf(type.element)];
    if (type.kind === 'callback') return this.tableOf(type).name;
    if (type.kind === 'union' && type !== NEVER) return this.layoutOf(type).name;
    return type.kind === 'boolean' ? 'Bool' : type.kind === 'string' ? TEXT : 'Int';
  }

  construct(union: UnionType, variant: TypeVariant, fields: readonly Sexp[]): Sexp {
    return applied(this.tagOf(union, variant).name, fields);
  }

  select(union: UnionType, variant: TypeVariant, field: number, subject: Sexp): Sexp {
    const { name, selectors } = this.tagOf(union, variant);
    return isCall(subject, name) ? subject[field + 1] : [selectors[field], subject];
  }

  test(union: UnionType, variant: TypeVariant, subject: Sexp): Sexp {
    if (union.variants.length === 1) return 'true';
    const { name } = this.tagOf(union, variant);
    const evident = (term: Sexp): Sexp | undefined => {
      const head = typeof term === 'string' ? term : term[0];
      if (head !== 'ite') return this.constructors.has(head) ? `${head === name}` : undefined;
      const [yes, no] = [evident(term[2]), evident(term[3])];
      return yes && no && ite(term[1], yes, no);
    };
    return evident(subject) ?? [['_', 'is', name], subject];
  }

  /** If the term is a constructor's, each selector on another name for it, with the field. */
  partsOf(term: Sexp, alias: Sexp): (readonly [Sexp, Sexp])[] {
    const selectors = typeof term === 'string' ? [] : (this.constructors.get(term[0]) ?? []);
    return selectors.map((selector, i) => [[selector, alias], term[i + 1]]);
  }

  isSelector(head: Sexp): boolean {
    return this.selectors.has(head);
  }

  /** The ways in which a piece of code can end, each with what it brings along. */
  outcome(cases: readonly { readonly name: string; readonly sorts: readonly Sexp[] }[]): Layout {
    const key = flat(cases.map(({ name, sorts }) => [name, ...sorts]));
    const tags = cases.map(({ name, sorts }) => ({
      name,
      fields: sorts.map((sort, i) => ({ name: `${name}-${i}`, sort: () => sort })),
    }));
    return this.layouts.get(key) ?? this.declare(key, 'Outcome', tags);
  }

  /**
   * A callback is a default, or a case before the other cases. A case has a value for each argument;
   * how many of them count, if there are several; and the result.
   */
  tableOf(type: CallbackType): Layout {
    const known = this.layouts.get(type);
    if (known) return known;
    const field = (name: string, of: Type) => ({ name, sort: () => this.sortOf(of) });
    const { parameters, result } = type;
    const fields = [
      ...parameters.map((parameter, i) => field(`case-argument-${i}`, parameter)),
      ...(parameters.length > 1 ? [{ name: 'case-arity', sort: () => 'Int' }] : []),
      field('case-result', result),
      field('other-cases', type),
    ];
    return this.declare(type, 'Callback', [
      { name: 'by-default', fields: [field('default-result', result)] },
      ...(parameters.length > 0 ? [{ name: 'in-case', fields }] : []),
    ]);
  }

  private tagOf(union: UnionType, variant: TypeVariant): Tag {
    return this.layoutOf(union).tags[union.variants.indexOf(variant)];
  }

  private layoutOf(union: UnionType): Layout {
    const known = this.layouts.get(union);
    if (known) return known;
    const tags = union.variants.map((variant) => ({
      name: constructorName(variant),
      notation: variant.form === 'constant' ? showConstant(variant) : undefined,
      fields: variant.fields.map(({ name, type }) => ({
        name: `get-${word(name) || 'value'}`,
        sort: () => this.sortOf(type),
        notation:
          variant.form === 'plain'
            ? '{it}'
            : `{it}${variant.form === 'tuple' ? `[${name}]` : `.${word(name)}`}`,
      })),
    }));
    return this.declare(union, sortName(union), tags);
  }

  private declare(key: Type | string, wanted: string, cases: readonly Case[]): Layout {
    const notations = new Map<string, string>();
    const named = ({ name, notation }: Named): string => {
      const symbol = this.symbols.global(name);
      if (notation) notations.set(symbol, notation);
      return symbol;
    };
    const name = this.symbols.global(wanted);
    const tags = cases.map((tag) => ({
      name: named(tag),
      selectors: tag.fields.map(named),
    }));
    for (const tag of tags) {
      this.constructors.set(tag.name, tag.selectors);
      for (const selector of tag.selectors) this.selectors.add(selector);
    }
    this.layouts.set(key, { name, tags });
    const constructors = tags.map((tag, i) => [
      tag.name,
      ...tag.selectors.map((selector, j) => [selector, cases[i].fields[j].sort()]),
    ]);
    this.declarations.push({ name, constructors, notations });
    return { name, tags };
  }
}

interface Named {
  readonly name: string;
  readonly notation?: string;
}

/** The sorts are asked for late, since they may lead back to this datatype. */
interface Case extends Named {
  readonly fields: readonly (Named & { sort(): Sexp })[];
}

function showConstant({ constant }: TypeVariant): string {
  if (typeof constant !== 'string') return String(constant);
  return clipped(/^[\w -]*$/.test(constant) ? `'${constant}'` : JSON.stringify(constant), 100);
}

const SORT_NAMES: Readonly<Record<string, string>> = { plain: 'Value', tuple: 'Tuple' };

function sortName({ alias, variants }: UnionType): string {
  if (alias) return word(alias);
  const [main, other] = variants.filter(({ form }) => form !== 'constant' && form !== 'hole');
  if (!main || other) return 'Choice';
  const name = main.shape?.name ?? SORT_NAMES[main.form] ?? 'Record';
  return `${word(name)}${variants.length > 1 ? '?' : ''}`;
}

/** None is a JavaScript name that a variable could have, but for `undefined` and its like. */
function constructorName({ form, constant, tags, shape }: TypeVariant): string {
  if (form === 'constant')
    return typeof constant === 'string' ? `'${word(constant)}'` : `${constant}`;
  const [tag] = tags.values();
  if (typeof tag === 'string') return `'${word(tag)}'`;
  return `a-${word(shape?.name ?? (form === 'plain' ? 'value' : form))}`;
}
