import { besselIScaled } from '../../../numerics/bessel.js';
import { ELECTRON_MASS } from '../../../thermo/constants.js';
import { Lattice } from '../../lattice.js';
import { LIGHT } from '../../units.js';
import { edgesWithin, overPanels, refined } from '../curve.js';
import { centralSource, INNERMOST, modulationFactor, type Propagation, SECONDS_PER_MYR } from './diffusion.js';
import type { Emission, Halo } from './halo.js';

/** In units of λ: the kernel is below 1e-11 beyond. */
const REACH = 5;
/** Nodes of the halo function for each unit of asinh(λ/L). */
const NODES_PER_UNIT = 16;
const LAST_NODE = 120;

/** The Green function of diffusion from the height z to the plane, between walls at ±L that absorb. */
function betweenWalls(z: number, lambda: number, height: number): number {
  let sum = 0;
  if (lambda < height) {
    for (let n = -2; n <= 3; n++) sum += (n % 2 === 0 ? 1 : -1) * Math.exp(-(((2 * n * height - z) / lambda) ** 2));
    return sum / (Math.sqrt(Math.PI) * lambda);
  }
  for (let n = 0; n < 4; n++) {
    const k = ((n + 0.5) * Math.PI) / height;
    sum += Math.cos(k * z) * Math.exp(-((k * lambda) ** 2) / 4);
  }
  return sum / height;
}

/** Positrons that diffuse and lose energy. Bélanger et al., arXiv:1004.1092. */
export class PositronGreen {
  private readonly central: number;
  private readonly source: (r: number) => number;
  private readonly sun: number;
  /** kpc: the length over which the halo function starts to change. */
  private readonly scale: number;
  private readonly logs: Lattice;

  constructor(
    halo: Halo,
    emission: Emission,
    private readonly settings: Propagation,
  ) {
    this.central = centralSource(halo, emission, settings);
    this.source = halo[emission];
    this.sun = halo.sunDistance;
    this.scale = Math.min(settings.height, this.sun / 2) / 2;
    this.logs = new Lattice(-LAST_NODE, LAST_NODE, (node) =>
      node < 0
        ? this.logs.node(-node)
        : Math.log(this.meanSource(this.scale * Math.sinh(node / NODES_PER_UNIT)) || Number.MIN_VALUE),
    );
  }

  /** The halo function I(λ): the source, averaged over the places from which a positron has diffused by λ, in kpc. */
  meanSource(lambda: number): number {
    const { sun, source } = this;
    const { height, radius } = this.settings;
    if (lambda === 0) return source(sun);
    const reach = REACH * lambda;
    const inPlane = (across: number): number =>
      (Math.exp(-(((across - sun) / lambda) ** 2)) * besselIScaled(0, (2 * across * sun) / lambda ** 2)) /
      (Math.PI * lambda * lambda);
    const top = Math.min(height, reach);
    const [near, far] = [
      Math.max(INNERMOST, sun - reach),
      Math.min(Math.hypot(radius, top), Math.hypot(sun + reach, top)),
    ];
    const steps = Array.from({ length: 2 * REACH + 1 }, (_, k) => sun + (k - REACH) * lambda);
    let sum = this.central * inPlane(0) * betweenWalls(0, lambda, height);
    // Spheres about the centre, on which the source is constant, and on each the height: dV = 2π r dr dz.
    overPanels(refined(edgesWithin(near, far, [...steps, height, radius, sun / 2, 2 * sun]), 1.2), 6, (r, weight) => {
      const [low, high] = [r > radius ? Math.sqrt(r * r - radius * radius) : 0, Math.min(r, top)];
      const shell = 4 * Math.PI * r * weight * source(r);
      if (high > low)
        overPanels([low, high], r < lambda / 10 ? 3 : 14, (z, each) => {
          sum += shell * each * inPlane(Math.sqrt(r * r - z * z)) * betweenWalls(z, lambda, height);
        });
    });
    return sum;
  }

  /** The interstellar energy of positrons that reach the Earth with this one. */
  outside(energy: number): number {
    return energy + this.settings.modulation;
  }

  /** As a function of the energy at birth: the flux at the Earth, for one positron in 1 cm³ and 1 s at unit density. */
  at(energy: number): (birth: number) => number {
    const { diffusion, slope, lossTime } = this.settings;
    const outside = this.outside(energy);
    const front =
      (modulationFactor(energy, ELECTRON_MASS, this.settings) * LIGHT * 1e5 * lossTime) /
      (4 * Math.PI * outside * outside);
    const most = (4 * diffusion * lossTime * outside ** (slope - 1)) / (SECONDS_PER_MYR * (1 - slope));
    return (birth) => {
      const lambda = Math.sqrt(Math.max(0, -most * Math.expm1((slope - 1) * Math.log(birth / outside))));
      const position = NODES_PER_UNIT * Math.asinh(lambda / this.scale);
      return lambda < 25 * this.settings.height && position < LAST_NODE ? front * Math.exp(this.logs.at(position)) : 0;
    };
  }

  /** Energies at birth between which the Green function is nearly a polynomial: it changes fastest just above the energy. */
  breaks(energy: number): number[] {
    return [1.004, 1.016, 1.06, 1.15].map((factor) => factor * this.outside(energy));
  }
}
