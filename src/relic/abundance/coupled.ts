import { findRoot } from '../../numerics/root.js';
import type { StiffSolution } from '../../numerics/stiff/solution.js';
import { solveStiff } from '../../numerics/stiff/solve.js';
import { OMEGA_PER_GEV } from '../units.js';
import type { Cosmology, History } from './cosmology.js';
import { massOf, type Network, pairFactor, type Sample, scaledDensity, type Term } from './network.js';
import { channelShares, DEPARTURE, type Evolution, explained, type Solved } from './result.js';

/** A reaction turns its particles over at most this often in a tick of the clock. Faster ones would only add rounding. */
const FASTEST = 1e10;
/** The absolute error that is allowed in Ω h², in the first pass and in that for a very small result. */
const FLOORS = [1e-14, 1e-40];
const LARGEST_EXPONENT = 600;
const PLOT_STEP = 0.05;

/** The product of the numbers of some sectors, but for one. It keeps the sign of the first, so that an overshoot below 0 heals. */
function product(places: readonly number[], numbers: Float64Array, without = -1): number {
  let value = 1;
  for (let k = 0; k < places.length; k++)
    if (k !== without) value *= k === 0 && without < 0 ? numbers[places[k]] : Math.abs(numbers[places[k]]);
  return value;
}

/** The Boltzmann equations of any number of sectors in any history. Alguero et al., arXiv:2312.14894 and arXiv:2207.10536. */
export class CoupledSectors {
  /** At `time`: the coefficients of each term and of its inverse. */
  private time = Number.NaN;
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  /** For each term, by how much it changes each sector. */
  private readonly changes: number[][];

  constructor(
    private readonly network: Network,
    private readonly history: History,
    private readonly cosmology: Cosmology,
  ) {
    const { sectors, terms } = network;
    const count = (places: readonly number[], place: number): number => places.filter((each) => each === place).length;
    this.forward = new Float64Array(terms.length);
    this.backward = new Float64Array(terms.length);
    this.changes = terms.map(({ incoming, outgoing }) =>
      sectors.map((_, k) => count(outgoing, k) - count(incoming, k)),
    );
  }

  equilibriumAt(clock: number): Float64Array {
    const { temperature, volume } = this.history.at(clock);
    return Float64Array.from(
      this.network.sectors,
      (sector) => volume * scaledDensity(sector, temperature) * Math.exp(-massOf(sector) / temperature),
    );
  }

  /** The set of sectors whose number is least tied to equilibrium at the start, and how much faster it relaxes than equilibrium changes. */
  loosest(): { places: number[]; coupling: number } {
    const { sectors, terms } = this.network;
    const { from } = this.history;
    const numbers = this.equilibriumAt(from);
    this.move(from);
    let loosest = { places: [0], coupling: Infinity };
    for (let set = 1; set < 2 ** sectors.length; set++) {
      const places = [...sectors.keys()].filter((k) => (set >> k) & 1);
      const flow = terms.reduce(
        (sum, { incoming }, t) =>
          sum +
          this.forward[t] * product(incoming, numbers) * places.reduce((net, k) => net + this.changes[t][k], 0) ** 2,
        0,
      );
      const pace = places.reduce(
        (sum, k) => sum + numbers[k] * (1 + massOf(sectors[k]) / this.history.at(from).temperature),
        0,
      );
      if (flow / pace < loosest.coupling) loosest = { places, coupling: flow / pace };
    }
    return loosest;
  }

  solve(start: ArrayLike<number>, tolerance: number): Solved {
    const { network, history } = this;
    const masses = network.sectors.map(massOf);
    const pass = (floor: number): StiffSolution => {
      const options = {
        relative: tolerance / 100,
        absolute: masses.map((mass) => floor / (OMEGA_PER_GEV * mass)),
        longestStep: 0.3,
      };
      return explained(
        () => solveStiff(this, start, history.from, history.to, options),
        (clock) => history.at(clock).temperature,
      );
    };
    let solution = pass(FLOORS[0]);
    if (masses.reduce((sum, mass, k) => sum + OMEGA_PER_GEV * mass * solution.y[k], 0) < 1e6 * FLOORS[0])
      solution = pass(FLOORS[1]);
    const frozen = masses.map((_, k) => this.departure(solution, k));
    const yields = solution.y.map((value, k) => (OMEGA_PER_GEV * masses[k] * value > FLOORS[1] ? value : 0));
    const weights = masses.map((mass, k) => mass * yields[k]);
    const since = frozen[weights.indexOf(Math.max(...weights))];
    return {
      yields,
      xF: frozen.map((clock, k) => (clock === undefined ? null : masses[k] / history.at(clock).temperature)),
      shares: () => channelShares(network.terms, (term, t) => this.samples(solution, term, t, since)),
      evolution: () => this.evolution(solution),
    };
  }

  readonly derivative = (clock: number, numbers: Float64Array, out: Float64Array): void => {
    this.move(clock);
    out.fill(0);
    for (const [t, { incoming, outgoing }] of this.network.terms.entries()) {
      const net =
        (this.forward[t] * product(incoming, numbers) - this.backward[t] * product(outgoing, numbers)) *
        this.brake(t, numbers);
      for (let k = 0; k < out.length; k++) out[k] += this.changes[t][k] * net;
    }
  };

