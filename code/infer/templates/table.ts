import { BODIES, COUNTER_BODIES } from './bodies.js';
import { CASES, OUTCOMES, USUAL } from './cases.js';
import { COMPREHENSIONS } from './comprehensions.js';
import { ELEMENT_TERMS } from './elements.js';
import { GROUPS } from './groups.js';
import { RECURRENCES } from './recurrences.js';
import { RELATIONS } from './relations.js';
import { MEASURES, TERMS } from './terms.js';

/** Every template, by what the search does with its instances. Of equals, the earlier wins. */
export const TEMPLATES = {
  /** Leaves of the enumeration, for the right side of an equation. */
  term: TERMS,
  /** The same, with a bound variable: `xs.filter(…)`. */
  comprehension: COMPREHENSIONS,
  /** What a comprehension says of an element of a list. */
  body: BODIES,
  /** What it says of a number from 1 to `n`. */
  counter: COUNTER_BODIES,
  /** Further leaves, for `result[i] = …`. */
  element: ELEMENT_TERMS,
  /** Further left sides: `sum(result) = …`. */
  measure: MEASURES,
  /** Facts that are no equations. */
  relation: RELATIONS,
  /** Facts about the totals, the groups and the order of records. */
  group: GROUPS,
  /** Facts that call the function on other arguments. */
  recurrence: RECURRENCES,
  /** Conditions on the inputs, for guards. */
  case: CASES,
  /** Guards that only the calls can suggest. */
  outcome: OUTCOMES,
  /** What the author is likely to assume of the inputs. */
  usual: USUAL,
};
