import { gaussRule } from '../../numerics/graded-rule.js';
import { findRoot } from '../../numerics/root.js';
import { solveStiff } from '../../numerics/stiff/solve.js';
import type { Cosmology } from './cosmology.js';
import { massOf, type Network, rateAt, type Sample, scaledDensity, type Term } from './network.js';
import { channelShares, DEPARTURE, type Evolution, explained, type Solved } from './result.js';

/** The solution starts where a departure from equilibrium dies out this much faster than equilibrium changes. */
export const COUPLED = 12;
const PLOT_STEP = 0.05;

/** Semi-annihilation removes one particle, and annihilation two. */
const strength = ({ outgoing }: Term): number => (outgoing.length === 0 ? 1 : 0.5);

/**
 * One stable sector: dY/dt = -s [σ_A (Y² - Ȳ² - ΔY²) + σ_S (Y² - Y Ȳ) / 2]. The variables are t = ln x and the
 * logarithm of Z = √(Y² - ΔY²). Once Ȳ is negligible the rest is a quadrature.
 */
export class FreezeOut {
  private readonly mass: number;
  /** At `time`: ln Ȳ, and the coefficients of annihilation and semi-annihilation. */
  private time = Number.NaN;
  private logEquilibrium = 0.5;
  private annihilation = 0.5;
  private semi = 0.5;

  constructor(
    private readonly network: Network,
    private readonly cosmology: Cosmology,
    private readonly endTemperature: number,
    private readonly asymmetry: number,
    private readonly tolerance: number,
  ) {
    this.mass = massOf(network.sectors[0]);
  }

  /** The last x from `x` on up to which the sector stays `least` times coupled; undefined if it is not so at `x`. */
  lastCoupled(first: number, least = COUPLED): number | undefined {
    const end = this.mass / this.endTemperature;
    let last: number | undefined;
    for (let x = first; x < end; ) {
      const margin = Math.log(this.coupling(x) / least);
      if (!(margin >= 0)) break;
      last = x;
      if (margin < 0.7) break;
      x = Math.min(1.5 * x, x + 0.8 * margin);
    }
    return last;
  }

  solve(startX: number): Solved {
    const { mass, network, tolerance } = this;
    const [from, to] = [Math.log(startX), Math.log(mass / this.endTemperature)];
    const free = Math.log(
      network.terms.some(({ outgoing }) => outgoing.length > 0) ? 0.3 / tolerance : 1 / Math.sqrt(tolerance),
    );
    const system = {
      derivative: (t: number, w: Float64Array, out: Float64Array): void => {
        this.move(t);
        const [total, ratio] = [this.total(w[0]), Math.exp(this.logEquilibrium - w[0])];
        out[0] = -total * (1 - ratio) * (this.annihilation * (1 + ratio) + this.semi);
      },
      jacobian: (t: number, w: Float64Array, out: Float64Array): void => {
        this.move(t);
        const [total, ratio] = [this.total(w[0]), Math.exp(this.logEquilibrium - w[0])];
        const symmetric = 1 - (this.asymmetry / total) ** 2;
        out[0] = -total * (this.annihilation * (2 * ratio * ratio + symmetric * (1 - ratio * ratio)) + this.semi);
      },
    };
    const start = [this.logEquilibriumAt(from) + Math.max(0, startX - 1.5) / (1 + startX) / this.coupling(startX)];
    const options = {
      relative: 1e-12,
      absolute: tolerance / 5,
      until: (t: number, w: Float64Array): number => w[0] - this.logEquilibriumAt(t) - free,
    };
    const stiff = explained(
      () => solveStiff(system, start, from, to, options),
      (t) => mass * Math.exp(-t),
    );
    const departure = (t: number): number => stiff.at(t)[0] - this.logEquilibriumAt(t) - DEPARTURE;
    const frozen =
      departure(stiff.end) > 0 ? findRoot(departure, from, stiff.end, { absolute: tolerance / 10 }) : undefined;
    const at = (t: number): number =>
      t <= stiff.end ? this.total(stiff.at(t)[0]) : this.after(this.total(stiff.y[0]), stiff.end, t);
    return this.solved(at, frozen, from, to);
  }

