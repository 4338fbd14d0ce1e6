import type { Singularity } from '../../numerics/graded-rule.js';
import { Amplitude, type Binding, type Pole, pairMomentum } from '../amplitudes/amplitude.js';
import { addAngles } from '../amplitudes/angles.js';
import type { VirtualPair } from '../amplitudes/off-shell.js';
import type { Process } from '../amplitudes/process.js';
import { trustedEnergy } from '../amplitudes/rounding.js';
import { type Field, GLUON, PHOTON } from '../model/fields.js';
import type { ModelPoint } from '../model/point.js';
import type { Candidate } from './classes.js';

export interface ReactionSettings extends Binding {
  readonly tolerance: number;
  /** The outgoing pair, if it is off shell. */
  readonly pair?: VirtualPair;
  /** The thermal mass of a particle in the t or u channel, which cuts the angle. */
  readonly screening?: (pole: Pole) => number;
  /** The point at an energy, if couplings and masses follow √s. */
  readonly running?: (energy: number) => ModelPoint;
}

/** Virtual masses enter the amplitude up to this many widths above the threshold. Beyond, gauge cancellations need the shell. */
const OFF_SHELL_REACH = 5;

/** A photon or gluon beside a particle that could decay to the other side has an infrared pole. It is a correction to that decay. */
export function isRadiativeDecay({ particles }: Process, masses: readonly number[]): boolean {
  return particles.some(({ pdg, massSlot }: Field, k) => {
    const otherSide = k < 2 ? masses[2] + masses[3] : masses[0] + masses[1];
    return (pdg === PHOTON || pdg === GLUON) && massSlot === undefined && masses[k ^ 1] > otherSide;
  });
}

/**
 * A 2 → 2 channel as a function of the energy E = √s. The number of its reactions in a unit of volume and time is
 * `count` T/(128 π⁵) ∫ dE p `phaseSpace` `angular` K₁(E/T), where p is the incoming momentum.
 */
export class Reaction {
  readonly process: Process;
  readonly amplitude: Amplitude;
  readonly threshold: number;
  /** The incoming states, the conjugate channel, and a half for identical incoming particles. */
  readonly count: number;
  /** The energy up to which the amplitude has virtual masses. */
  readonly offShellEnd: number;
  readonly resonances: readonly Pole[];
  /** The highest energy so far, and that above which rounding spoils the amplitude. */
  private checked = 0;
  private trusted = Infinity;

  constructor(
    readonly candidate: Candidate,
    point: ModelPoint,
    private readonly spectrum: ModelPoint,
    readonly settings: ReactionSettings,
  ) {
    const { pair } = settings;
    const { process, copies } = candidate;
    const [first, second] = process.incoming;
    this.process = process;
    this.amplitude = new Amplitude(process, point, settings, spectrum);
    const [a, b, c, d] = this.amplitude.masses;
    this.threshold = Math.max(a + b, pair?.floor ?? c + d);
    this.count = (copies * first.states * second.states) / (first === second ? 2 : 1);
    this.offShellEnd = pair === undefined ? 0 : pair.threshold + OFF_SHELL_REACH * pair.width;
    this.resonances = this.amplitude.poles.filter(({ channel, mass }) => channel === 0 && mass > this.threshold / 2);
  }

  /** The poles and the off-shell threshold, in the complex plane of the energy. */
  singularities(top: number): Singularity[] {
    const { pair } = this.settings;
    const near = this.resonances
      .filter(({ mass }) => mass < 2 * top)
      .map(({ mass, damping }) => ({ re: mass, im: damping / (2 * mass) }));
    return pair === undefined || this.threshold > this.offShellEnd
      ? near
      : [...near, { re: pair.threshold, im: pair.width / 2 }];
  }

  incomingMomentum(energy: number): number {
    return pairMomentum(energy, this.amplitude.masses[0], this.amplitude.masses[1]);
  }

  phaseSpace(energy: number): number {
    const { masses } = this.amplitude;
    return this.settings.pair?.phaseSpace(energy) ?? pairMomentum(energy, masses[2], masses[3]);
  }

  /** ∫ |M|² d cos θ at ascending energies. For a virtual pair, its mean over the masses, divided by that of the pair's shape. */
  angular(energies: ArrayLike<number>): Float64Array {
    const top = energies[energies.length - 1];
    if (top > this.checked && this.trusted === Infinity) {
      this.trusted = trustedEnergy(this.amplitude, this.threshold, top);
      this.checked = top;
    }
    const { trusted } = this;
    if (top <= trusted) return this.integrated(energies);
    const [before, last] = this.integrated([trusted / 4, trusted]);
    const power = before > 0 && last > 0 ? Math.log(last / before) / Math.log(4) : 0;
    const below = this.integrated(Array.from(energies).filter((energy) => energy <= trusted));
    return Float64Array.from(energies, (energy, j) =>
      energy <= trusted ? below[j] : last * (energy / trusted) ** power,
    );
  }

  private integrated(energies: ArrayLike<number>): Float64Array {
    const { pair, running, tolerance } = this.settings;
    const sums = new Float64Array(energies.length);
    const shapes = new Float64Array(energies.length).fill(1);
    let { amplitude } = this;
    amplitude.begin(sums);
    for (let j = 0; j < energies.length; j++) {
      const energy = energies[j];
      if (running !== undefined) {
        amplitude.flush();
        amplitude = new Amplitude(this.process, running(energy), this.settings, this.spectrum);
        amplitude.begin(sums);
      }
      if (pair !== undefined && energy < this.offShellEnd) {
        shapes[j] = 0;
        // Where the amplitude has the pair's own shape, any one pair of masses gives the ratio.
        const isShape = this.process.isScalarToVectors && pair.floor === 0;
        pair.coarseRule(energy, isShape ? 1 : Math.round(-2.3 * Math.log10(tolerance)), (third, fourth, weight) => {
          amplitude.place(energy, third, fourth);
          shapes[j] += weight * amplitude.k * pair.shape(energy, third, fourth);
          // The errors of the many angular integrals average out.
          addAngles(amplitude, Math.min(0.1, 30 * tolerance), weight * amplitude.k, j);
        });
      } else {
        amplitude.place(energy);
        if (pair !== undefined) shapes[j] = pair.shape(energy, pair.third.mass, pair.fourth.mass);
        addAngles(amplitude, tolerance, 1, j, this.cut(amplitude, 1), this.cut(amplitude, 2));
      }
    }
    amplitude.flush();
    if (pair !== undefined) for (let j = 0; j < sums.length; j++) sums[j] = shapes[j] > 0 ? sums[j] / shapes[j] : 0;
    return sums;
  }

  private cut({ poles, p, k }: Amplitude, channel: number): number {
    const { screening } = this.settings;
    let mass = 0;
    if (screening !== undefined)
      for (const pole of poles) if (pole.channel === channel) mass = Math.max(mass, screening(pole));
    return mass === 0 ? 0 : (mass * mass) / (4 * p * k);
  }
}
