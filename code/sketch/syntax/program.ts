import { quoted } from '../../../language/errors.js';
import { LIMITS } from '../../../language/limits.js';
import type { Source } from '../../../language/reader/source.js';
import { TokenCursor } from './cursor.js';
import { readExpression, readWhole } from './expressions.js';
import { readDeclarations, readStatement, readType } from './statements.js';
import { fail, notTranslated, type Token, tokensOf } from './tokens.js';
import type {
  FunctionDeclaration,
  Program,
  ProgramSection,
  SectionRule,
  Struct,
  TypedName,
  TypeName,
} from './tree.js';

/** The sections of Aspire, the tool that followed spyro[Sketch], each with its older name. */
const ASPIRE = new Map([
  ['variables', '`var`'],
  ['signatures', '`relation`'],
  ['relations', '`relation`'],
  ['language', '`generator`'],
  ['examples', '`example`'],
  ['assumptions', 'an `assert` in `relation`'],
]);

const SECTIONS = {
  var: (cursor: TokenCursor) => readDeclarations(cursor),
  relation: (cursor: TokenCursor) => [readStatement(cursor)],
  generator: (cursor: TokenCursor): SectionRule[] => {
    const [type, at] = [readType(cursor), cursor.name('a nonterminal')];
    return [{ at, type, alternatives: readAlternatives(cursor) }];
  },
  example: (cursor: TokenCursor): SectionRule[] => {
    const type = readType(cursor);
    const depth = cursor.take('(') && readWhole(cursor, 'a depth', 0, LIMITS.maxSize);
    if (depth !== undefined) cursor.expect(')');
    return [{ at: type.at, type, depth, alternatives: readAlternatives(cursor) }];
  },
};

type SectionName = keyof typeof SECTIONS;

/** Sections and code may stand in any of the files, in any order. */
export function readProgram(sources: readonly Source[]): Program {
  const structs = new Map<string, Struct>();
  const functions = new Map<string, FunctionDeclaration>();
  const constants = new Map<string, TypedName>();
  const sections = new Map<string, ProgramSection<unknown>>();
  const files = tokensOf(sources);
  for (const cursor of files.map((tokens) => new TokenCursor(tokens))) {
    while (cursor.peek().kind !== 'end') {
      if (cursor.take(';')) continue;
      if (cursor.peek().kind === 'name' && cursor.sees('{', 1)) add(sections, readSection(cursor));
      else if (cursor.take('struct')) add(structs, readStruct(cursor));
      else {
        cursor.refuse('generator', 'a `generator` function');
        const type = readType(cursor);
        if (cursor.sees('(', 1) || cursor.sees('<', 1)) add(functions, readFunction(cursor, type));
        else for (const constant of readDeclarations(cursor, type)) add(constants, constant);
      }
    }
  }
  const section = <Name extends SectionName>(name: Name) =>
    (sections.get(name) ??
      fail(
        files[0].at(-1) as Token,
        'incomplete',
        `there is no \`${name} { … }\`; a spyro[Sketch] problem has \`var\`, \`relation\`, \`generator\` and \`example\``,
      )) as ProgramSection<ReturnType<(typeof SECTIONS)[Name]>[number]>;
  const [variables, relation] = [section('var'), section('relation')];
  const [grammar, examples] = [section('generator'), section('example')];
  return { structs, functions, constants, variables, relation, grammar, examples };
}

/** Enters an item under its name, which must be new. */
function add<Item extends { readonly at: Token }>(items: Map<string, Item>, item: Item): void {
  const { at } = item;
  if (items.has(at.text)) fail(at, 'name', `${quoted(at.text)} is declared twice`);
  items.set(at.text, item);
}

export function byName<Item extends { readonly at: Token }>(
  items: readonly Item[],
): Map<string, Item> {
  const named = new Map<string, Item>();
  for (const item of items) add(named, item);
  return named;
}

function readSection(cursor: TokenCursor): ProgramSection<unknown> {
  const at = cursor.next();
  const older = ASPIRE.get(at.text);
  if (older) {
    const cause = `${quoted(at.text)} is the syntax of Aspire, the successor of spyro[Sketch], which is not read`;
    fail(at, 'unsupported', `${cause}; spyro[Sketch] has ${older} for it`);
  }
  if (!Object.hasOwn(SECTIONS, at.text)) {
    const known = 'the sections are `var`, `relation`, `generator` and `example`';
    fail(at, 'syntax', `unknown section ${quoted(at.text)}; ${known}`);
  }
  return { at, items: cursor.braced(() => SECTIONS[at.text as SectionName](cursor)).flat() };
}

function readAlternatives(cursor: TokenCursor) {
  cursor.expect('->');
  const alternatives = [readExpression(cursor, true)];
  while (cursor.take('|')) alternatives.push(readExpression(cursor, true));
  return cursor.take(';') ? alternatives : cursor.unexpected('`|` or `;`');
}

function readStruct(cursor: TokenCursor): Struct {
  const at = cursor.name();
  cursor.refuseForeign();
  cursor.refuse('<', 'a generic struct');
  const fields = cursor.braced(() => readDeclarations(cursor)).flat();
  const preset = [...byName(fields).values()].find(({ value }) => value);
  if (preset) fail(preset.at, 'syntax', 'a field gets its value in `new`, not in the struct');
  return { at, fields };
}

function readFunction(cursor: TokenCursor, type: TypeName): FunctionDeclaration {
  const [first, at] = [cursor.position, cursor.name()];
  cursor.refuse('<', 'a generic function');
  cursor.expect('(');
  cursor.refuse('[', 'an implicit parameter');
  const parameters = cursor.list(')', () => {
    const [isRef, own] = [cursor.take('ref') !== undefined, readType(cursor)];
    return { at: cursor.name(), type: own, isRef };
  });
  byName(parameters);
  cursor.refuseForeign();
  if (cursor.sees(';')) notTranslated(at, 'a function without a body');
  if (!cursor.sees('{')) cursor.unexpected('`{`');
  const body = readStatement(cursor);
  const tokens = cursor.tokens.slice(first, cursor.position);
  const lastUses = new Map(tokens.map(({ text }, i) => [text, first + i]));
  return { at, result: type.at.text === 'void' ? undefined : type, parameters, body, lastUses };
}
