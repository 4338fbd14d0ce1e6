import { Lattice, STENCIL } from '../lattice.js';
import { massOf, type Rate, type Sample, type Sector, type Species, scaledBessel, scaledDensity } from './network.js';

/** Temperatures at the whole positions from 0, the hottest, to `last`. */
export interface TemperatureAxis {
  readonly last: number;
  position(temperature: number): number;
  temperature(position: number): number;
}

/** The nodes are even in asinh(ln(x / DENSEST_X) / SPREAD): dense around freeze-out, and wider away from it. Stored tables rely on it. */
const DENSEST_X = 22;
const SPREAD = 1.5;

function stretched(mass: number, temperature: number): number {
  const y = Math.log(mass / (DENSEST_X * temperature)) / SPREAD;
  return Math.sign(y) * Math.log(Math.abs(y) + Math.sqrt(y * y + 1));
}

export function nodeCount(mass: number, hot: number, cold: number, tolerance: number): number {
  const step = 0.1 * (tolerance / 1e-3) ** (1 / 6);
  return Math.max(STENCIL, 1 + Math.ceil((stretched(mass, cold) - stretched(mass, hot)) / step));
}

/** Both ends are nodes. */
export function temperatureAxis(mass: number, hot: number, cold: number, count: number): TemperatureAxis {
  const start = stretched(mass, hot);
  const step = (stretched(mass, cold) - start) / (count - 1);
  return {
    last: count - 1,
    position: (temperature) => (stretched(mass, temperature) - start) / step,
    temperature: (position) => (mass / DENSEST_X) * Math.exp(-SPREAD * Math.sinh(start + step * position)),
  };
}

/** The rates of some channels at the nodes of an axis, each times exp(gap / T). */
export interface NodeRates {
  total(node: number): number;
  /** For each channel, the sum over the nodes of its rate times their weights. */
  weighted(weights: Float64Array): ArrayLike<number>;
}

const NOTHING = -700;

/** A rate whose logarithm is interpolated between nodes, each computed when first needed. */
export class InterpolatedRate implements Rate {
  private readonly lattice: Lattice;

  constructor(
    readonly gap: number,
    readonly channels: readonly string[],
    private readonly axis: TemperatureAxis,
    private readonly nodes: NodeRates,
  ) {
    this.lattice = new Lattice(0, axis.last, (node) => {
      const total = nodes.total(node);
      return total > 0 ? Math.max(NOTHING, Math.log(total)) : NOTHING;
    });
  }

  logScaled(temperature: number): number {
    const { lattice, axis } = this;
    const position = axis.position(temperature);
    if (position > axis.last) {
      const [before, last] = [axis.last - 1, axis.last].map((node) => lattice.node(node));
      const step = Math.log(axis.temperature(axis.last - 1) / axis.temperature(axis.last));
      return last + (Math.min(last - before, step) * Math.log(axis.temperature(axis.last) / temperature)) / step;
    }
    const start = lattice.locate(position);
    let sum = 0;
    for (let k = 0; k < STENCIL; k++) {
      const value = lattice.node(start + k);
      if (value === NOTHING) return this.nearZero(position);
      sum += lattice.weights[k] * value;
    }
    return sum;
  }

  split(samples: readonly Sample[]): ArrayLike<number> {
    const { lattice, axis } = this;
    const weights = new Float64Array(axis.last + 1);
    for (const { temperature, weight } of samples) {
      const start = lattice.locate(Math.min(axis.last, axis.position(temperature)));
      for (let k = 0; k < STENCIL; k++) weights[start + k] += weight * lattice.weights[k];
    }
    return this.nodes.weighted(
      weights.map((weight, node) =>
        weight === 0 || lattice.node(node) === NOTHING ? 0 : weight * Math.exp(-lattice.node(node)),
      ),
    );
  }

  /** Beside a node at which the rate vanishes, its logarithm is not smooth. */
  private nearZero(position: number): number {
    const node = Math.max(0, Math.min(this.axis.last - 1, Math.floor(position)));
    const [low, high] = [node, node + 1].map((each) => Math.exp(this.lattice.node(each)));
    return Math.log(low + (high - low) * Math.max(0, position - node) || Number.MIN_VALUE);
  }
}

/** One decay channel. `name` is that of the process, and the mass and the states are the parent's. */
export interface DecayChannel extends Species {
  readonly width: number;
}

/** ⟨Γ⟩ of a sector: the widths, with time dilation, weighted by the share of each parent. */
export class DecayRate implements Rate {
  readonly gap: number;
  readonly channels: readonly string[];

  constructor(
    private readonly sector: Sector,
    private readonly decays: readonly DecayChannel[],
  ) {
    this.gap = Math.min(...decays.map(({ mass }) => mass)) - massOf(sector);
    this.channels = decays.map(({ name }) => name);
  }

  logScaled(temperature: number): number {
    const sum = this.densities(temperature).reduce((a, b) => a + b);
    return Math.log(sum / scaledDensity(this.sector, temperature) || Number.MIN_VALUE);
  }

  split(samples: readonly Sample[]): ArrayLike<number> {
    const shares = new Float64Array(this.decays.length);
    for (const { temperature, weight } of samples) {
      const densities = this.densities(temperature);
      const sum = densities.reduce((a, b) => a + b);
      if (sum > 0) for (const [k, density] of densities.entries()) shares[k] += (weight * density) / sum;
    }
    return shares;
  }

  private densities(temperature: number): number[] {
    return this.decays.map(({ mass, states, width }) => {
      const suppression = Math.exp(-(mass - massOf(this.sector) - this.gap) / temperature);
      return (
        (states * mass * mass * temperature * width * scaledBessel(1, mass / temperature) * suppression) /
        (2 * Math.PI ** 2)
      );
    });
  }
}
