// Makes a function of a test. The translation has no `try`, so an assertion that fails is a throw,
// and each `assert.throws` has a call of its own: the one whose argument is its number.
import type TS from 'typescript';
import { ts } from '../../code/frontend/program/compiler.js';

/** The logic has no `-0`, so unlike the suite's own harness this takes it for `0`. */
const PRELUDE = `
let $passed = true;
function $isSame(a, b) { return a === b || (a !== a && b !== b); }
function $areSame(a, b) {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!$isSame(a[i], b[i])) return false;
  return true;
}
function $assert(test) { if (test !== true) throw new Test262Error(); }
function $sameValue(a, b) { $assert($isSame(a, b)); }
function $notSameValue(a, b) { $assert(!$isSame(a, b)); }
function $compareArray(a, b) { $assert($areSame(a, b)); }
function $throws(step, run) { if (step === $step) { run(); $passed = false; } }
`;

/** For each function of the harness: its stand-in, and how many arguments come before a message. */
const STAND_INS: ReadonlyMap<string, readonly [name: string, count: number]> = new Map([
  ['assert', ['$assert', 1]],
  ['assert.sameValue', ['$sameValue', 2]],
  ['assert.notSameValue', ['$notSameValue', 2]],
  ['assert.compareArray', ['$compareArray', 2]],
  ['assert.throws', ['$throws', 2]],
  ['compareArray', ['$areSame', 2]],
]);

export interface Wrapped {
  /** A function of `$step` that returns `true` if all goes as the test says, or throws where it should. */
  readonly text: string;
  /** How many `assert.throws` there are. Step 0 runs none of them. */
  readonly steps: number;
}

export function wrap(code: string): Wrapped {
  const file = ts.createSourceFile('test.js', code, ts.ScriptTarget.Latest);
  let [body, copied, steps] = ['', 0, 0];
  const replace = (start: number, end: number, text: string): void => {
    body += code.slice(copied, start) + text;
    copied = end;
  };
  const visit = (node: TS.Node): void => {
    const standIn = ts.isCallExpression(node) && STAND_INS.get(node.expression.getText(file));
    if (!standIn || node.arguments.length < standIn[1]) return void ts.forEachChild(node, visit);
    const args = node.arguments.slice(0, standIn[1]);
    replace(node.getStart(file), node.expression.end, standIn[0]);
    if (standIn[0] === '$throws') {
      const { pos, end } = args.shift() as TS.Node;
      replace(pos, end, `${++steps}`);
    }
    args.forEach(visit);
    replace(args[args.length - 1].end, node.end, ')');
  };
  visit(file);
  body += code.slice(copied);
  // A function that never returns is refused, which would hide a model that always throws.
  const start = `if ($step < 0) return false;${PRELUDE}`;
  return { text: `function ($step) {\n${start}${body}\n;return $passed;\n}`, steps };
}
