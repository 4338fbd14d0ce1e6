import { SettingError } from '../../src/errors.js';
import { DEFAULT_CKM } from '../../src/grid/channel-presets.js';
import { withoutUndefined } from '../../src/options.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';

/** 1 GeV⁻² in pb. */
export const GEV2_TO_PB = 389379372.1;

/** The Fermi constant, in GeV⁻². */
export const FERMI = 1.1663787e-5;

/** Masses and widths are in GeV, and the widths are fixed. */
export type Electroweak = {
  readonly alpha: number;
  readonly sin2w: number;
  readonly mZ: number;
  readonly widthZ: number;
  readonly mW: number;
  readonly widthW: number;
  /** |V_ij|, rows u, c, t and columns d, s, b. */
  readonly ckm: readonly (readonly number[])[];
};

const DEFAULTS: Electroweak = {
  alpha: 1 / 128,
  sin2w: 0.23143,
  mZ: 91.1876,
  widthZ: 2.4952,
  mW: 80.398,
  widthW: 2.118,
  ckm: DEFAULT_CKM,
};

export function electroweakSettings(given: Partial<Electroweak> = {}): Electroweak {
  refuseUnknownKeys(given, new Set(Object.keys(DEFAULTS)), 'electroweak');
  const settings = { ...DEFAULTS, ...withoutUndefined(given) };
  for (const key of ['alpha', 'sin2w', 'mZ', 'widthZ', 'mW', 'widthW'] as const) {
    const fraction = key === 'alpha' || key === 'sin2w';
    if (Number.isFinite(settings[key]) && settings[key] > 0 && (!fraction || settings[key] < 1)) continue;
    throw new SettingError(
      ['electroweak', key],
      `is ${quote(settings[key])}; it must be ${fraction ? 'between 0 and 1' : 'a positive number'}`,
    );
  }
  return settings;
}

function breitWigner(mass2: number, pole: number, width: number): number {
  return (mass2 - pole * pole) ** 2 + (pole * width) ** 2;
}

/** The strength of q q̄ → photon or Z → one lepton flavour, in units in which the photon alone gives the squared charge. */
export function neutralStrength({ sin2w, mZ, widthZ }: Electroweak, upType: boolean, mass2: number): number {
  const charge = upType ? 2 / 3 : -1 / 3;
  const quarkVector = (upType ? 0.5 : -0.5) - 2 * charge * sin2w;
  const leptonVector = -0.5 + 2 * sin2w;
  const k = mass2 / (4 * sin2w * (1 - sin2w));
  const interference = -2 * charge * leptonVector * quarkVector * k * (mass2 - mZ * mZ);
  const resonance = (leptonVector ** 2 + 0.25) * (quarkVector ** 2 + 0.25) * k * k;
  return charge * charge + (interference + resonance) / breitWigner(mass2, mZ, widthZ);
}

/** The same for W exchange, without the CKM factor. */
export function chargedStrength({ sin2w, mW, widthW }: Electroweak, mass2: number): number {
  return (mass2 * mass2) / (16 * sin2w * sin2w * breitWigner(mass2, mW, widthW));
}
