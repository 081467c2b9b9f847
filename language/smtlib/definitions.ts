import { INT, type Sort } from '../core/sort.js';
import { call, type Definition, TRUE, variable } from '../core/term.js';
import { count, quoted } from '../errors.js';
import { LIMITS } from '../limits.js';
import {
  type Atom,
  expectForm,
  expectList,
  expectNamed,
  expectSymbol,
  fail,
  headOf,
  placeOf,
  type SExpression,
  unexpected,
} from '../reader/expression.js';
import { withVariables } from './context.js';
import type { FunctionSymbol, Scope } from './scope.js';
import { checkCallDepth } from './size-limits.js';
import {
  checkInstanceCount,
  instantiate,
  isDetermined,
  type SortBindings,
} from './sort-pattern.js';
import { readSortParameters, readSortPattern, type SortParameters } from './sorts.js';
import { readTermOfSort } from './terms.js';

/** A function as written. */
export interface FunctionText {
  readonly name: SExpression;
  readonly parameters: SExpression;
  readonly result: SExpression;
  readonly body: SExpression;
  readonly sortParameters?: SortParameters;
}

/** `define-fun` and `define-fun-rec`, plain or as `(define-fun NAME (par (T) (…)))`. */
export function defineFunction(command: SExpression, scope: Scope, recursive: boolean): void {
  const keyword = headOf(command);
  const items = expectList(command, 'a command');
  if (headOf(items[2]) !== 'par') {
    const form = `(${keyword} NAME ((PARAMETER SORT) …) SORT BODY)`;
    const [, name, parameters, result, body] = expectForm(command, 5, form);
    defineTogether([{ name, parameters, result, body }], scope, recursive);
    return;
  }
  const form = `(${keyword} NAME (par (SORTS) (((PARAMETER SORT) …) SORT BODY)))`;
  const [, name, par] = expectForm(command, 3, form);
  const [, sorts, rest] = expectForm(par, 3, form);
  const [parameters, result, body] = expectForm(rest, 3, form);
  const sortParameters = readSortParameters(sorts);
  defineTogether([{ name, parameters, result, body, sortParameters }], scope, recursive);
}

export function defineFunctions(command: SExpression, scope: Scope): void {
  const form = '(define-funs-rec ((NAME ((PARAMETER SORT) …) SORT) …) (BODY …))';
  const [, headList, bodyList] = expectForm(command, 3, form);
  const heads = expectList(headList, form);
  const bodies = expectList(bodyList, form);
  if (heads.length !== bodies.length) {
    fail(
      bodyList,
      'arity',
      `${count(heads.length, 'function')} declared, but ${bodies.length} defined`,
    );
  }
  const texts = heads.map((head, i) => {
    const [name, parameters, result] = expectForm(head, 3, '(NAME ((PARAMETER SORT) …) SORT)');
    return { name, parameters, result, body: bodies[i] };
  });
  defineTogether(texts, scope, true);
}

export function defineConstant(command: SExpression, scope: Scope): void {
  const [, name, result, body] = expectForm(command, 4, '(define-const NAME SORT TERM)');
  const parameters: SExpression = { ...command, kind: 'list', items: [] };
  defineTogether([{ name, parameters, result, body }], scope, false);
}

export function declareNotation(command: SExpression, scope: Scope): void {
  const [, nameAt, template] = expectForm(command, 3, '(declare-notation FUNCTION "TEXT")');
  const name = expectSymbol(nameAt);
  if (template.kind !== 'string') unexpected(template, 'a string');
  const symbol = scope.lastDefined(name);
  if (!symbol?.setNotation) fail(nameAt, 'name', `this file defines no function ${quoted(name)}`);
  if (template.text.length > LIMITS.notationLength) {
    fail(template, 'limit', `a notation has at most ${LIMITS.notationLength} characters`);
  }
  symbol.setNotation(template);
}

