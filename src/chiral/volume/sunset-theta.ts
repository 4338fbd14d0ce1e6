import { PlaneTheta } from '../../numerics/theta.js';
import { wrapSums } from './lattice.js';
import {
  addTerms,
  type Diagram,
  type Family,
  fallRate,
  familiesOf,
  type Level,
  lightestMass,
  shrunkWeights,
  TERM_COUNT,
} from './sunset-terms.js';

interface Rule {
  readonly nodes: number[];
  readonly weights: number[];
}

/** The trapezoid rule on (0, end) for a = knee exp(u - e^-u): logarithmic above the knee, and quickly done below it. */
function halfLineRule(knee: number, end: number, { step, depth }: Level): Rule {
  const rule: Rule = { nodes: [], weights: [] };
  for (let u = -Math.log(depth); (rule.nodes.at(-1) ?? 0) < end; u += step) {
    const node = knee * Math.exp(u - Math.exp(-u));
    rule.nodes.push(node);
    rule.weights.push(step * node * (1 + Math.exp(-u)));
  }
  return rule;
}

/** ∫ dx (1 - x)^j exp(-σ [near/(1 - x) + far/x - threshold]) for j = 0, 1, 2, by the trapezoid rule in ln x/(1 - x). */
function bubbleMoments({ near, far }: Family, sigma: number, { step, depth }: Level): number[] {
  const height = 2 * sigma * Math.sqrt(near * far);
  const [centre, width] = [Math.sqrt(far / near), Math.min(2 * step, (4 * step) / Math.sqrt(height))];
  const steps = Math.ceil(Math.min(Math.acosh(1 + depth / height), depth + Math.abs(Math.log(centre))) / width);
  const moments = [0, 0, 0];
  const growth = Math.exp(width);
  for (let k = -steps, ratio = Math.exp(-steps * width); k <= steps; k++, ratio *= growth) {
    const rest = 1 / (1 + centre * ratio);
    const term = width * centre * ratio * rest * rest * Math.exp((-height * (ratio - 1) ** 2) / (2 * ratio));
    moments[0] += term;
    moments[1] += term * rest;
    moments[2] += term * rest * rest;
  }
  return moments;
}

/** The terms in which one line wraps the box, over its parameter α and σ = a a'/(a + a') of the other two. */
function singleWraps(family: Family, p2: number, level: Level): Float64Array {
  const { own, near, far, isFirst } = family;
  const [mass, pairMass] = [Math.sqrt(own), Math.sqrt(near) + Math.sqrt(far)];
  const [rate, pairRate] = [fallRate(mass, pairMass, p2), fallRate(pairMass, mass, p2)];
  const threshold = pairMass * pairMass;
  const cut = level.depth + Math.sqrt(Math.min(rate, pairRate)) + Math.max(0, mass - Math.sqrt(pairRate));
  const knee = 0.5 / Math.max(own, threshold, Math.abs(p2), 10);
  const alphas = halfLineRule(knee, (level.depth + mass) / rate, level);
  const sigmas = halfLineRule(knee, (level.depth + pairMass) / pairRate, level);
  const wraps = new Float64Array(3);
  let [tadpole, spatialTadpole, counterweight] = [0, 0, 0];
  for (const [i, alpha] of alphas.nodes.entries()) {
    wrapSums(1 / (4 * alpha), wraps);
    const weight = (alphas.weights[i] * Math.exp(-alpha * own)) / (alpha * alpha);
    tadpole += weight * wraps[0];
    spatialTadpole += (weight * wraps[1]) / (4 * alpha * alpha);
  }
  const sums = new Float64Array(TERM_COUNT);
  const inner = new Float64Array(TERM_COUNT);
  for (const [j, sigma] of sigmas.nodes.entries()) {
    inner.fill(0);
    for (let i = 0; i < alphas.nodes.length; i++) {
      const alpha = alphas.nodes[i];
      const tau = alpha + sigma;
      const slope = (alpha * sigma) / tau;
      const exponent = alpha * own + sigma * threshold - p2 * slope;
      if (exponent + 1 / (4 * tau) > cut + level.depth) continue;
      wrapSums(1 / (4 * tau), wraps);
      const weight = (alphas.weights[i] * Math.exp(-exponent)) / (tau * tau);
      const share = (isFirst ? sigma : alpha) / tau;
      const spatial = (weight * wraps[1]) / (4 * tau * tau);
      addTerms(inner, 0, weight * wraps[0], share, spatial);
      addTerms(inner, 4, slope * weight * wraps[0], share, slope * spatial);
    }
    const moments = bubbleMoments(family, sigma, level);
    const weight = sigmas.weights[j] / sigma;
    for (let k = 0; k < TERM_COUNT; k++) sums[k] += weight * inner[k] * moments[isFirst ? 0 : Math.min(k % 4, 2)];
    counterweight += weight * Math.exp(-sigma * threshold);
  }
  // The integrand at σ = 0 is taken off with the factor exp(-σ threshold), and put back in the scheme of ChPT.
  const { plain, logarithm } = shrunkWeights(family);
  for (let k = 0; k < 4; k++) {
    sums[k] +=
      (k === 3 ? spatialTadpole : tadpole) * (logarithm[k] - plain[k] * (counterweight + Math.log(threshold) + 1));
  }
  return sums;
}

