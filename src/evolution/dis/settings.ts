import { DIS_OBSERVABLES, ORDERS } from '../../../schemas/qcd-names.js';
import { SettingError, UnsupportedError } from '../../errors.js';
import { choiceSetting, positiveSetting } from '../../qcd/checks.js';
import type { StructureFunction } from '../../qcd/coefficients.js';
import { type FlavourSettings, type Flavours, flavoursOf } from '../../qcd/flavours.js';
import { loopsOf, type PerturbativeOrder } from '../../qcd/splitting.js';
import type { WarningHandler } from '../../warnings.js';
import { brief, quote } from '../../wording.js';
import type { XGridSettings } from '../dglap/x-grid.js';
import { Couplings, PROCESS_KEYS, type Process } from './couplings.js';
import { HEAVY_QUARKS, Heavy, type HeavySettings } from './heavy.js';
import { type ScaleForms, scaleForms } from './scales.js';

export type DisObservable = (typeof DIS_OBSERVABLES)[number];

export interface DisPoint {
  readonly x: number;
  readonly q2: number;
  /** For a cross section. By default it follows from `energy`. */
  readonly y?: number;
}

export interface DisSettings extends Process, FlavourSettings, ScaleForms {
  /** A structure function, the `reduced` cross section, or d²σ/dx dQ² in pb/GeV². */
  readonly observable: DisObservable;
  /** LO, NLO and NNLO sum through αs⁰, αs¹ and αs², for FL and for heavy quarks too. */
  readonly order: PerturbativeOrder;
  /** √s in GeV. */
  readonly energy?: number;
  readonly heavy?: HeavySettings;
  /** The nodes on which the densities are taken. */
  readonly grid?: XGridSettings;
  readonly onWarning?: WarningHandler;
}

export const DIS_KEYS = [
  ...PROCESS_KEYS,
  'observable',
  'order',
  'energy',
  'masses',
  'nf',
  'matchAt',
  'muF2',
  'muR2',
  'heavy',
  'grid',
  'onWarning',
] as const;

export function heavyNote(names: readonly ('F2' | 'FL')[]): string {
  const sizes = {
    F2: 'F2 is good to about 10%',
    FL: 'FL is good to about 50% from Q2 = 20 m2 on, and unreliable below',
  };
  return `The heavy-quark terms of order alpha_s^2 are approximate: their ${names.map((name) => sizes[name]).join('; ')}.`;
}

/** Checked settings. */
export class Dis {
  readonly observable: DisObservable;
  /** The highest of αs. */
  readonly power: number;
  readonly couplings: Couplings;
  readonly flavours: Flavours;
  readonly scales: ReturnType<typeof scaleForms>;
  readonly heavy?: Heavy;
  readonly isCrossSection: boolean;
  /** What is approximate. */
  readonly notes: string[] = [];

  /** `flavours` serve if the settings have none. */
  constructor(
    readonly settings: DisSettings,
    flavours?: Flavours,
    private readonly beyondLimit = false,
  ) {
    const { observable, order, heavy, masses, nf, energy } = settings;
    this.observable = choiceSetting('observable', observable, DIS_OBSERVABLES);
    this.isCrossSection = observable === 'reduced' || observable === 'differential';
    this.power = loopsOf(order) - 1;
    if (this.power > 2)
      throw new UnsupportedError(
        'UNSUPPORTED',
        `gridfold has no coefficient functions at ${order}. Set the order to ${ORDERS[2]}.`,
      );
    if (energy !== undefined) positiveSetting('energy', energy);
    this.couplings = new Couplings(settings);
    if (this.isCrossSection && ['interference', 'Z'].includes(this.couplings.exchange as string)) {
      throw new SettingError(
        ['exchange'],
        `is ${settings.exchange}, which is only a part of a cross section: choose photon, neutral or charged`,
      );
    }
    this.flavours = (masses === undefined && nf === undefined && flavours) || flavoursOf(settings);
    this.scales = scaleForms(settings);
    if (heavy !== undefined) this.heavy = this.checkedHeavy(new Heavy(heavy, this.power));
  }

  /** The structure functions that the observable is made of at a point, with their factors. */
  parts({ x, q2, y }: DisPoint): [StructureFunction, number][] {
    if (!this.isCrossSection) return [[this.observable as StructureFunction, 1]];
    const { energy } = this.settings;
    if (y === undefined && energy === undefined)
      throw new SettingError(['energy'], 'is missing: a cross section needs it, or y at each point');
    const inelasticity = y ?? q2 / (x * (energy as number) ** 2);
    if (!(inelasticity >= 0 && (inelasticity <= 1 + 1e-10 || this.beyondLimit))) {
      throw new SettingError(
        ['points'],
        `hold x = ${brief(x, 6)}, Q2 = ${brief(q2, 6)} with y = ${quote(inelasticity)}, and y must be from 0 to 1`,
      );
    }
    return this.couplings.crossSection(this.observable === 'differential', x, q2, inelasticity);
  }

  private checkedHeavy(heavy: Heavy): Heavy {
    const { observable, couplings, flavours } = this;
    if (couplings.exchange !== 'photon' || observable === 'xF3' || observable === 'xg1') {
      throw new SettingError(
        ['heavy'],
        `serves F2, FL and cross sections by photon exchange, not ${observable} by ${quote(couplings.exchange)}`,
      );
    }
    const [{ quark }] = heavy.quarks;
    if (flavours.most >= HEAVY_QUARKS[quark].pid) {
      throw new SettingError(
        ['heavy', quark],
        `is massive, so it cannot be one of ${flavours.most} light flavours: set nf to ${HEAVY_QUARKS[quark].pid - 1}`,
      );
    }
    const names = (['F2', 'FL'] as const).filter(
      (name) => (this.isCrossSection || name === observable) && heavy.isApproximate(name),
    );
    if (names.length > 0) this.notes.push(`${heavyNote(names)} Exact ones can be given under heavy.coefficients.`);
    return heavy;
  }
}
