import { besselIScaled, besselKScaled } from '../../../numerics/bessel.js';
import { multiplyMatrices } from '../../../numerics/product.js';
import { findRoot } from '../../../numerics/root.js';
import { LIGHT } from '../../units.js';
import { edgesWithin, overPanels, refined } from '../curve.js';
import {
  centralSource,
  INNERMOST,
  KPC_PER_MYR,
  modulationFactor,
  type Propagation,
  SECONDS_PER_MYR,
} from './diffusion.js';
import type { Emission, Halo } from './halo.js';
import { PROTON_MASS } from './spectrum.js';

/** kpc: half the height of the gas. */
const DISC = 0.1;
/** Hydrogen and helium in 1 cm³, each with its cross section over that of a proton. */
const GAS = 0.9 + 0.1 * 4 ** (2 / 3);
/** micrOMEGAs counts this share of the inelastic collisions as losses. */
const LOST = 0.8;
const MODES = 32;
/** Panels shrink by this towards the centre and the Sun. */
const GRADING = Math.log(4);

/** cm²: p̄ p, by the fit of Tan and Ng. */
const inelastic = (energy: number): number => 24.7e-27 * (1 + 0.584 * energy ** -0.115 + 0.856 * energy ** -0.566);

interface Rule {
  readonly nodes: number[];
  readonly weights: number[];
}

function ruleOn(edges: readonly number[], count: number): Rule {
  const rule: Rule = { nodes: [], weights: [] };
  overPanels(edges, count, (node, weight) => {
    rule.nodes.push(node);
    rule.weights.push(weight);
  });
  return rule;
}

/**
 * Antiprotons in two zones: diffusion and a wind in the slab, and losses in a thin disc. The Green function is a sum
 * over the slab's modes, with no wall at the side. Maurin, Taillet and Combet, astro-ph/0609522.
 */
export class AntiprotonGreen {
  private readonly heights: Rule;
  private readonly radii: Rule;
  private readonly sun: number;
  private readonly local: number;
  private readonly central: number;
  /** [height][radius]: the source less its value at the Sun, so that the sum over modes converges fast. */
  private readonly excess: Float64Array;

  constructor(
    halo: Halo,
    emission: Emission,
    private readonly settings: Propagation,
  ) {
    const { height, radius } = settings;
    const sun = halo.sunDistance;
    this.central = centralSource(halo, emission, settings);
    const even = Array.from({ length: MODES / 2 }, (_, k) => (2 * height * k) / MODES);
    this.heights = ruleOn([0, ...refined(edgesWithin(INNERMOST, height, even), GRADING)], 6);
    const gaps = refined([1e-3, sun], GRADING * 0.7);
    const beyond = refined([height / 16, 16 * height], 1).map((gap) => radius + gap);
    const marks = [sun, radius, ...gaps.flatMap((gap) => [sun - gap, sun + gap]), ...beyond];
    this.radii = ruleOn([0, ...refined(edgesWithin(INNERMOST, radius + 40 * height, marks), GRADING)], 6);
    this.sun = sun;
    this.local = halo[emission](sun);
    this.excess = Float64Array.from(
      this.heights.nodes.flatMap((z) =>
        this.radii.nodes.map((across) => {
          const r = Math.hypot(across, z);
          return (across > radius || r < INNERMOST ? 0 : halo[emission](r)) - this.local;
        }),
      ),
    );
  }

  outside(energy: number): number {
    return energy + this.settings.modulation;
  }

  /** The flux at the Earth, for one antiproton of the energy `outside` in 1 GeV, 1 cm³ and 1 s at unit density. */
  at(energy: number): number {
    const { diffusion, slope, wind, height } = this.settings;
    const outside = this.outside(energy);
    const momentum = Math.sqrt(outside * (outside + 2 * PROTON_MASS));
    const beta = momentum / (outside + PROTON_MASS);
    const speed = beta * LIGHT * 1e5;
    const coefficient = diffusion * beta * momentum ** slope;
    // Both in 1/kpc.
    const drift = (wind * KPC_PER_MYR) / (2 * coefficient);
    const loss = (DISC * LOST * GAS * inelastic(outside) * speed * SECONDS_PER_MYR) / coefficient;
    const { nodes, weights } = this.heights;
    let [depth, moment] = [0, 0];
    for (const [j, z] of nodes.entries()) {
      depth += weights[j] * Math.exp(-2 * drift * z);
      moment += weights[j] * Math.exp(-2 * drift * z) * z;
    }
    const uniform = (this.local * moment) / (1 + loss * depth);
    const density = ((uniform + this.overModes(drift, loss + drift, height)) * SECONDS_PER_MYR) / coefficient;
    return (modulationFactor(energy, PROTON_MASS, this.settings) * speed * Math.max(0, density)) / (4 * Math.PI);
  }

  /** K times the density at the Sun that the excess gives. A mode is sin(k (L - |z|)), with u'(0) = `sink` u(0). */
  private overModes(drift: number, sink: number, height: number): number {
    const { heights, radii, sun } = this;
    const phases = Array.from({ length: MODES }, (_, n) =>
      findRoot(
        (phase) => phase + Math.atan2(phase, sink * height) - (n + 1) * Math.PI,
        (n + 0.4) * Math.PI,
        (n + 1) * Math.PI,
      ),
    );
    const damped = heights.nodes.map((z, j) => 2 * heights.weights[j] * Math.exp(-drift * z));
    const modes = new Float64Array(MODES * damped.length);
    for (let n = 0, at = 0; n < MODES; n++)
      for (let j = 0; j < damped.length; j++)
        modes[at++] = damped[j] * Math.sin(phases[n] * (1 - heights.nodes[j] / height));
    const projected = multiplyMatrices(modes, this.excess, MODES, radii.nodes.length);
    return phases.reduce((sum, phase, n) => {
      const fall = Math.hypot(phase / height, drift);
      let term =
        (this.central * Math.sin(phase) * besselKScaled(0, fall * sun) * Math.exp(-fall * sun)) / (2 * Math.PI);
      const [regular, singular] = [besselIScaled(0, fall * sun), besselKScaled(0, fall * sun)];
      for (let j = 0; j < radii.nodes.length; j++) {
        const across = radii.nodes[j];
        const exponent = fall * Math.abs(across - sun);
        if (exponent > 60) continue;
        // The mean of K₀ over a ring.
        const ring =
          Math.exp(-exponent) *
          (across < sun ? besselIScaled(0, fall * across) * singular : regular * besselKScaled(0, fall * across));
        term += radii.weights[j] * across * ring * projected[n * radii.nodes.length + j];
      }
      // The terms alternate, so the last counts half.
      return (
        sum +
        ((n === MODES - 1 ? 0.5 : 1) * term * Math.sin(phase)) / (height * (1 - Math.sin(2 * phase) / (2 * phase)))
      );
    }, 0);
  }
}
