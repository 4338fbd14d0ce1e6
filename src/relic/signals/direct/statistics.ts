import { upperGammaShare } from '../../../numerics/gamma.js';
import { findRoot } from '../../../numerics/root.js';
import { demand, notNegative, positive } from '../settings.js';

/** Beyond this many expected gaps of the observed size, C₀ is below 1e-6, and its series cancels. */
const MOST_GAPS = 15;

export function checkedConfidence(confidence: number): number {
  demand(confidence > 0.5 && confidence < 1, ['confidence'], confidence, 'between 0.5 and 1, as 0.9');
  return confidence;
}

function checkCounts(observed: number, background: number): void {
  demand(
    Number.isSafeInteger(observed) && observed >= 0 && observed <= 1e7,
    ['observed'],
    observed,
    'a whole number from 0 to 1e7',
  );
  demand(notNegative(background, 'background') <= 1e7, ['background'], background, 'at most 1e7');
}

const atMost = (count: number, mean: number): number => upperGammaShare(count + 1, mean);

/** The signal at which a p-value that falls with it reaches `level`; 0 if it is below that without a signal. */
export function signalAt(pValue: (signal: number) => number, level: number, start = 0): number {
  if (pValue(start) <= level) return start;
  let high = start + 1;
  while (pValue(high) > level) high *= 2;
  return findRoot((signal) => pValue(signal) - level, start, high, { relative: 1e-10 });
}

/** The chance of `observed` events or fewer. */
export function poissonPValue(observed: number, background: number, signal: number): number {
  checkCounts(observed, background);
  return atMost(observed, background + notNegative(signal, 'signal'));
}

/** The classical upper limit on the signal. It is 0 if even the background alone is excluded. */
export function poissonLimit(observed: number, background: number, confidence = 0.9): number {
  return signalAt((signal) => poissonPValue(observed, background, signal), 1 - checkedConfidence(confidence));
}

/** The total mean above which `count` events rank before `observed` ones by their likelihood ratio. */
function rankChange(observed: number, count: number, background: number): number {
  const best = (n: number): number => (n === 0 ? 0 : n * Math.log(Math.max(n, background))) - Math.max(n, background);
  return Math.exp((best(count) - best(observed)) / (count - observed));
}

/** The chance of a count that the likelihood ratio ranks no higher than the observed one, for a signal above the best fit. */
export function feldmanCousinsPValue(observed: number, background: number, signal: number): number {
  checkCounts(observed, background);
  const mean = background + notNegative(signal, 'signal');
  if (signal === 0 || mean <= observed) return 1;
  let [low, high] = [observed, Math.ceil(3 * mean) + 1];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (middle === low) break;
    if (rankChange(observed, middle, background) < mean) low = middle;
    else high = middle;
  }
  return Math.min(1, atMost(observed, mean) + (1 - atMost(low, mean)));
}

/** The upper end of the unified interval: the largest signal whose belt holds the count. Feldman and Cousins (1998). */
export function feldmanCousinsLimit(observed: number, background: number, confidence = 0.9): number {
  checkCounts(observed, background);
  checkedConfidence(confidence);
  const centre = Math.max(observed, background);
  const reach = 2 * Math.sqrt(-2 * Math.log(1 - confidence) * (centre + 1)) - 4 * Math.log(1 - confidence) + 5;
  // Between two changes of rank, the counts from observed + 1 to `last` come first, and their chance has one maximum.
  for (let last = Math.ceil(centre + reach); last >= observed; last--) {
    const excess = (mean: number): number => atMost(last, mean) - atMost(observed, mean) - confidence;
    const high = rankChange(observed, last + 1, background);
    if (excess(high) < 0) return Math.max(0, high - background);
    const low = rankChange(observed, last, background);
    if (excess(low) < 0) return Math.max(0, findRoot(excess, low, high, { relative: 1e-10 }) - background);
  }
  return 0;
}

/**
 * 1 - C₀: the chance of a gap between events as large as the largest one seen, which holds the share `gap` of the
 * signal. Any background only makes it more cautious. Yellin, physics/0203002.
 */
export function maximumGapPValue(gap: number, signal: number): number {
  demand(gap > 0 && gap <= 1, ['gap'], gap, 'above 0 and at most 1');
  const x = gap * notNegative(signal, 'signal');
  if (signal === 0 || signal * Math.exp(-x) > MOST_GAPS) return 1;
  let sum = 0;
  let logFactorial = 0;
  for (let k = 1; k <= Math.min(200, 1 / gap); k++) {
    logFactorial += Math.log(k);
    const rest = Math.max(0, signal - k * x);
    const size = Math.exp((k === 1 ? 0 : (k - 1) * Math.log(rest)) - k * x - logFactorial) * (rest + k);
    sum += k % 2 === 1 ? size : -size;
  }
  return Math.max(0, Math.min(1, sum));
}

export function maximumGapLimit(gap: number, confidence = 0.9): number {
  return signalAt((signal) => maximumGapPValue(gap, signal), 1 - checkedConfidence(confidence));
}

/** The chance of a χ² at least this large. */
export function chi2PValue(chi2: number, degreesOfFreedom: number): number {
  return upperGammaShare(positive(degreesOfFreedom, 'degreesOfFreedom') / 2, notNegative(chi2, 'chi2') / 2);
}
