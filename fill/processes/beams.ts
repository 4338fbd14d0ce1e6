import { SettingError } from '../../src/errors.js';

export type Beam = number | 'proton' | 'antiproton';

const NAMED = { proton: 2212, antiproton: -2212 };

/** The PDG ids of the beams. Default: two protons. */
export function hadronsOf(beams: readonly Beam[] = ['proton', 'proton'], key = 'beams'): number[] {
  const ids = beams.map((beam) => (typeof beam === 'string' ? NAMED[beam] : beam));
  const other = ids.find((id) => Math.abs(id) <= 100);
  if (other !== undefined) throw new SettingError([key], `has ${other}, which is not the PDG id of a hadron`);
  return ids;
}

/** Refuses a setting that leaves no phase space. */
export function requireBelow(key: string, value: number, limit: number, what: string): void {
  if (!(value < limit)) throw new SettingError([key], `is ${value}; it must be below ${limit}, which is ${what}`);
}
