import { quoted } from '../../../language/errors.js';
import { LIMITS } from '../../../language/limits.js';
import type { TokenCursor } from './cursor.js';
import { readExpression, readWhole } from './expressions.js';
import { readDeclarations, readStatement, readType } from './statements.js';
import { fail, type Token } from './tokens.js';
import type { ProblemVariable, Program, ProgramSection, SectionRule, Stmt } from './tree.js';

interface Dialect {
  readonly name: string;
  /** What reads one line of each section. The first four are required, and in the order of `Sections`. */
  readonly readers: Readonly<Record<string, (cursor: TokenCursor) => unknown>>;
}

const SPYRO: Dialect = {
  name: 'spyro[Sketch]',
  readers: {
    var: (cursor) => readDeclarations(cursor),
    relation: readStatement,
    generator: readRule,
    example: readRuleOfType,
  },
};

const ASPIRE: Dialect = {
  name: 'Aspire',
  readers: {
    variables: readVariable,
    signatures: readStatement,
    language: readRule,
    examples: readRule,
    assumptions: readCondition,
    relations: readCondition,
  },
};

type Sections = Pick<Program, 'isAspire' | 'variables' | 'relation' | 'grammar' | 'examples'>;

/** The first section of a problem tells its dialect. */
function dialectOf(first?: Token): Dialect {
  return first && Object.hasOwn(ASPIRE.readers, first.text) ? ASPIRE : SPYRO;
}

function requiredIn({ readers }: Dialect): string[] {
  return Object.keys(readers).slice(0, 4);
}

function described(dialect: Dialect): string {
  const names = requiredIn(dialect).map((name) => quoted(name));
  return `${dialect.name} has the sections ${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

export function readSection(cursor: TokenCursor, first = cursor.peek()): ProgramSection<unknown> {
  const [at, dialect] = [cursor.next(), dialectOf(first)];
  if (Object.hasOwn(dialect.readers, at.text))
    return { at, items: cursor.braced(() => dialect.readers[at.text](cursor)).flat() };
  const known = (at === first ? [SPYRO, ASPIRE] : [dialect]).map(described).join('; ');
  return fail(at, 'syntax', `unknown section ${quoted(at.text)}; ${known}`);
}

/** Aspire's conditions become the last lines of the relation. */
export function sectionsOf(read: ReadonlyMap<string, ProgramSection<unknown>>, end: Token) {
  const [first] = read.values();
  const dialect = dialectOf(first?.at);
  const required = requiredIn(dialect);
  const [variables, calls, grammar, examples] = required.map(
    (name) =>
      read.get(name) ??
      fail(end, 'incomplete', `there is no \`${name} { … }\`; ${described(dialect)}`),
  );
  const conditions = [...read].flatMap(([name, { items }]) =>
    required.includes(name) ? [] : items,
  );
  const relation = { ...calls, items: [...calls.items, ...conditions] };
  return { isAspire: dialect === ASPIRE, variables, relation, grammar, examples } as Sections;
}

function readVariable(cursor: TokenCursor): ProblemVariable {
  const isHidden = cursor.take('hidden') !== undefined;
  const [type, at] = [readType(cursor), cursor.name()];
  const rule = cursor.take('<') && cursor.expect('-') && cursor.name('a rule of `examples`');
  // Aspire's parser supplies a last `;` that is missing.
  if (!cursor.sees('}')) cursor.expect(';');
  return { at, type, isHidden, rule };
}

function readCondition(cursor: TokenCursor): Stmt {
  const test = cursor.before(';', () => readExpression(cursor));
  return { kind: 'assert', at: test.at, test };
}

function readRule(cursor: TokenCursor): SectionRule {
  const [type, at] = [readType(cursor), cursor.name('a nonterminal')];
  return { at, type, alternatives: readAlternatives(cursor) };
}

function readRuleOfType(cursor: TokenCursor): SectionRule {
  const type = readType(cursor);
  const depth = cursor.take('(') && readWhole(cursor, 'a depth', 0, LIMITS.maxSize);
  if (depth !== undefined) cursor.expect(')');
  return { at: type.at, type, depth, alternatives: readAlternatives(cursor) };
}

function readAlternatives(cursor: TokenCursor) {
  cursor.expect('->');
  const alternatives = [readExpression(cursor, true)];
  while (cursor.take('|')) alternatives.push(readExpression(cursor, true));
  return cursor.take(';') ? alternatives : cursor.unexpected('`|` or `;`');
}
