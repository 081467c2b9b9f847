type Grade = 'A' | 'B' | 'C' | 'F';

export function grade(score: number): Grade {
  if (score < 0 || score > 100) throw new RangeError('a score is from 0 to 100');
  if (score >= 90) return 'A';
  if (score >= 75) return 'B';
  return score >= 60 ? 'C' : 'F';
}
