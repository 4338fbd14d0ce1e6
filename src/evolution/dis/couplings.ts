import { EXCHANGES, LEPTONS, TARGETS } from '../../../schemas/qcd-names.js';
import { SettingError, UnsupportedError } from '../../errors.js';
import { withoutUndefined } from '../../options.js';
import { choiceSetting, positiveSetting } from '../../qcd/checks.js';
import type { StructureFunction } from '../../qcd/coefficients.js';
import { quote, refuseUnknownKeys } from '../../wording.js';

export interface DisElectroweak {
  readonly alpha: number;
  readonly sin2w: number;
  readonly mZ: number;
  readonly mW: number;
  /** In GeV⁻². */
  readonly fermi: number;
}

/** What is scattered on what. */
export interface Process {
  /**
   * Default `photon`. `interference` and `Z` are those parts alone, without propagator and lepton couplings.
   * `neutral` and `charged` are the whole currents for the `lepton`. Or the coefficient of each parton, by PDG id.
   */
  readonly exchange?: (typeof EXCHANGES)[number] | Readonly<Record<number, number>>;
  /** Default `electron`. */
  readonly lepton?: (typeof LEPTONS)[number];
  /** Of an electron or positron beam, from -1 to 1. */
  readonly polarisation?: number;
  /** Or the share of protons among the nucleons. Neutrons follow from the proton's PDF by isospin. Results are per nucleon. */
  readonly target?: (typeof TARGETS)[number] | number;
  readonly electroweak?: Partial<DisElectroweak>;
}

export const PROCESS_KEYS = ['exchange', 'lepton', 'polarisation', 'target', 'electroweak'] as const;

/** Those of HERAPDF2.0, arXiv:1506.06042. */
const DEFAULTS: DisElectroweak = { alpha: 1 / 137.035999, sin2w: 0.23127, mZ: 91.1876, mW: 80.385, fermi: 1.16638e-5 };
const PB_GEV2 = 0.389379338e9;
const PROTON_SHARES = { proton: 1, neutron: 0, deuteron: 0.5, isoscalar: 0.5 };

/** The leading-order coefficients of the 13 partons in structure functions, and the sums of these that are cross sections. */
export class Couplings {
  readonly exchange: NonNullable<Process['exchange']>;
  readonly electroweak: DisElectroweak;
  readonly isCharged: boolean;
  private readonly isNeutrino: boolean;
  /** +1 for an antilepton. */
  private readonly sign: number;
  private readonly polarisation: number;
  private readonly protons: number;

  constructor({ exchange = 'photon', lepton, polarisation = 0, target = 'proton', electroweak = {} }: Process) {
    refuseUnknownKeys(electroweak, new Set(Object.keys(DEFAULTS)), 'electroweak');
    this.electroweak = { ...DEFAULTS, ...withoutUndefined(electroweak) };
    for (const [key, value] of Object.entries(this.electroweak)) positiveSetting(`electroweak.${key}`, value);
    if (this.electroweak.sin2w >= 1)
      throw new SettingError(['electroweak', 'sin2w'], `must be below 1, not ${this.electroweak.sin2w}`);
    const beam = choiceSetting('lepton', lepton ?? (exchange === 'W+' ? 'positron' : 'electron'), LEPTONS);
    this.isNeutrino = beam.endsWith('neutrino');
    this.sign = beam === 'positron' || beam === 'antineutrino' ? 1 : -1;
    const boson = beam === 'positron' || beam === 'neutrino' ? 'W+' : 'W-';
    this.exchange =
      typeof exchange === 'object'
        ? checkedCoefficients(exchange)
        : exchange === 'charged'
          ? boson
          : choiceSetting('exchange', exchange, EXCHANGES);
    this.isCharged = this.exchange === 'W+' || this.exchange === 'W-';
    if (this.isCharged ? this.exchange !== boson : this.isNeutrino) {
      throw new SettingError(
        ['lepton'],
        `is ${beam}, which gridfold scatters by ${boson}${this.isNeutrino ? '' : ' or a neutral current'}, not by ${quote(exchange)}`,
      );
    }
    if (!(Math.abs(polarisation) <= 1) || (this.isNeutrino && polarisation !== 0)) {
      throw new SettingError(
        ['polarisation'],
        `must be ${this.isNeutrino ? '0 for a neutrino' : 'from -1 to 1'}, not ${quote(polarisation)}`,
      );
    }
    this.polarisation = polarisation;
    this.protons = typeof target === 'number' ? target : PROTON_SHARES[choiceSetting('target', target, TARGETS)];
    if (!(this.protons >= 0 && this.protons <= 1))
      throw new SettingError(['target'], `must be a share from 0 to 1, not ${target}`);
  }

