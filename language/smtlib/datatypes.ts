import {
  BOOL,
  type Constructor,
  type Datatype,
  datatypesInside,
  INT,
  type Sort,
} from '../core/sort.js';
import { constructTerm, selectTerm, testTerm } from '../core/term.js';
import { count, quoted } from '../errors.js';
import {
  type Atom,
  expectDistinct,
  expectForm,
  expectList,
  expectNumber,
  expectSymbol,
  fail,
  headOf,
  type SExpression,
} from '../reader/expression.js';
import { OLD_DATATYPES } from './hints.js';
import { type Scope, testerName } from './scope.js';
import {
  type DatatypeTemplate,
  instanceOf,
  instantiate,
  type SortBindings,
  type SortPattern,
} from './sort-pattern.js';
import { readSortParameters, readSortPattern, type SortParameters } from './sorts.js';

export function declareDatatype(command: SExpression, scope: Scope): void {
  const [, name, body] = expectForm(command, 3, '(declare-datatype NAME (CONSTRUCTORS))');
  declareTogether([{ name, body }], scope);
}

export function declareDatatypes(command: SExpression, scope: Scope): void {
  const form = '(declare-datatypes ((NAME ARITY) …) ((CONSTRUCTORS) …))';
  const [, headList, bodyList] = expectForm(command, 3, form);
  const heads = expectList(headList, form);
  const bodies = expectList(bodyList, form);
  if (bodies.length > 0 && heads.every(({ kind }) => kind === 'symbol')) {
    fail(headList, 'syntax', OLD_DATATYPES);
  }
  if (heads.length !== bodies.length) {
    const named = count(heads.length, 'datatype');
    fail(bodyList, 'arity', `${named} named, but ${bodies.length} defined; expected ${form}`);
  }
  const declarations = heads.map((head, i) => {
    const [name, arity] = expectForm(head, 2, '(NAME ARITY)');
    const { size } = splitPar(bodies[i]).parameters;
    if (expectNumber(arity, 0, 100) !== size) {
      fail(arity, 'arity', `the datatype's definition has ${count(size, 'parameter')}`);
    }
    return { name, body: bodies[i] };
  });
  declareTogether(declarations, scope);
}

function splitPar(body: SExpression): { parameters: SortParameters; constructors: SExpression } {
  if (headOf(body) !== 'par') return { parameters: new Map(), constructors: body };
  const [, list, constructors] = expectForm(body, 3, '(par (PARAMETERS) (CONSTRUCTORS))');
  return { parameters: readSortParameters(list), constructors };
}

function declareTogether(declarations: { name: SExpression; body: SExpression }[], scope: Scope) {
  const declared = declarations.map(({ name, body }) => {
    const { parameters, constructors } = splitPar(body);
    const template: DatatypeTemplate = {
      name: expectSymbol(name),
      parameters: [...parameters.keys()],
      constructors: [],
      instances: [],
      isFromLibrary: scope.isLibrary,
      declaredAt: name,
    };
    const apply = (args: readonly SortPattern[]) => ({ kind: 'applied', template, args }) as const;
    scope.declareSort(name, { arity: parameters.size, apply });
    return { template, parameters, constructors, self: apply([...parameters.values()]) };
  });

  for (const { template, parameters, constructors, self } of declared) {
    for (const item of expectList(constructors, 'a list of constructors')) {
      declareConstructor(item, template, self, parameters, scope);
    }
  }
  for (const { template } of declared) {
    const sample = instanceOf(
      template,
      template.parameters.map(() => INT),
    );
    if (!isInhabited(sample)) {
      const message = `${quoted(template.name)} has no finite value; add a base case`;
      fail(template.declaredAt, 'sort', message);
    }
  }
}

function declareConstructor(
  item: SExpression,
  template: DatatypeTemplate,
  self: SortPattern,
  parameters: SortParameters,
  scope: Scope,
): void {
  const [nameAt = item, ...fieldItems] = item.kind === 'list' ? item.items : [];
  const name = expectSymbol(nameAt, 'a constructor');
  const pairs = fieldItems.map((field) => expectForm(field, 2, '(SELECTOR SORT)'));
  expectDistinct(pairs.map(([selector]) => selector));
  const fields = pairs.map(([selector, sort]) => ({
    name: expectSymbol(selector),
    sort: readSortPattern(sort, scope, parameters),
  }));
  const index = template.constructors.push({ name, fields }) - 1;
  const tag = (bindings: SortBindings): Constructor =>
    (instantiate(self, bindings) as Datatype).constructors[index];
  const notating = (isAllowed: boolean, set: (text: { notation: string }) => void) =>
    isAllowed && parameters.size === 0
      ? ({ text }: Atom) => set({ notation: text.normalize() })
      : undefined;

  scope.declareFunction(nameAt, {
    parameters: fields.map(({ sort }) => sort),
    result: self,
    build: (args, bindings) => constructTerm(tag(bindings), args),
    setNotation: notating(fields.length === 0, (text) => Object.assign(tag(new Map()), text)),
  });
  scope.declareFunction(
    nameAt,
    { parameters: [self], result: BOOL, build: ([arg], bindings) => testTerm(tag(bindings), arg) },
    testerName(name),
  );
  fields.forEach(({ sort }, field) => {
    scope.declareFunction(pairs[field][0], {
      parameters: [self],
      result: sort,
      build: ([arg], bindings) => selectTerm(tag(bindings), field, arg),
      setNotation: notating(true, (text) => Object.assign(tag(new Map()).fields[field], text)),
    });
  });
}

function isInhabited(datatype: Datatype): boolean {
  const unproved = new Set([datatype, ...datatypesInside(datatype)]);
  const hasValue = ({ sort }: { sort: Sort }): boolean =>
    sort.kind !== 'data' || !unproved.has(sort);
  for (let before = -1; unproved.size !== before; ) {
    before = unproved.size;
    for (const other of [...unproved].reverse()) {
      if (other.constructors.some(({ fields }) => fields.every(hasValue))) unproved.delete(other);
    }
  }
  return !unproved.has(datatype);
}
