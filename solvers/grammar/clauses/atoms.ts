import {
  countDerivations,
  type Derivation,
  holesOf,
  type Integer,
  listDerivations,
  type Nonterminal,
  reachableFrom,
  type Term,
} from '../../../language/index.js';
import { spread } from '../../../search/lists.js';
import type { Gate } from '../../../sygus-templates/circuit/gate.js';
import type { Encoding } from '../../../sygus-templates/examples/encoding.js';
import type { SymbolicExample } from '../../../sygus-templates/examples/symbolic-example.js';
import type { Decider } from '../../checker/decider.js';
import { Enumeration } from './enumeration.js';
import type { Family } from './skeletons.js';

export interface Atoms {
  readonly byFamily: ReadonlyMap<Family, readonly Derivation[]>;
  /** Whether every atom of the grammar is equivalent to a listed one. */
  readonly isComplete: boolean;
}

/** Grammars with no more atoms than this are listed as they are. */
export const FEW_ATOMS = 4_000;
export const MOST_ATOMS = 120_000;
/** A list that cannot be complete serves only to find answers, so it is kept quick. */
const MOST_ATOMS_TO_TRY = 6_000;
const FEW_SUBTERMS = 300;
const MOST_SUBTERMS = 6_000;
const PROBES = 40;
const PROBING_STEPS = 50_000;
const MOST_REFINEMENTS = 12;
const CONFIRMING_EFFORT = 20_000_000;

export function countAtoms(families: readonly Family[]): number {
  return families.reduce((sum, { source }) => sum + countDerivations(source), 0);
}

/** Whether the subterms seem to have only a few equivalence classes. */
export function saturatesEarly(families: readonly Family[], decider: Decider): boolean {
  return saturate(families, decider, 0, FEW_SUBTERMS).enumeration.isSaturated;
}

/** So many of the smallest atoms, of subterms that differ on a few examples. */
export function smallestAtoms(
  families: readonly Family[],
  decider: Decider,
  most: number,
): Atoms['byFamily'] {
  const { enumeration } = saturate(families, decider, 0, most);
  return fromSubterms(families, enumeration, most).byFamily;
}

/** The atoms of a grammar: all of them, one of each equivalence class, or failing that the smallest. */
export function listAtoms(families: readonly Family[], decider: Decider): Atoms {
  const total = countAtoms(families);
  const listAll = (): Atoms => {
    const known = new Map<Nonterminal, Derivation[]>();
    return {
      byFamily: new Map(families.map((family) => [family, listDerivations(family.source, known)])),
      isComplete: true,
    };
  };
  if (total <= FEW_ATOMS) return listAll();

  const { enumeration, isExact } = saturate(
    families,
    decider,
    total <= MOST_ATOMS ? 2 : MOST_REFINEMENTS,
  );
  const all = isExact ? fromSubterms(families, enumeration, MOST_ATOMS) : undefined;
  if (all?.isComplete) return all;
  if (total <= MOST_ATOMS) return listAll();
  return { ...fromSubterms(families, enumeration, MOST_ATOMS_TO_TRY), isComplete: false };
}

/** Enumerates the atoms' subterms, until a solver confirms that those dropped were duplicates. */
function saturate(
  families: readonly Family[],
  decider: Decider,
  rounds: number,
  mostSubterms = MOST_SUBTERMS,
): { enumeration: Enumeration; isExact: boolean } {
  const { pool, encoding } = decider;
  const holes = families.flatMap(({ source }) => source.rules.flatMap(holesOf));
  const inner = [...new Set(holes.flatMap((hole) => [...reachableFrom(hole)]))];
  const within = pool.entries.flatMap(({ example, isWithinBounds }) =>
    isWithinBounds ? [example] : [],
  );
  let probes = spread(within, PROBES);
  const constants = likelyConstants(decider);

  for (let round = 0; ; round++) {
    const enumeration = new Enumeration(inner, pool.judge, probes, constants, mostSubterms);
    if (!enumeration.isSaturated || round === rounds) return { enumeration, isExact: false };
    const differences = enumeration.duplicates.map(([a, b]) =>
      differ(a, b, encoding.any, encoding),
    );
    // More probes are far cheaper than a solver's counterexample.
    const affordable = Math.min(
      within.length,
      Math.floor(PROBING_STEPS / (enumeration.duplicates.length + 1)),
    );
    if (
      round === 0 &&
      affordable > 2 * probes.length &&
      differences.some((gate) => gate !== encoding.circuit.false)
    ) {
      probes = spread(within, affordable);
      continue;
    }
    const open = differences.filter((_, i) => !areAlwaysSame(enumeration.duplicates[i], decider));
    const answer = decider.findWhere(encoding.circuit.any(open), { effort: CONFIRMING_EFFORT });
    if (answer.kind !== 'found') return { enumeration, isExact: answer.kind === 'none' };
    probes.push(answer.value.example);
  }
}

/** Most laws hold of any value, generated or not, and are far easier to prove without the generator. */
function areAlwaysSame([a, b]: readonly [Term, Term], decider: Decider): boolean {
  const { encoding } = decider;
  if (encoding.problem.generated.length === 0) return false;
  const difference = differ(a, b, encoding.ungenerated, encoding);
  return decider.satisfy(difference, { effort: CONFIRMING_EFFORT / 10 }).kind === 'none';
}

function differ(
  first: Term,
  second: Term,
  example: SymbolicExample,
  { circuit, values }: Encoding,
): Gate {
  const [a, b] = [example.evaluate(first), example.evaluate(second)];
  const sameValue = a.value && b.value ? values.equal(a.value, b.value) : circuit.true;
  const same = circuit.and(
    circuit.equal(a.defined, b.defined),
    circuit.implies(a.defined, sameValue),
  );
  return circuit.not(circuit.any([same, a.exceeded, b.exceeded]));
}

/** The problem's own numbers and the extremes of its variables, then small ones. */
function likelyConstants({ pool }: Decider): Integer[] {
  const extremes = pool.judge.problem.variables.flatMap(({ sort }, slot) => {
    if (sort.kind !== 'int' || pool.positives.length === 0) return [];
    const seen = pool.positives.map(({ example }) => example[slot] as Integer);
    seen.sort((a, b) => Number(a > b) - Number(a < b));
    return [seen[0], seen[seen.length - 1]];
  });
  const small = Array.from({ length: 16 }, (_, i) => [i + 1, -i - 1]).flat();
  return [...new Set([...pool.notable, ...extremes, ...small])];
}

function fromSubterms(families: readonly Family[], enumeration: Enumeration, most: number): Atoms {
  const byFamily = new Map(families.map((family): [Family, Derivation[]] => [family, []]));
  const largest = Math.max(...families.map(({ source }) => enumeration.largestPossible(source)));
  let count = 0;
  for (let size = 1; size <= largest; size++) {
    for (const [{ source }, atoms] of byFamily) {
      for (const rule of source.rules.filter((candidate) => candidate.kind === 'term')) {
        for (const { derivation } of enumeration.fillings(rule, size)) {
          if (++count > most) return { byFamily, isComplete: false };
          atoms.push(derivation);
        }
      }
    }
  }
  return { byFamily, isComplete: true };
}
