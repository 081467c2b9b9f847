import type { Constructor } from '../core/sort.js';
import { at, atom, infix, Level, type Phrase } from '../print/phrase.js';
import type { Signature } from '../typescript/translate.js';
import { showConstant, type Union, type Variant } from '../typescript/types.js';

/** Whether two values have the same content. */
export const SAME =
  "(function same(a, b) { return a === b || (typeof a === 'object' && typeof b === 'object' && a !== null && b !== null && Object.keys({ ...a, ...b }).every((key) => same(a[key], b[key]))); })";

export function propertyKey(name: string): string {
  return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? name : JSON.stringify(name);
}

/** How the datatypes of a translation look in TypeScript. */
export class Representation {
  constructor(private readonly unions: Signature['unions']) {}

  /** Absent for a list. */
  variantOf({ datatype, index }: Constructor): Variant | undefined {
    return datatype.isFromLibrary ? undefined : this.unions.get(datatype.name)?.variants[index];
  }

  select(tag: Constructor, field: number, subject: Phrase): Phrase {
    const variant = this.variantOf(tag);
    const whole = at(Level.atom, subject);
    if (!variant) return atom(field === 0 ? `${whole}[0]` : `${whole}.slice(1)`);
    if (variant.form === 'plain') return subject;
    return atom(
      whole + (variant.form === 'tuple' ? `[${field}]` : member(variant.fields[field].name)),
    );
  }

  test(tag: Constructor, subject: Phrase): Phrase {
    const variant = this.variantOf(tag);
    const it = at(Level.atom, subject);
    if (!variant) return relation(`${it}.length ${tag.fields.length > 0 ? '>' : '==='} 0`);
    if (variant.form === 'constant') return relation(`${it} === ${showConstant(variant.constant)}`);
    const others = (this.unions.get(tag.datatype.name) as Union).variants.filter(
      (other) => other !== variant,
    );
    const tests = others.every(({ form }) => form === 'constant')
      ? others.map(({ constant }) => `${it} !== ${showConstant(constant)}`)
      : shapeTests(variant, it);
    return tests.length > 0
      ? infix(
          ' && ',
          tests.map(relation),
          tests.length > 1 ? Level.and : Level.relation,
          Level.relation,
        )
      : atom('true');
  }

  construct(tag: Constructor, fields: readonly Phrase[]): Phrase {
    const variant = this.variantOf(tag);
    const texts = fields.map(({ text }) => text);
    if (!variant) return atom(fields.length > 0 ? `[${texts[0]}, ...${texts[1]}]` : '[]');
    if (variant.form === 'constant') return atom(showConstant(variant.constant));
    if (variant.form === 'plain') return fields[0];
    return variant.form === 'tuple'
      ? atom(`[${texts.join(', ')}]`)
      : atom(`(${objectOf(variant, texts, showConstant)})`);
  }
}

/** An object literal with the variant's tags, and these texts for its fields. */
export function objectOf(
  { tags, fields }: Variant,
  texts: readonly string[],
  showTag: (tag: string | boolean) => string,
): string {
  const entries = [
    ...[...tags].map(([name, tag]) => `${propertyKey(name)}: ${showTag(tag)}`),
    ...fields.map(({ name }, i) => `${propertyKey(name)}: ${texts[i]}`),
  ];
  return `{ ${entries.join(', ')} }`;
}

function relation(text: string): Phrase {
  return { text, level: Level.relation };
}

function member(name: string): string {
  return propertyKey(name) === name ? `.${name}` : `[${propertyKey(name)}]`;
}

function shapeTests({ form, tags, fields }: Variant, it: string): string[] {
  if (form === 'tuple') return [`Array.isArray(${it})`, `${it}.length === ${fields.length}`];
  if (form === 'plain') {
    const { kind } = fields[0].type;
    return [kind === 'array' ? `Array.isArray(${it})` : `typeof ${it} === '${kind}'`];
  }
  if (tags.size > 0)
    return [...tags].map(
      ([name, tag]) => `${it}?.${member(name).replace(/^\./, '')} === ${showConstant(tag)}`,
    );
  return [`${it} instanceof Object`, ...fields.map(({ name }) => `${showConstant(name)} in ${it}`)];
}