export function defineTogether(texts: readonly FunctionText[], scope: Scope, recursive: boolean) {
  const functions = texts.map((text) => new DefinedFunction(text, scope));
  const declareAll = (): void => {
    for (const defined of functions) scope.declareFunction(defined.text.name, defined);
  };
  if (recursive) declareAll();
  const checked = functions.map((defined) => defined.check());
  checked.forEach((definition, i) => {
    if (definition) checkCallDepth(definition, texts[i].name);
  });
  if (!recursive) declareAll();
  return functions;
}

/** A function and its instances: a parametric one has its body read anew for each choice of sorts. */
class DefinedFunction implements FunctionSymbol {
  readonly parameters;
  readonly result;
  private readonly names: readonly string[];
  private readonly instances: { sorts: readonly Sort[]; definition: Definition }[] = [];
  private notation?: string;

  constructor(
    readonly text: FunctionText,
    private readonly scope: Scope,
  ) {
    const pairs = expectNamed(text.parameters, 'a list of parameters', '(PARAMETER SORT)');
    this.names = pairs.map(([name]) => expectSymbol(name));
    this.parameters = pairs.map(([, sort]) => readSortPattern(sort, scope, text.sortParameters));
    this.result = readSortPattern(text.result, scope, text.sortParameters);
  }

  build: FunctionSymbol['build'] = (args, bindings) => call(this.instance(bindings), args);

  /** Reports faults in the body now, whether or not the function is ever called. */
  check(): Definition | undefined {
    const sortNames = [...(this.text.sortParameters?.keys() ?? [])];
    for (const name of sortNames) {
      const others = new Map(sortNames.filter((n) => n !== name).map((other) => [other, INT]));
      if ([...this.parameters, this.result].every((sort) => isDetermined(sort, others))) {
        fail(this.text.name, 'sort', `the sort parameter ${quoted(name)} is not in the signature`);
      }
    }
    if (this.scope.isLibrary) return undefined;
    const definition = this.instance(new Map(sortNames.map((name) => [name, INT])));
    if (!this.isReadOnDemand) this.readBody(definition, new Map());
    return definition;
  }

  setNotation(template: Atom): void {
    const text = template.text.normalize();
    const absent = this.names.find((name) => !text.includes(`{${name}}`));
    if (absent !== undefined) {
      fail(template, 'incomplete', `the notation must show ${quoted(`{${absent}}`)}`);
    }
    this.notation = text;
    for (const { definition } of this.instances) definition.notation = text;
  }

  /** Any other body is read by `check`, so that one of a group never waits on the stack for the next. */
  private get isReadOnDemand(): boolean {
    return this.scope.isLibrary || this.text.sortParameters !== undefined;
  }

  private instance(bindings: SortBindings): Definition {
    const { text, scope } = this;
    const sorts = [...this.parameters, this.result].map((sort) => instantiate(sort, bindings));
    const existing = this.instances.find((known) => known.sorts.every((s, i) => s === sorts[i]));
    if (existing) return existing.definition;
    const name = expectSymbol(text.name);
    checkInstanceCount(this.instances.length, name, text.name);

    const definition: Definition = {
      name,
      parameters: this.names.map((parameter, i) => variable(parameter, sorts[i])),
      sort: sorts[this.names.length],
      body: TRUE,
      place: scope.isLibrary ? undefined : placeOf(text.name),
      notation: this.notation,
    };
    const position = this.instances.push({ sorts, definition }) - 1;
    try {
      if (this.isReadOnDemand) this.readBody(definition, bindings);
    } catch (error) {
      // The caller may try other sorts, or read another property, and must not meet half a function.
      this.instances.splice(position);
      throw error;
    }
    return definition;
  }

  private readBody(definition: Definition, sortParameters: SortBindings): void {
    const context = {
      scope: this.scope,
      variables: new Map(),
      sortParameters,
      owner: definition.name,
    };
    definition.body = readTermOfSort(
      this.text.body,
      withVariables(context, definition.parameters),
      definition.sort,
      `the body of ${quoted(definition.name)}`,
    );
  }
}