  readonly jacobian = (clock: number, numbers: Float64Array, matrix: Float64Array): void => {
    this.move(clock);
    const size = numbers.length;
    for (const [t, { incoming, outgoing }] of this.network.terms.entries()) {
      const brake = this.brake(t, numbers);
      const add = (places: readonly number[], coefficient: number): void => {
        for (const [j, place] of places.entries()) {
          const slope = brake * coefficient * product(places, numbers, j);
          for (let k = 0; k < size; k++) matrix[k * size + place] += this.changes[t][k] * slope;
        }
      };
      add(incoming, this.forward[t]);
      add(outgoing, -this.backward[t]);
    }
  };

  /** Slows a term whose flow is far more than all its particles. It still holds them in equilibrium. */
  private brake(t: number, numbers: Float64Array): number {
    const { incoming, outgoing } = this.network.terms[t];
    if (outgoing.length === 0) return 1;
    let present = Number.MIN_VALUE;
    for (const place of incoming) present += Math.abs(numbers[place]);
    for (const place of outgoing) present += Math.abs(numbers[place]);
    const flow = Math.min(
      this.forward[t] * Math.abs(product(incoming, numbers)),
      this.backward[t] * Math.abs(product(outgoing, numbers)),
    );
    return 1 / (1 + flow / (FASTEST * present));
  }

  private move(clock: number): void {
    if (clock === this.time) return;
    const { sectors, terms } = this.network;
    const { temperature, volume, pace } = this.history.at(clock);
    const scaled = sectors.map((sector) => Math.log(volume * scaledDensity(sector, temperature)));
    this.time = clock;
    for (const [t, { incoming, rate }] of terms.entries()) {
      const logarithm =
        rate.logScaled(temperature) + Math.log((pace * pairFactor(incoming)) / volume ** (incoming.length - 1));
      // Masses are subtracted before they are divided by T, since each Boltzmann factor alone underflows.
      let [ratio, energy] = [0, rate.gap];
      for (const [k, sector] of sectors.entries()) {
        ratio -= this.changes[t][k] * scaled[k];
        energy -= this.changes[t][k] * massOf(sector);
      }
      this.forward[t] = Math.exp(logarithm - rate.gap / temperature);
      this.backward[t] = Math.exp(Math.min(LARGEST_EXPONENT, logarithm + ratio - Math.max(0, energy) / temperature));
    }
  }

  /** The clock at which a sector that was near equilibrium first has 2.5 times that. */
  private departure(solution: StiffSolution, k: number): number | undefined {
    const excess = (clock: number): number =>
      solution.at(clock)[k] - Math.exp(DEPARTURE) * this.equilibriumAt(clock)[k];
    const { times } = solution;
    let coupled = false;
    for (let j = 0; j < times.length; j++) {
      const [number, equilibrium] = [solution.at(times[j])[k], this.equilibriumAt(times[j])[k]];
      if (equilibrium < 1e-200) break;
      if (coupled && excess(times[j]) > 0) return findRoot(excess, times[j - 1], times[j], { absolute: 1e-6 });
      coupled ||= Math.abs(number / equilibrium - 1) < 0.01;
    }
    return undefined;
  }

  /** What a term adds to 1/Y after freeze-out; or, if there was none, to Y. */
  private samples(
    solution: StiffSolution,
    { incoming, outgoing }: Term,
    t: number,
    since: number | undefined,
  ): Sample[] {
    const { from, to } = this.history;
    const removed = incoming.length - outgoing.length;
    const count = Math.ceil((to - (since ?? from)) / 0.02);
    return Array.from({ length: removed === 0 ? 0 : count }, (_, j) => {
      const clock = to - ((to - (since ?? from)) * (j + 0.5)) / count;
      const numbers = solution.at(clock);
      this.move(clock);
      const [lost, gained] = [
        this.forward[t] * product(incoming, numbers),
        this.backward[t] * product(outgoing, numbers),
      ];
      // Where a term stays in equilibrium, its two directions cancel.
      const net = Math.abs(lost - gained) < 1e-3 * lost ? 0 : (lost - gained) * removed;
      const weight = since === undefined ? -net : net / numbers.reduce((a, b) => a + b) ** 2;
      return { temperature: this.history.at(clock).temperature, weight: weight > 0 && weight < Infinity ? weight : 0 };
    });
  }

  private evolution(solution: StiffSolution): Evolution {
    const { from, to } = this.history;
    const count = Math.ceil((to - from) / PLOT_STEP);
    const rows = Array.from({ length: count + 1 }, (_, j) => {
      const clock = j === count ? to : from + ((to - from) * j) / count;
      const { temperature, volume } = this.history.at(clock);
      const perEntropy = (numbers: Float64Array): Float64Array =>
        numbers.map((number) => Math.max(0, number) / (volume * this.cosmology.entropy(temperature)));
      return {
        temperature,
        yields: perEntropy(solution.at(clock)),
        equilibrium: perEntropy(this.equilibriumAt(clock)),
      };
    });
    const bySector = (key: 'yields' | 'equilibrium'): number[][] =>
      this.network.sectors.map((_, k) => rows.map((row) => row[key][k]));
    return {
      temperature: rows.map(({ temperature }) => temperature),
      yields: bySector('yields'),
      equilibrium: bySector('equilibrium'),
    };
  }
}