  /** The freeze-out approximation: Y = 2.5 Ȳ where that solves the equation, and no inverse reactions after it. */
  approximate(startX: number): Solved {
    const [from, to] = [Math.log(startX), Math.log(this.mass / this.endTemperature)];
    const balance = (t: number): number => {
      const fall = (this.logEquilibriumAt(t - 1e-4) - this.logEquilibriumAt(t + 1e-4)) / 2e-4;
      this.move(t);
      return this.total(this.logEquilibrium + DEPARTURE) * (0.84 * this.annihilation + 0.6 * this.semi) - fall;
    };
    const frozen = balance(from) > 0 && balance(to) < 0 ? findRoot(balance, from, to, { absolute: 1e-6 }) : undefined;
    if (frozen === undefined) return this.solve(startX);
    const first = this.total(this.logEquilibriumAt(frozen) + DEPARTURE);
    return this.solved(
      (t) => (t < frozen ? this.total(this.logEquilibriumAt(t)) : this.after(first, frozen, t)),
      frozen,
      from,
      to,
    );
  }

  private solved(at: (t: number) => number, frozen: number | undefined, from: number, to: number): Solved {
    const { mass, network, asymmetry } = this;
    const last = at(to);
    const samples = (term: Term): Sample[] => {
      const all: Sample[] = [];
      this.overTime(frozen ?? from, to, (temperature, weight) =>
        all.push({ temperature, weight: weight * strength(term) * rateAt(term.rate, temperature) }),
      );
      return all;
    };
    const evolution = (): Evolution => {
      const times: number[] = [];
      for (let t = Math.min(0, from); t < to; t += PLOT_STEP * (t > from - 1 && t < from + 1 ? 0.5 : 3)) times.push(t);
      times.push(to);
      const equilibrium = times.map((t) => this.total(this.logEquilibriumAt(t)));
      return {
        temperature: times.map((t) => mass * Math.exp(-t)),
        yields: [times.map((t, k) => (t < from ? equilibrium[k] : at(t)))],
        equilibrium: [equilibrium],
      };
    };
    return {
      yields: [last],
      xF: [frozen === undefined ? null : Math.exp(frozen)],
      asymmetry: asymmetry === 0 ? undefined : asymmetry / last,
      shares: () => channelShares(network.terms, samples),
      evolution,
    };
  }

  /** Y at `to` from Y at `from`, without inverse reactions. */
  private after(first: number, from: number, to: number): number {
    const size = Math.abs(this.asymmetry);
    let depth = 0;
    this.overTime(from, to, (temperature, weight) => {
      for (const term of this.network.terms) depth += weight * strength(term) * rateAt(term.rate, temperature);
    });
    return size === 0
      ? 1 / (1 / first + depth)
      : size / Math.tanh(size * depth + Math.atanh(Math.min(1, size / first)));
  }

  /** The nodes of ∫ s dt. The panels are narrowest at first, where a rate can fall exponentially. */
  private overTime(from: number, to: number, visit: (temperature: number, weight: number) => void): void {
    const { nodes, weights } = gaussRule(3);
    const widest = 0.5 * (this.tolerance / 1e-3) ** (1 / 3);
    for (let t = from, width = 0.4 * widest; t < to; t += width, width = Math.min(widest, 1.3 * width)) {
      const span = Math.min(width, to - t);
      for (let j = 0; j < nodes.length; j++) {
        const temperature = this.mass * Math.exp(-t - span * nodes[j]);
        visit(temperature, span * weights[j] * this.cosmology.entropy(temperature) * this.cosmology.pace(temperature));
      }
    }
  }

  private coupling(x: number): number {
    this.move(Math.log(x));
    return (this.total(this.logEquilibrium) * (2 * this.annihilation + this.semi)) / (1 + x);
  }

  private total(logSymmetric: number): number {
    const symmetric = Math.exp(logSymmetric);
    return this.asymmetry === 0 ? symmetric : Math.hypot(symmetric, this.asymmetry);
  }

  private logEquilibriumAt(t: number): number {
    if (t === this.time) return this.logEquilibrium;
    const x = Math.exp(t);
    return Math.log(scaledDensity(this.network.sectors[0], this.mass / x) / this.cosmology.entropy(this.mass / x)) - x;
  }

  private move(t: number): void {
    if (t === this.time) return;
    const x = Math.exp(t);
    const temperature = this.mass / x;
    const entropy = this.cosmology.entropy(temperature);
    const factor = entropy * this.cosmology.pace(temperature);
    this.time = t;
    this.logEquilibrium = Math.log(scaledDensity(this.network.sectors[0], temperature) / entropy) - x;
    this.annihilation = 0;
    this.semi = 0;
    for (const term of this.network.terms) {
      const value = factor * strength(term) * rateAt(term.rate, temperature);
      if (term.outgoing.length === 0) this.annihilation += value;
      else this.semi += value;
    }
  }
}
