import { Judge, type ParsedProblem } from '../../language/index.js';

/** How a conjunction divides the points of a problem over two bit-vectors. */
export interface Points {
  /** Positive points that it rejects, so it is unsound. */
  readonly lost: number;
  /** Negative points that it admits. */
  readonly extra: number;
  /** Negative points that it rejects. */
  readonly excluded: number;
}

export function countPoints(
  problem: ParsedProblem,
  width: number,
  properties: readonly string[],
): Points {
  const judge = new Judge(problem);
  const terms = properties.map(problem.parseProperty);
  const points = { lost: 0, extra: 0, excluded: 0 };
  for (let x = 0; x < 2 ** width; x++) {
    for (let y = 0; y < 2 ** width; y++) {
      const isAdmitted = judge.acceptsAll(terms, [x, y]);
      if (!judge.isPositive([x, y])) points[isAdmitted ? 'extra' : 'excluded']++;
      else if (!isAdmitted) points.lost++;
    }
  }
  return points;
}
