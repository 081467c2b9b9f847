import type { Datatype, Sort } from '../core/sort.js';
import { type Case, type Term, variable } from '../core/term.js';
import { count, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import { printSort } from '../print/smtlib.js';
import {
  expectAtMost,
  expectDistinct,
  expectForm,
  expectList,
  expectNamed,
  expectSymbol,
  fail,
  isSymbol,
  type SExpression,
} from '../reader/expression.js';
import { type Context, readAlike, type TermReader, withVariables } from './context.js';
import { listed } from './hints.js';

export function readLet(list: SExpression, context: Context, read: TermReader, hint?: Sort): Term {
  const [, bindingList, bodyAt] = expectForm(list, 3, '(let ((NAME TERM) …) BODY)');
  const bindings = expectNamed(bindingList, 'a list of bindings', '(NAME TERM)');
  const values = bindings.map(([, value]) => read(value, context));
  const binders = bindings.map(([name], i) => variable(expectSymbol(name), values[i].sort));
  const body = read(bodyAt, withVariables(context, binders), hint);
  return { kind: 'let', binders, sort: body.sort, args: [...values, body] };
}

export function readMatch(
  list: SExpression,
  context: Context,
  read: TermReader,
  hint?: Sort,
): Term {
  const [, subjectAt, caseList] = expectForm(list, 3, '(match TERM ((PATTERN BODY) …))');
  const subject = read(subjectAt, context);
  const datatype = subject.sort;
  if (datatype.kind !== 'data') {
    fail(subjectAt, 'sort', `\`match\` takes a datatype, but got ${printSort(datatype)}`);
  }
  const items = expectList(caseList, 'a list of cases');
  expectAtMost(items, LIMITS.operands, 'a `match` has', 'cases');
  const pairs = items.map((item) => expectForm(item, 2, '(PATTERN BODY)'));
  const cases = pairs.map(([pattern]) => readPattern(pattern, datatype));
  const catchAll = cases.slice(0, -1).findIndex(({ tag }) => !tag);
  if (catchAll >= 0) {
    const name = quoted(cases[catchAll].binders[0].name);
    const known = listed(datatype.constructors.map((candidate) => candidate.name));
    const message = `${name} matches everything and hides the later cases`;
    fail(pairs[catchAll][0], 'name', `${message}; the constructors are ${known}`);
  }
  const missing = datatype.constructors.find((c) => !cases.some(({ tag = c }) => tag === c));
  if (missing)
    fail(caseList, 'incomplete', `this \`match\` has no case for ${quoted(missing.name)}`);

  const bodies = readAlike(
    pairs.map(
      ([, body], i) =>
        (sort) =>
          read(body, withVariables(context, cases[i].binders), sort),
    ),
    hint,
  );
  const { sort } = bodies[0];
  const odd = bodies.findIndex((body) => body.sort !== sort);
  if (odd >= 0) {
    const sorts = `${printSort(bodies[odd].sort)}, but the first is ${printSort(sort)}`;
    fail(pairs[odd][1], 'sort', `this case is ${sorts}`);
  }
  return { kind: 'match', cases, sort, args: [subject, ...bodies] };
}

function readPattern(pattern: SExpression, datatype: Datatype): Case {
  const [head = pattern, ...names] = pattern.kind === 'list' ? pattern.items : [];
  const name = expectSymbol(head, 'a constructor');
  const tag = datatype.constructors.find((candidate) => candidate.name === name);
  if (!tag) {
    if (pattern.kind !== 'list') return { binders: [variable(name, datatype)] };
    const known = listed(datatype.constructors.map((candidate) => candidate.name));
    fail(head, 'name', `unknown constructor ${quoted(name)}; ${printSort(datatype)} has ${known}`);
  }
  if (names.length !== tag.fields.length) {
    const fields = count(tag.fields.length, 'field');
    fail(pattern, 'arity', `${quoted(name)} has ${fields}, but the pattern names ${names.length}`);
  }
  expectDistinct(names.filter((binder) => !isSymbol(binder, '_')));
  return { tag, binders: names.map((at, i) => variable(expectSymbol(at), tag.fields[i].sort)) };
}
