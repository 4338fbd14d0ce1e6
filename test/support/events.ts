import type { Fill, FillerSettings } from '../../index.js';
import { analyticPdfs } from './formula-pdfs.js';
import { channel } from './grids.js';

export const { pdf } = analyticPdfs();

export const SETTINGS = {
  bins: [0, 1, 3],
  orders: [[1], [2]],
  channels: [channel(2, -2), channel(21, 1)],
  convolutions: [2212, 2212],
  reference: pdf,
} satisfies FillerSettings;

/** Evenly spread fills with x from 1e-3 to 0.6 and μ² from 400 to 8000; a fifth have a negative weight. */
export function events(count: number, first = 1) {
  return Array.from({ length: count }, (_, k) => {
    const m = first + k;
    const [a, b, c, d] = [2, 3, 5, 7].map((prime) => (m * Math.sqrt(prime)) % 1);
    const x = [a, b].map((u) => 0.6 * Math.exp(-6.4 * u));
    const weight = (m % 5 === 0 ? -0.3 : 1) * x[0] * x[1];
    return { observable: 3 * d, order: m % 2, channel: (m >> 1) % 2, x, scale2: 400 * Math.exp(3 * c), weight };
  });
}

export function filled<T extends { fill(fill: Fill): void }>(target: T, fills: Fill[]) {
  for (const fill of fills) target.fill(fill);
  return target;
}
