import { quoted } from '../../../language/errors.js';
import type { Source } from '../../../language/reader/source.js';
import { TokenCursor } from './cursor.js';
import { holesIn } from './ranges.js';
import { readSection, sectionsOf } from './sections.js';
import { readDeclarations, readStatement, readType } from './statements.js';
import { fail, notTranslated, type Token, tokensOf } from './tokens.js';
import type {
  FunctionDeclaration,
  Program,
  ProgramSection,
  Struct,
  TypedName,
  TypeName,
} from './tree.js';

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
      const [first] = sections.values();
      if (cursor.peek().kind === 'name' && cursor.sees('{', 1))
        add(sections, readSection(cursor, first?.at));
      else if (cursor.take('struct')) add(structs, readStruct(cursor));
      else {
        const [isGenerator, type] = [cursor.take('generator') !== undefined, readType(cursor)];
        if (isGenerator || cursor.sees('(', 1) || cursor.sees('<', 1))
          add(functions, readFunction(cursor, type, isGenerator));
        else for (const constant of readDeclarations(cursor, type)) add(constants, constant);
      }
    }
  }
  return { structs, functions, constants, ...sectionsOf(sections, files[0].at(-1) as Token) };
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

function readStruct(cursor: TokenCursor): Struct {
  const at = cursor.name();
  cursor.refuseForeign();
  cursor.refuse('<', 'a generic struct');
  const fields = cursor.braced(() => readDeclarations(cursor)).flat();
  const preset = [...byName(fields).values()].find(({ value }) => value);
  if (preset) fail(preset.at, 'syntax', 'a field gets its value in `new`, not in the struct');
  return { at, fields };
}

function readFunction(
  cursor: TokenCursor,
  type: TypeName,
  isGenerator: boolean,
): FunctionDeclaration {
  const [first, at] = [cursor.position, cursor.name()];
  cursor.refuse('<', 'a generic function');
  cursor.expect('(');
  cursor.refuse('[', 'an implicit parameter');
  const written = cursor.list(')', () => {
    const [isRef, own] = [cursor.take('ref') !== undefined, readType(cursor)];
    return { at: cursor.name(), type: own, isRef };
  });
  byName(written);
  cursor.refuseForeign();
  if (cursor.sees(';')) notTranslated(at, 'a function without a body');
  if (!cursor.sees('{')) cursor.unexpected('`{`');
  const body = readStatement(cursor);
  const tokens = cursor.tokens.slice(first, cursor.position);
  const lastUses = new Map(tokens.map(({ text }, i) => [text, first + i]));
  const holes = isGenerator ? holesIn(body) : [];
  const chosen = holes.map((hole, i) => ({
    at: { ...hole.at, text: `hole-${i + 1}` },
    type: { at: { ...hole.at, text: 'int' } },
  }));
  const result = type.at.text === 'void' ? undefined : type;
  return { at, result, parameters: [...chosen, ...written], holes, body, lastUses };
}
