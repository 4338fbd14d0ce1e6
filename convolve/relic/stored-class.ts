import type { ChannelSettings } from '../../schemas/relic-tables.js';
import { massOf, type Sector, scaledPairs } from '../../src/relic/abundance/network.js';
import type { NodeRates, TemperatureAxis } from '../../src/relic/abundance/rates.js';
import { thermalKernel, withoutPeak } from '../../src/relic/abundance/thermal.js';
import { remembered } from '../../src/relic/memo.js';

type StoredChannel = ChannelSettings['channels'][number];
/** By monomial, the coefficients at the nodes in x or in energy. */
export type Polynomial = Map<number, Float64Array>;
export interface StoredRule {
  readonly threshold: number;
  readonly energies: readonly number[];
  readonly excess: readonly number[];
}

/** What the couplings give. */
export interface Evaluated {
  readonly monomials: Float64Array;
  readonly widths: Float64Array;
  readonly resonances: readonly { readonly mass: number; readonly damping: number }[];
}

/** Channels with the same denominators, added up once. */
interface Bundle {
  readonly channel: StoredChannel;
  readonly sum: Polynomial;
}

/** The channels of one class in a table. */
export class StoredClass {
  private readonly bundles: Bundle[];
  /** By rule and node in x: the thermal weights, as far as they are not negligible. */
  private readonly kernels: Float64Array[][];

  constructor(
    readonly channels: readonly Bundle[],
    private readonly rules: readonly StoredRule[],
    private readonly axis: TemperatureAxis,
    private readonly incoming: readonly Sector[],
    private readonly gap: number,
  ) {
    const bundles = new Map<string, Bundle>();
    for (const { channel, sum } of channels) {
      const bundle = remembered(bundles, JSON.stringify({ ...channel, name: '' }), () => ({ channel, sum: new Map() }));
      for (const [monomial, values] of sum) {
        const total = remembered(bundle.sum, monomial, () => new Float64Array(values.length));
        for (let j = 0; j < values.length; j++) total[j] += values[j];
      }
    }
    this.bundles = [...bundles.values()];
    this.kernels = rules.map(() => []);
  }

  rates(at: Evaluated): NodeRates {
    const parts = this.bundles.map((bundle) => this.contracted(bundle, at));
    return {
      total: (node) => {
        let total = 0;
        for (let k = 0; k < parts.length; k++) total += this.atNode(this.bundles[k].channel, parts[k], node);
        return total;
      },
      weighted: (weights) =>
        this.channels.map((bundle) => {
          const part = this.contracted(bundle, at);
          return weights.reduce(
            (sum, weight, node) => (weight === 0 ? sum : sum + weight * this.atNode(bundle.channel, part, node)),
            0,
          );
        }),
    };
  }

  /** The sum over the monomials, with the Breit-Wigner factors. */
  private contracted({ channel, sum }: Bundle, { monomials, widths, resonances }: Evaluated): number[] {
    const energies = channel.rule === undefined ? undefined : this.rules[channel.rule].energies;
    const out = new Array<number>(energies?.length ?? this.axis.last + 1).fill(0);
    let survival = 1;
    for (const [visible, total] of channel.survival)
      survival *= widths[total] > 0 ? widths[visible] / widths[total] : 1;
    for (const [monomial, values] of sum) {
      const factor = survival * monomials[monomial];
      for (let j = 0; j < values.length; j++) out[j] += factor * values[j];
    }
    if (energies === undefined) return out;
    for (const place of channel.resonances) {
      const { mass, damping } = resonances[place];
      for (let j = 0; j < out.length; j++) {
        const offset = energies[j] * energies[j] - mass * mass;
        out[j] /= offset * offset + damping * damping;
      }
      if (channel.subtracted.includes(place))
        for (let j = 0; j < out.length; j++) out[j] *= withoutPeak(energies[j], mass, damping);
    }
    return out;
  }

  private atNode({ rule }: StoredChannel, values: readonly number[], node: number): number {
    if (rule === undefined) return values[node];
    this.kernels[rule][node] ??= this.kernel(this.rules[rule], this.axis.temperature(node));
    const kernel = this.kernels[rule][node];
    // Three sums, so that an addition need not wait for the one before.
    let first = 0;
    let second = 0;
    let third = 0;
    let j = 0;
    for (; j + 2 < kernel.length; j += 3) {
      first += kernel[j] * values[j];
      second += kernel[j + 1] * values[j + 1];
      third += kernel[j + 2] * values[j + 2];
    }
    for (; j < kernel.length; j++) first += kernel[j] * values[j];
    return first + second + third;
  }

  private kernel(rule: StoredRule, temperature: number): Float64Array {
    const kernel = new Float64Array(rule.energies.length);
    const lowest = this.incoming.reduce((sum, sector) => sum + massOf(sector), 0) + this.gap;
    const pairs = scaledPairs(this.incoming, temperature);
    return kernel.slice(0, thermalKernel(rule, lowest, temperature, kernel, 0)).map((weight) => weight / pairs);
  }
}
