// The product of two versions of a function: one model, which also defines what the other does.
import type { Sexp } from '../../../language/print/sexp.js';
import { outlineOf } from '../signature/shape.js';
import { Adoption } from './logic/adoption.js';
import { ModelPrinter } from './logic/printer.js';
import { and, applied, not, or } from './logic/terms.js';
import type { Model } from './model.js';

/** How the other version's call compares with one's own. Each is a Bool term. */
export interface RelationTerms {
  /** Where one's own call returns. */
  readonly onReturn: string;
  /** Where it throws or is unmodelled. */
  readonly onStop: string;
}

interface ModelProduct {
  /** One's own model, with the further definitions. */
  readonly text: string;
  /** Neither says anything of the inputs that the other's model does not cover. */
  readonly same: RelationTerms;
  readonly different: RelationTerms;
}

/** Nothing, unless both were translated to be compared, and have the same types. */
export function productOf(own: Model, other: Model): ModelProduct | undefined {
  const [ours, theirs] = [own.version, other.version];
  if (!ours || !theirs || typesOf(own) !== typesOf(other)) return undefined;
  const { printer, inputs } = ours;
  const adoption = new Adoption(printer, theirs.printer);
  const shared = ours.sorts.slice(0, inputs.length + (own.result ? 1 : 0));
  if (!shared.every((sort, i) => adoption.identify(theirs.sorts[i], sort))) return undefined;
  const { declarations, definitions } = adoption.adoptAll();

  const ourCall = ({ name }: { name: string }): Sexp => applied(name, inputs);
  const theirCall = ({ name }: { name: string }): Sexp => ourCall({ name: adoption.adopt(name) });
  const { result, after } = theirs.outputs;
  const pairs = after.flatMap((output, i): Sexp[][] =>
    output || own.after[i]
      ? [[own.after[i]?.term ?? inputs[i], output ? theirCall(output) : inputs[i]]]
      : [],
  );
  if (result && own.result) pairs.unshift([own.result.term, theirCall(result)]);
  const isEqual = and(...pairs.map((pair) => ['=', ...pair]));
  const returns = and(
    ...[result, ...after].flatMap((one) => (one ? [['=', theirCall(one), theirCall(one)]] : [])),
  );
  const throws = or(...[...theirs.errors.values()].map(theirCall));
  const bothThrow = (isOneClass: boolean): Sexp[] =>
    [...ours.errors].flatMap(([error, test]) =>
      [...theirs.errors]
        .filter(([its]) => (its === error) === isOneClass)
        .map(([, its]) => and(ourCall(test), theirCall(its))),
    );
  const isOurError = or(...[...ours.errors.values()].map(ourCall));
  const isModelled = not(ourCall(ours.gap));
  const terms = [
    isEqual,
    and(isModelled, or(...bothThrow(true))),
    or(throws, not(isEqual)),
    and(isModelled, or(and(isOurError, returns), ...bothThrow(false))),
  ];
  const wider = new ModelPrinter(
    [...ours.roots, ...terms],
    [...printer.definitions, ...definitions],
    [...printer.declarations, ...declarations],
    printer.symbols,
    undefined,
    printer,
  );
  const texts = terms.map((term) => wider.print(term) as string);
  return {
    text: ours.textOf(wider),
    same: { onReturn: texts[0], onStop: texts[1] },
    different: { onReturn: texts[2], onStop: texts[3] },
  };
}

function typesOf({ parameters, result }: Model): string {
  return JSON.stringify([...parameters, result].map((one) => one && outlineOf(one.shape)));
}
