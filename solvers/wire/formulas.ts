import {
  admitsConstant,
  type Derivation,
  derive,
  deriveConstant,
  type Grammar,
  type Integer,
  type Literal,
  type Nonterminal,
  type ParsedProblem,
} from '../../language/index.js';
import { type Formula, TOP } from '../../sygus-templates/questions.js';
import { fieldsOf, interned, itemAt, itemsOf, type JsonCodec, STRING, WireError } from './codec.js';
import { INTEGER } from './examples.js';

export interface FormulaCodecs {
  /** What the start symbol derives, or `TOP`. */
  readonly property: JsonCodec<Derivation>;
  readonly formula: JsonCodec<Formula>;
}

export function formulaCodecs(problem: ParsedProblem): FormulaCodecs {
  const derivation = derivationCodec(problem.grammar);
  const property: JsonCodec<Derivation> = {
    encode: derivation.encode,
    decode(json) {
      const decoded = derivation.decode(json);
      return decoded === TOP ? TOP : derivedFrom(problem.grammar.start, decoded);
    },
  };
  const formula = interned<Formula>({
    encode(value) {
      if ('rule' in value) return derivation.encode(value);
      return 'known' in value ? { known: value.known } : { text: value.text };
    },
    decode(json) {
      if (Array.isArray(json)) return derivation.decode(json);
      const { known, text } = fieldsOf(json);
      if (typeof known === 'number') {
        return { known, term: itemAt(problem.known, known, 'a known term').term };
      }
      const source = STRING.decode(text);
      return { text: source, term: problem.parseProperty(source) };
    },
  });
  return { property, formula };
}

/** A derivation is its rule's number, then its children or its constant. `TOP` is `[]`. */
function derivationCodec(grammar: Grammar): JsonCodec<Derivation> {
  const rules = grammar.nonterminals.flatMap((nonterminal) => nonterminal.rules);
  const numbers = new Map(rules.map((rule, i) => [rule, i]));
  const codec: JsonCodec<Derivation> = interned({
    encode({ rule, children, term }) {
      if (rule === TOP.rule) return [];
      const number = numbers.get(rule);
      if (number === undefined) throw new Error('a derivation uses a rule of another grammar');
      if (rule.kind === 'term') return [number, ...children.map(codec.encode)];
      return [number, INTEGER.encode((term as Literal).value as Integer)];
    },
    decode(json) {
      const [number, ...parts] = itemsOf(json);
      if (number === undefined) return TOP;
      const rule = itemAt(rules, number, 'a rule');
      if (rule.kind === 'constant') {
        const value = INTEGER.decode(parts[0]);
        if (!admitsConstant(rule, value)) throw new WireError('a constant within its range');
        return deriveConstant(rule, value);
      }
      if (parts.length !== rule.holes.length) throw new WireError('a child for each hole');
      return derive(
        rule,
        rule.holes.map((hole, i) => derivedFrom(hole, codec.decode(parts[i]))),
      );
    },
  });
  return codec;
}

function derivedFrom(nonterminal: Nonterminal, derivation: Derivation): Derivation {
  if (!nonterminal.rules.includes(derivation.rule)) throw new WireError('a term of the grammar');
  return derivation;
}
