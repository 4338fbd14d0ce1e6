import type { ChannelSettings } from '../../schemas/relic-tables.js';
import type { EnergyRule } from '../../src/relic/abundance/energies.js';
import type { ModelNetwork } from '../../src/relic/abundance/model-network.js';
import { massOf, type Sector, scaledPairs } from '../../src/relic/abundance/network.js';
import { Reaction } from '../../src/relic/abundance/reaction.js';
import { type Channel, groupChannels, integrandAt, thermalKernel } from '../../src/relic/abundance/thermal.js';
import type { Field } from '../../src/relic/model/fields.js';
import type { CouplingSpace } from './coupling-space.js';
import type { MovingWidths } from './moving-widths.js';
import { type Coefficient, coefficientsOf } from './polynomials.js';

/** m Γ is sampled at this share of m². */
const DAMPING_SCALE = 1e-3;

/** Collects the rows of a channel table. */
export class ChannelFiller {
  readonly classes: ChannelSettings['classes'] = [];
  readonly channels: ChannelSettings['channels'] = [];
  readonly decays: ChannelSettings['decays'] = [];
  readonly rules: EnergyRule[] = [];
  /** For each channel: by temperature if it has no rule, and otherwise by energy. */
  readonly rows: Coefficient[][] = [];

  constructor(
    private readonly network: ModelNetwork,
    private readonly space: CouplingSpace,
    readonly widths: MovingWidths,
    private readonly temperatures: readonly number[],
  ) {}

  addClass(name: string, channels: readonly Channel[]): void {
    const { network, widths, temperatures } = this;
    const { incoming, outgoing } = network.placesOf(name);
    const sectors = incoming.map((place) => network.sectors[place]);
    const lowest = Math.min(...channels.map(({ reaction }) => reaction.threshold));
    const gap = lowest - sectors.reduce((sum, sector) => sum + massOf(sector), 0);
    const index = this.classes.push({ name, incoming: [...incoming], outgoing: [...outgoing], gap }) - 1;
    const groups = groupChannels(channels, temperatures[0], temperatures[temperatures.length - 1], (reaction, top) => [
      ...reaction.singularities(top).filter(({ re }) => !this.movingPoles(reaction).some(({ mass }) => mass === re)),
      ...this.movingPoles(reaction).map(({ mass, narrowest }) => ({ re: mass, im: narrowest / 2 })),
    ]);
    for (const { rule, members } of groups) {
      for (const channel of members.map((k) => channels[k])) {
        const { reaction } = channel;
        const resonances = this.movingPoles(reaction).map((resonance) => widths.resonances.indexOf(resonance));
        const returning = reaction.process.outgoing.filter(
          (field) => network.canReturn(field) && widths.moves(widths.processesOf(field)),
        );
        const row = this.residues(channel, rule, resonances, returning);
        if (resonances.length > 0 && !this.rules.includes(rule)) this.rules.push(rule);
        this.rows.push(resonances.length > 0 ? row : this.averaged(row, rule, lowest, sectors));
        this.channels.push({
          name: reaction.process.name,
          class: index,
          ...(resonances.length > 0 ? { rule: this.rules.indexOf(rule) } : {}),
          resonances,
          subtracted: channel.subtracted.map((pole) => widths.placeOf(pole)).filter((place) => place >= 0),
          survival: returning.map((field) => {
            const all = widths.processesOf(field);
            return [widths.sumOf(all.filter((process) => network.isVisible(process))), widths.sumOf(all)];
          }),
        });
      }
    }
  }

  addDecays(): void {
    const { network } = this;
    for (const [name, partials] of network.decays) {
      const { incoming, outgoing } = network.placesOf(name);
      const index = this.classes.push({ name, incoming: [...incoming], outgoing: [...outgoing], gap: 0 }) - 1;
      for (const partial of partials)
        this.decays.push({
          ...network.decayChannel(partial),
          class: index,
          width: this.widths.sumOf([partial.process]),
        });
    }
  }

  private movingPoles({ amplitude }: Reaction): ChannelSettings['resonances'] {
    return amplitude.poles.flatMap((pole) => {
      const place = this.widths.placeOf(pole);
      return place < 0 ? [] : [this.widths.resonances[place]];
    });
  }

  /** The integrand at the nodes, times the denominators of the moving resonances: a polynomial in the couplings and in their m Γ. */
  private residues(
    channel: Channel,
    rule: EnergyRule,
    places: readonly number[],
    returning: readonly Field[],
  ): Coefficient[] {
    const { space, widths, network } = this;
    const { reaction } = channel;
    const { process, settings, candidate } = reaction;
    const resonances = places.map((place) => widths.resonances[place]);
    const first = space.names.length;
    const variables = [
      ...space.variables([process]),
      ...resonances.map(({ mass }) => ({ degree: [0, 2] as const, scale: DAMPING_SCALE * mass * mass })),
    ];
    const staying = {
      survival: process.outgoing.reduce(
        (share, field) => share * (returning.includes(field) ? 1 : network.survival(field)),
        1,
      ),
      subtracted: channel.subtracted.filter((pole) => widths.placeOf(pole) < 0),
    };
    const row = coefficientsOf(process.name, variables, (at) => {
      const width = (field: Field): number => {
        const k = resonances.findIndex(({ particle }) => particle === field.name);
        return k < 0 ? settings.width(field) : at[first + k] / resonances[k].mass;
      };
      const point = space.at(at);
      const sample = new Reaction(candidate, point.atScale(...channel.scales), point, { ...settings, width });
      const integrand = integrandAt({ ...staying, reaction: sample }, rule, sample.angular(rule.energies));
      return integrand.map((value, j) =>
        resonances.reduce(
          (product, { mass }, k) =>
            product * ((rule.energies[j] * rule.energies[j] - mass * mass) ** 2 + at[first + k] ** 2),
          value,
        ),
      );
    });
    return row.map(({ powers, values }) => {
      const all = powers.slice(0, first);
      for (const [k, place] of places.entries()) all[first + place] = powers[first + k];
      return { powers: all, values };
    });
  }

  private averaged(
    row: readonly Coefficient[],
    rule: EnergyRule,
    lowest: number,
    sectors: readonly Sector[],
  ): Coefficient[] {
    const kernel = new Float64Array(rule.energies.length);
    const averages = row.map(({ powers }) => ({ powers, values: new Float64Array(this.temperatures.length) }));
    for (const [node, temperature] of this.temperatures.entries()) {
      const count = thermalKernel(rule, lowest, temperature, kernel, 0);
      const pairs = scaledPairs(sectors, temperature);
      for (const [m, { values }] of row.entries())
        for (let j = 0; j < count; j++) averages[m].values[node] += (kernel[j] * values[j]) / pairs;
    }
    return averages;
  }
}
