import type { ProblemInput } from '../../language/core/problem.js';
import { ProblemError } from '../../language/errors.js';
import type { Sexp } from '../../language/print/sexp.js';
import { printSymbol } from '../../language/print/smtlib.js';
import { depthOf } from '../../sygus-templates/examples/bounds.js';
import { printerFor } from '../frontend/model/logic/printer.js';
import { reservedNames } from '../frontend/model/logic/symbols.js';
import { Unit } from '../frontend/model/unit.js';
import { type Frame, Restart } from './lowering/frame.js';
import { withMatches } from './lowering/matches.js';
import { isFunction, Routines } from './lowering/routines.js';
import { Types } from './lowering/types.js';
import { definitionOf, routineFor } from './sections/calls.js';
import { Examples } from './sections/examples.js';
import { grammarOf, START } from './sections/grammar.js';
import { RelationSection } from './sections/relation.js';
import { plainType } from './sections/terms.js';
import { VariableCommands } from './sections/variables.js';
import { byName } from './syntax/program.js';
import type { IntRange } from './syntax/ranges.js';
import { fail, placeOf, type Token } from './syntax/tokens.js';
import type { FunctionDeclaration, Program, Struct, TypedName } from './syntax/tree.js';

/** How deep spyro follows a recursion unless it is told otherwise. */
const SIZE = 5;

export interface Written {
  /** Imports, definitions, variables, queries and the grammar, one command each. */
  readonly commands: readonly string[];
  readonly assumptions: readonly string[];
  /** The outputs that are not confined yet, with the ranges of their examples. */
  readonly outputRanges: ReadonlyMap<string, IntRange>;
}

/** What one attempt at the translation leaves for the next. */
interface Learnt {
  readonly nullable: Set<Struct>;
  readonly readRefs: Set<TypedName>;
}

type Settings = Pick<ProblemInput, 'disjuncts' | 'goal' | 'maxSize'>;

export function writeProblem(program: Program, settings: Settings): Written {
  const learnt: Learnt = { nullable: new Set(), readRefs: new Set() };
  for (;;) {
    try {
      return attempt(program, settings, learnt);
    } catch (thrown) {
      if (!(thrown instanceof Restart)) throw thrown;
    }
  }
}

function attempt(
  program: Program,
  { disjuncts, goal, maxSize }: Settings,
  learnt: Learnt,
): Written {
  const unit = new Unit((site) => placeOf(site as Token));
  const types = new Types(unit, program.structs, learnt.nullable, program.isAspire);
  const routines = new Routines(learnt.readRefs);
  const frame: Frame = { program, types, routines, scope: new Map(), loops: 0 };
  const declarations = byName(program.variables.items);
  const variables = new Map(
    [...declarations].map(([name, { type, value }]) => {
      if (value)
        fail(value.at, 'syntax', 'a variable has no value here; `example` gives its values');
      return [name, { term: printSymbol(name), type: plainType(type, frame) }];
    }),
  );
  const relation = new RelationSection(frame, variables);
  const grammar = grammarOf(frame, variables, disjuncts);
  const examples = new Examples(frame);
  // Aspire checks an implicant only on its examples, and a consequence on every run.
  const own = new VariableCommands(frame, examples, program.isAspire && goal === 'implicants');
  for (const [name, variable] of declarations)
    if (relation.outputs.has(name)) own.addOutput(variable);
    else own.addInput(variable);
  const size = maxSize ?? (examples.depth || SIZE);
  // A loop that reads one field of a hidden record in each turn must be able to read them all.
  const depth = own.mostChoices + 2;
  const statements = [
    ...own.generators,
    ...own.declarations,
    ...own.conditions,
    ...relation.queries.map((query) => [
      'query',
      relation.assertions.has(query) ? withoutEquationsFor(own.generated, query) : query,
    ]),
    ['set-option', ':max-size', `${examples.depth || SIZE}`],
    ...(depth > depthOf({ maxSize: size }) ? [['set-option', ':max-depth', `${depth}`]] : []),
    grammar,
  ];
  const others = [...program.functions.values()].flatMap((callee) =>
    uncalled(callee, frame, learnt),
  );
  // The others are proved more often as they are.
  for (const definition of [...unit.definitions.values()].filter(({ sort }) => sort === 'Int'))
    unit.define({ ...definition, body: withMatches(definition.body, unit) });
  const names = [...variables.keys()];
  const clashes = names.filter((name) => program.functions.has(name) || name === START);
  const printer = printerFor([...statements, ...others], [], unit, (used) => [
    ...reservedNames(used),
    ...clashes,
  ]);
  const commands = [...printer.commands(), ...statements.map((one) => printer.command(one, names))];
  return { commands, assumptions: examples.assumptions, outputRanges: own.outputRanges };
}

/** An equation would make such an input an output, which its generator does not confine. */
function withoutEquationsFor(inputs: ReadonlySet<Sexp>, query: Sexp): Sexp {
  if (typeof query === 'string') return query;
  const [head, ...args] = query;
  if (head === 'and') return query.map((part) => withoutEquationsFor(inputs, part));
  const isEquation = head === '=' && args.some((side) => inputs.has(side));
  return isEquation ? ['not', ['distinct', ...args]] : query;
}

/** A property that is checked may call a function that no section does, if that changes no type. */
function uncalled(callee: FunctionDeclaration, frame: Frame, { nullable }: Learnt): string[] {
  if (callee.parameters.some(isFunction)) return [];
  const before = new Set(nullable);
  try {
    const routine = routineFor(callee.at, [], frame);
    return routine.outputs.length > 1
      ? routine.outputs.map((_, i) => definitionOf(routine, i, frame).name)
      : [routine.recursion.name];
  } catch (thrown) {
    const isLearnt = thrown instanceof Restart && nullable.size === before.size;
    if (isLearnt || !(thrown instanceof Restart || thrown instanceof ProblemError)) throw thrown;
    for (const struct of nullable) if (!before.has(struct)) nullable.delete(struct);
    return [];
  }
}
