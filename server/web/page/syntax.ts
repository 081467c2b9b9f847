import { tsxLanguage, typescriptLanguage } from '@codemirror/lang-javascript';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';

const KEYWORD =
  /^((declare|define|set)-.*|query|assume|known|grammar|import|let|match|Constant|Variable|Range)$/;

const tightLanguage = StreamLanguage.define({
  languageData: { commentTokens: { line: ';' } },
  token(stream) {
    if (stream.match(/^;.*/)) return 'comment';
    if (stream.match(/^"([^"]|"")*"?/)) return 'string';
    if (stream.match(/^[()]/)) return 'paren';
    if (!stream.match(/^(\|[^|]*\|?|[^\s()";|]+)/)) {
      stream.next();
      return null;
    }
    const word = stream.current();
    if (KEYWORD.test(word)) return 'keyword';
    if (/^(-?\d+|#[bx][\da-fA-F]+|bv\d+|true|false)$/.test(word)) return 'number';
    return /^[A-Z]/.test(word) ? 'typeName' : null;
  },
});

export const LANGUAGES = { tight: tightLanguage, typescript: typescriptLanguage, tsx: tsxLanguage };

/** Only for the colours: the service decides how code is read. */
export const dialectOf = (code: string) => (/<\/[\w.]*>|\/>/.test(code) ? 'tsx' : 'typescript');

/** The colours are the style sheet's, so they follow the theme. */
export const highlighting = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, color: 'var(--keyword)' },
    { tag: tags.typeName, color: 'var(--type)' },
    { tag: [tags.number, tags.bool, tags.string], color: 'var(--literal)' },
    { tag: [tags.comment, tags.paren], color: 'var(--muted)' },
  ]),
);
