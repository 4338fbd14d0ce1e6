import { EULER_GAMMA } from '../../numerics/bessel.js';
import { besselIntegrals, overShells, triangles } from './lattice.js';
import {
  addTerms,
  type Diagram,
  type Family,
  familiesOf,
  type Level,
  lightestMass,
  shrunkWeights,
  TERM_COUNT,
} from './sunset-terms.js';

/** Added to the depth, for the powers of heavy masses and of the wraps that stand beside the exponentials. */
const MARGIN = 6;

/** Points of (0, 1), each with its distance to 1 and its weight: the trapezoid rule in t, with ln x/(1 - x) = 3 sinh t. */
function unitRule(width: number, depth: number): [x: number, rest: number, weight: number][] {
  const steps = Math.ceil(Math.asinh(depth / 3) / width);
  return Array.from({ length: 2 * steps + 1 }, (_, k) => {
    const t = (k - steps) * width;
    const [x, rest] = [-3, 3].map((factor) => 1 / (1 + Math.exp(factor * Math.sinh(t))));
    return [x, rest, 3 * width * Math.cosh(t) * x * rest];
  });
}

/** The sums over the shells that go with H, H27, and the slope of each. */
function shellSums(mass: number, depth: number): number[] {
  const sums = [0, 0, 0, 0];
  overShells(mass, depth, (count, n2, integrals) => {
    sums[0] += count * integrals[1];
    sums[1] += (count * n2 * integrals[3]) / 12;
    sums[2] += count * integrals[0];
    sums[3] += (count * n2 * integrals[2]) / 12;
  });
  return sums;
}

/** The first two of `shellSums` with ln τ in the integrand, from the derivative of K in its order (DLMF 10.38.4). */
function logarithmicSums(mass: number, depth: number): number[] {
  const sums = [0, 0];
  overShells(mass, depth, (count, n2, [i0, i1, i2, i3]) => {
    const [logarithm, step] = [Math.log(Math.sqrt(n2) / (2 * mass)), 4 / n2];
    sums[0] += count * (logarithm * i1 - (step * i0) / 2);
    sums[1] += ((count * n2) / 12) * (logarithm * i3 - step * (1.5 * i2 + step * (1.5 * i1 + step * i0)));
  });
  return sums;
}

/** The terms in which one line wraps the box. The bubble has the share ξ of the proper time τ, which gives K. */
function singleWraps(family: Family, p2: number, level: Level): Float64Array {
  const { own, near, far, isFirst } = family;
  const rule = unitRule(0.4 * level.step, level.depth + MARGIN);
  const shrunk = shellSums(Math.sqrt(own), level.depth);
  const sums = new Float64Array(TERM_COUNT);
  for (const [x, xRest, xWeight] of rule) {
    const factor = isFirst ? 1 : xRest;
    for (const [xi, xiRest, xiWeight] of rule) {
      const mass = Math.sqrt(xiRest * own + xi * (near / xRest + far / x - xiRest * p2));
      const [plain, spatial, plainSlope, spatialSlope] = shellSums(mass, level.depth);
      const [weight, share] = [(xWeight * xiWeight) / xi, isFirst ? xi : xiRest * xRest];
      const slope = weight * xi * xiRest;
      addTerms(sums, 0, weight * plain, share, weight * factor * factor * (spatial - shrunk[1]));
      addTerms(sums, 0, -weight * shrunk[0], isFirst ? 0 : xRest, 0);
      addTerms(sums, 4, slope * plainSlope, share, slope * factor * factor * spatialSlope);
    }
  }
  const { plain, logarithm } = shrunkWeights(family);
  const logarithmic = logarithmicSums(Math.sqrt(own), level.depth);
  for (let k = 0; k < 4; k++) {
    const which = k === 3 ? 1 : 0;
    sums[k] += plain[k] * logarithmic[which] + (logarithm[k] + plain[k] * (EULER_GAMMA - 1)) * shrunk[which];
  }
  return sums;
}

/** The terms in which two momenta wrap the box, over the shares x of the three Schwinger parameters. */
function doubleWraps(diagram: Diagram, level: Level): Float64Array {
  const { masses2, p2 } = diagram;
  const lightest = lightestMass(diagram);
  // The number of triangles grows as (cut/lightest)⁶, so only a large box can afford the margin.
  const cut = lightest + Math.max(level.depth, Math.min(level.depth + MARGIN, 7 * lightest));
  // No path that joins the corners of a triangle is shorter than half its perimeter.
  const all = triangles((2 * cut) / lightest);
  const rule = unitRule(0.7 * level.step, level.depth + MARGIN);
  const [sums, integrals] = [new Float64Array(TERM_COUNT), new Float64Array(4)];
  for (const [x1, rest, outer] of rule) {
    for (const [y, yRest, inner] of rule) {
      const [x2, x3] = [rest * y, rest * yRest];
      const u = x1 * rest + x2 * x3;
      const [share, slope] = [(x2 * x3) / u, (x1 * x2 * x3) / u];
      const mass = Math.sqrt(x1 * masses2[0] + x2 * masses2[1] + x3 * masses2[2] - p2 * slope);
      const measure = (outer * inner * rest) / (u * u);
      const reach = (cut + Math.min(0, Math.log(measure / level.step ** 2))) / mass;
      for (const { sides2: n, perimeter, count } of all) {
        if (perimeter > 2 * reach) break;
        const r2 = (x1 * n[0] + x2 * n[1] + x3 * n[2]) / u;
        if (r2 > reach * reach) continue;
        besselIntegrals(mass, Math.sqrt(r2), integrals);
        const weight = count * measure;
        const spatial = (weight * (rest * (x2 * n[1] + x3 * n[2]) - x2 * x3 * n[0])) / (12 * u * u);
        addTerms(sums, 0, weight * integrals[1], share, spatial * integrals[3]);
        addTerms(sums, 4, slope * weight * integrals[0], share, slope * spatial * integrals[2]);
      }
    }
  }
  return sums;
}

/** For each diagram, its three families and the rest, by sums of Bessel functions. */
export function besselTerms(diagrams: readonly Diagram[], level: Level): Float64Array[][] {
  return diagrams.map((diagram) => [
    ...familiesOf(diagram.masses2).map((family) => singleWraps(family, diagram.p2, level)),
    doubleWraps(diagram, level),
  ]);
}
