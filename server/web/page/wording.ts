import type { Bounds, PartialReason, Result } from '../../result.js';
import { h, prose } from './dom.js';

export const REASONS: Readonly<Record<PartialReason, string>> = {
  timeout: 'Time ran out',
  cancelled: 'Cancelled',
  unknown: 'The solvers gave up',
  memory: 'Memory ran out',
};

export const STEPS: Readonly<Record<string, string>> = {
  synthesize: 'Looking for a property',
  checkSoundness: 'Checking that it holds',
  checkPrecision: 'Looking for a stronger one',
  findExample: 'Looking for an example',
  trySamples: 'Trying samples',
  prove: 'Proving for all inputs',
};

export function withinBounds(bounds: Bounds | null | undefined): string {
  const limits = [
    ...(bounds?.maxSize === undefined ? [] : [`inputs up to size ${bounds.maxSize}`]),
    ...(bounds?.maxDepth === undefined ? [] : [`calls up to depth ${bounds.maxDepth}`]),
  ];
  return limits.join(' and ') || 'inputs within the size bounds';
}

export function meaningOf(soundness: 'proved' | 'bounded', bounds?: Bounds | null): string {
  return soundness === 'proved'
    ? 'It is proved to hold for all inputs, of any size.'
    : `It is proved to hold for ${withinBounds(bounds)}. It may fail beyond that.`;
}

export function remarks({
  assumptions = [],
  warnings,
}: Pick<Result, 'assumptions' | 'warnings'>): HTMLElement[] {
  const remark = (kind: string) => (text: string) =>
    h('p', { className: 'remark' }, h('strong', {}, kind), ' ', ...prose(text));
  return [...warnings.map(remark('Warning:')), ...assumptions.map(remark('Assumes:'))];
}

export function badge(kind: string): HTMLElement {
  return h('span', { className: `badge ${kind}` }, kind);
}