  /** The coefficient of an up-type or down-type quark in F2 and in xF3 of a neutral current. */
  neutral(pid: number, q2: number): [number, number] {
    const { sin2w, mZ } = this.electroweak;
    const [e, a] = pid % 2 === 0 ? [2 / 3, 0.5] : [-1 / 3, -0.5];
    const v = a - 2 * e * sin2w;
    if (this.exchange === 'photon') return [e * e, 0];
    if (this.exchange === 'interference') return [2 * e * v, 2 * e * a];
    if (this.exchange === 'Z') return [v * v + a * a, 2 * v * a];
    const k = q2 / ((q2 + mZ * mZ) * 4 * sin2w * (1 - sin2w));
    const [ve, ae, p] = [2 * sin2w - 0.5, -0.5, this.sign * this.polarisation];
    return [
      e * e - 2 * e * v * k * (ve + p * ae) + (v * v + a * a) * k * k * (ve * ve + ae * ae + 2 * p * ve * ae),
      -2 * e * a * k * (ae + p * ve) + 2 * v * a * k * k * (2 * ve * ae + p * (ve * ve + ae * ae)),
    ];
  }

  /** From t̄ to t, with `nf` active flavours. */
  partons(name: StructureFunction, q2: number, nf: number): Float64Array {
    const { exchange, protons } = this;
    const out = new Float64Array(13);
    const odd = name === 'xF3';
    if (name === 'xg1' && this.isCharged)
      throw new UnsupportedError('UNSUPPORTED', 'gridfold has xg1 for neutral currents only.');
    for (let q = 1; q <= nf; q++) {
      if (typeof exchange === 'object') [out[6 + q], out[6 - q]] = [exchange[q] ?? 0, exchange[-q] ?? 0];
      else if (!this.isCharged) {
        out[6 + q] = this.neutral(q, q2)[Number(odd)];
        out[6 - q] = odd ? -out[6 + q] : out[6 + q];
      } else if (q <= nf - (nf % 2)) {
        // Only whole doublets couple. A W+ meets down-type quarks and up-type antiquarks.
        const isQuark = (q % 2 === 1) === (exchange === 'W+');
        out[isQuark ? 6 + q : 6 - q] = odd && !isQuark ? -2 : 2;
      }
    }
    for (const [down, up] of [
      [7, 8],
      [5, 4],
    ]) {
      const shift = (1 - protons) * (out[up] - out[down]);
      [out[down], out[up]] = [out[down] + shift, out[up] - shift];
    }
    return name === 'xg1' ? out.map((value) => value / 2) : out;
  }

  /** The factors of F2, FL and xF3 in the reduced cross section, or in d²σ/dx dQ² in pb/GeV². */
  crossSection(differential: boolean, x: number, q2: number, y: number): [StructureFunction, number][] {
    const { alpha, mW, fermi } = this.electroweak;
    const [plus, minus] = [1 + (1 - y) ** 2, 1 - (1 - y) ** 2];
    let factor = differential ? (2 * Math.PI * alpha * alpha * PB_GEV2) / (x * q2 * q2) : 1 / plus;
    if (this.isCharged) {
      factor = (this.isNeutrino ? 2 : 1 + this.sign * this.polarisation) / 4;
      if (differential) factor *= ((fermi * fermi * PB_GEV2) / (2 * Math.PI * x)) * ((mW * mW) / (mW * mW + q2)) ** 2;
    }
    return [
      ['F2', factor * plus],
      ['FL', -factor * y * y],
      ['xF3', -factor * this.sign * minus],
    ];
  }
}

function checkedCoefficients(given: Readonly<Record<number, number>>): Readonly<Record<number, number>> {
  for (const [pid, value] of Object.entries(given ?? { none: 0 })) {
    if (!/^-?[1-6]$/.test(pid)) throw new SettingError(['exchange', pid], 'is no PDG id of a quark or antiquark');
    if (!Number.isFinite(value))
      throw new SettingError(['exchange', pid], `must be a finite number, not ${quote(value)}`);
  }
  return { ...given };
}
