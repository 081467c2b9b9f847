import { escapeRegExp } from '../../../language/regexp.js';
import { HREF, optionsOf, type Shape } from '../../frontend/signature/shape.js';
import { generate } from './index.js';
import type { Arbitrary, ShapeOf } from './kind.js';

type Template = ShapeOf<'string'>;

const NUMERALS: Partial<Record<Shape['kind'], string>> = {
  number: String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`,
  bigint: String.raw`-?\d+`,
};

const patterns = new WeakMap<Shape, RegExp>();

/** The strings of a template literal type. They vary and shrink in their holes. */
export const template: Arbitrary<string, Template> = {
  fits(value, shape) {
    if (typeof value !== 'string') return false;
    if (shape !== HREF) return patternOf(shape).test(value);
    return (
      /^https?:\/\/[^@/]+\//.test(value) && URL.canParse(value) && new URL(value).href === value
    );
  },
  generate(draw, shape, depth) {
    let text = (shape.pieces ?? []).map((piece) => `${generate(draw, piece, depth)}`).join('');
    if (shape === HREF)
      text = new URL(text.replace(/^(?:http(s?)|\w+):\/\/([^/]*@)?/, 'http$1://')).href;
    draw.strings.push(text);
    return text;
  },
  takeApart(value, shape) {
    const { pieces = [] } = shape;
    const texts = template.fits(value, shape)
      ? patternOf(shape).exec(`${value}`)?.slice(1)
      : undefined;
    const parsed = (text: string, i: number): unknown => {
      const { kind } = pieces[i];
      if (shape === HREF) return new URL(text);
      return kind === 'number' ? Number(text) : kind === 'bigint' ? BigInt(text) : text;
    };
    return (
      texts && {
        parts: texts.map(parsed),
        shapeAt: (i) => pieces[i],
        isList: false,
        rebuild: (parts) => parts.join(''),
      }
    );
  },
  fastCheck: ({ fc, of }, { pieces = [] }) =>
    `${fc}.tuple(${pieces.map(of).join(', ')}).map((pieces) => pieces.join(''))`,
};

/** With a group for each piece. */
function patternOf(shape: Template): RegExp {
  const sourceOf = (piece: Shape): string =>
    piece.kind === 'constant' ? escapeRegExp(`${piece.value}`) : (NUMERALS[piece.kind] ?? '.*?');
  const groupOf = (piece: Shape): string => `(${optionsOf(piece).map(sourceOf).join('|')})`;
  const pattern =
    patterns.get(shape) ?? new RegExp(`^${shape.pieces?.map(groupOf).join('')}$`, 's');
  patterns.set(shape, pattern);
  return pattern;
}