/** Writes the lattice sums over the terms with no v zero: the plain one, and those with each vₓ². */
function doubleSums({ minusOne, moments, lines, lineMoments }: PlaneTheta, out: Float64Array): void {
  out[3] = minusOne * (3 + minusOne * (3 + minusOne));
  for (let i = 0; i < 3; i++) out[i] = moments[i] * (1 + minusOne) * (1 + minusOne);
  for (let i = 0; i < 3; i++) {
    const line = lines[i];
    const moment = lineMoments[i] * (1 + line) * (1 + line);
    out[3] -= line * (3 + line * (3 + line));
    out[(i + 1) % 3] -= moment;
    out[(i + 2) % 3] -= moment;
  }
}

/** The terms in which two momenta wrap the box. Their lattice sums hold no mass, so all diagrams share them. */
function doubleWraps(diagrams: readonly Diagram[], level: Level): Float64Array {
  const lightest = diagrams.map(lightestMass);
  const cuts = Float64Array.from(lightest, (mass) => mass + level.depth);
  const data = Float64Array.from(diagrams.flatMap(({ masses2, p2 }) => [...masses2, p2]));
  const end = Math.max(...lightest.map((mass, d) => cuts[d] / (mass * mass)));
  const { nodes, weights } = halfLineRule(2 / Math.max(40, ...data.map(Math.abs)), end, level);
  const deepest = Math.max(...cuts);
  const sums = new Float64Array(TERM_COUNT * diagrams.length);
  const [theta, lattice, a] = [new PlaneTheta(), new Float64Array(4), new Float64Array(3)];

  const addPoint = (u: number, measure: number, wrapping: number): void => {
    const slope = (a[0] * a[1] * a[2]) / u;
    let isSummed = false;
    for (let first = 0; first < 3; first++) {
      const second = (first + 1) % 3;
      const third = (first + 2) % 3;
      const a2 = a[second];
      const a3 = a[third];
      for (let d = 0; d < cuts.length; d++) {
        const common = a[first] * data[4 * d] - slope * data[4 * d + 3];
        const straight = common + a2 * data[4 * d + 1] + a3 * data[4 * d + 2];
        const crossed = common + a3 * data[4 * d + 1] + a2 * data[4 * d + 2];
        if (Math.min(straight, crossed) + wrapping > cuts[d]) continue;
        if (!isSummed) doubleSums(theta.at(a[0] / (4 * u), a[1] / (4 * u), a[2] / (4 * u)), lattice);
        isSummed = true;
        const weight =
          measure * (straight === crossed ? 2 * Math.exp(-straight) : Math.exp(-straight) + Math.exp(-crossed));
        const square = (a2 + a3) * (a2 * lattice[second] + a3 * lattice[third]) - a2 * a3 * lattice[first];
        const spatial = (weight * square) / (4 * u * u);
        addTerms(sums, TERM_COUNT * d, weight * lattice[3], (a2 * a3) / u, spatial);
        addTerms(sums, TERM_COUNT * d + 4, slope * weight * lattice[3], (a2 * a3) / u, slope * spatial);
      }
    }
  };

  for (let i = 0; i < nodes.length; i++) {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k <= j; k++) {
        a[0] = nodes[i];
        a[1] = nodes[j];
        a[2] = nodes[k];
        const u = a[0] * a[1] + a[1] * a[2] + a[2] * a[0];
        const wrapping = (a[0] + a[1] + a[2]) / (4 * u);
        const repeats = i === k ? 6 : i === j || j === k ? 2 : 1;
        if (wrapping < deepest) addPoint(u, (weights[i] * weights[j] * weights[k]) / (repeats * u * u), wrapping);
      }
    }
  }
  return sums;
}

/** For each diagram, its three families and the rest, by theta functions. */
export function thetaTerms(diagrams: readonly Diagram[], level: Level): Float64Array[][] {
  const doubles = doubleWraps(diagrams, level);
  const known = new Map<string, Float64Array>();
  return diagrams.map(({ masses2, p2 }, d) => [
    ...familiesOf(masses2).map((family) => {
      const key = `${Object.values(family)} ${p2}`;
      const terms = known.get(key) ?? singleWraps(family, p2, level);
      known.set(key, terms);
      return terms;
    }),
    doubles.subarray(TERM_COUNT * d, TERM_COUNT * (d + 1)),
  ]);
}
