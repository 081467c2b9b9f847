import { printTerm } from '../../language/index.js';
import type { ReportedProperty, Result } from '../../language/result.js';
import { attempt } from '../analysis/attempt.js';
import type { Encoder } from '../analysis/model/encoder.js';
import { PropertyReader } from '../infer/vocabulary/read/reader.js';
import type { ContractScope } from '../infer/vocabulary/scope.js';

/** An answer to be written in a logic, with sentences on what it leaves out. */
export type Restated = Result & { readonly notes: readonly string[] };

/**
 * The answer in the terms of today's problem. A stored one may name functions that only its own
 * release defined, and is then read from its other forms.
 */
export function restated(answer: Result, encoder: Encoder, scope: ContractScope): Restated {
  const reader = new PropertyReader(scope);
  const termOf = ({ smtlib, text, typescript = text }: ReportedProperty): string | undefined => {
    if (attempt(() => encoder.problem.parseProperty(smtlib))) return smtlib;
    const [term] = [respelled(text), typescript].flatMap((written) => {
      const expression = attempt(() => reader.property(written));
      return (expression && encoder.termOf(expression)) || [];
    });
    return term && printTerm(term);
  };
  const properties = answer.properties.map((one) => ({ ...one, smtlib: termOf(one) ?? '' }));
  const lost = properties.filter(({ smtlib }) => !smtlib);
  return {
    ...answer,
    properties: properties.filter(({ smtlib }) => smtlib),
    notes: [
      ...lost.map(({ text }) => `Left out, as it has no term here: ${text}`),
      ...(answer.tested ?? []).map(({ text }) => `Left out, as it is only tested: ${text}`),
    ],
  };
}

/** Release 0.1 wrote `map(e∈xs. 2e)` for `xs.map(e => 2 * e)`. */
function respelled(text: string): string {
  return text
    .replace(/\bmap\((\w+)∈([\w.]+)\. /g, '$2.map($1 => ')
    .replace(/\b(\d+)(?=[a-z(])/gi, '$1 * ');
}
