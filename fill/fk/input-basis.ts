import { FLAVOUR_ASSUMPTIONS } from '../../schemas/names.js';
import { SettingError } from '../../src/errors.js';
import {
  basisMatrices,
  GLUON_LANE,
  laneCount,
  partonIndex,
  plusLane,
  SINGLET,
  VALENCE,
} from '../../src/evolution/dglap/basis.js';
import type { FkRecord, GridHeader } from '../../src/grid/grid.js';
import { GLUON } from '../../src/grid/partons.js';

export type Assumptions = FkRecord['assumptions'];

/** For each lane of the input, the ids of the table's channels that make it up, with their coefficients. */
export type InputBasis = readonly (readonly (readonly [id: number, coefficient: number])[])[];

export function usualAssumptions(inputFlavours: number): Assumptions {
  return FLAVOUR_ASSUMPTIONS[2 * (inputFlavours - 3) + 1];
}

/** A quark that is zero makes its Tk the singlet and its Vk the valence. One that equals its antiquark does the second. */
function evolutionId(lane: number, flavours: number, symmetric: boolean): [number, number] {
  if (lane === GLUON_LANE) return [GLUON, 1];
  if (lane === SINGLET || lane === VALENCE) return [lane === SINGLET ? 100 : 200, 1];
  const k = Math.floor((lane + 1) / 2);
  const family = lane === plusLane(k) ? 100 : 200;
  if (k > flavours || (k === flavours && symmetric && family === 200)) return [family, 1];
  // The lanes take d before u, and the ids u before d.
  return [family + k * k - 1, k === 2 ? -1 : 1];
}

export function inputBasis(inputFlavours: number, assumptions: Assumptions, basis: GridHeader['basis']): InputBasis {
  const [flavours, symmetric] = [Number(assumptions[2]), assumptions.endsWith('Sym')];
  if (flavours > inputFlavours) {
    const problem = `= ${assumptions} needs ${flavours} flavours at mu0, but the input has ${inputFlavours}`;
    throw new SettingError(
      ['assumptions'],
      `${problem}. Choose ${usualAssumptions(inputFlavours)}, or raise inputFlavours`,
    );
  }
  const lanes = [...Array(laneCount(inputFlavours)).keys()];
  if (basis === 'evolution') return lanes.map((lane) => [evolutionId(lane, flavours, symmetric)]);
  const matrix = basisMatrices(inputFlavours).lanes;
  const pids = Array.from({ length: 2 * flavours + 1 }, (_, k) => k - flavours || GLUON);
  return lanes.map((lane) => {
    const share = (pid: number): number => matrix[lane * 13 + partonIndex(pid)];
    return pids
      .filter((pid) => !(symmetric && pid === -flavours))
      .map((pid) => [pid, share(pid) + (symmetric && pid === flavours ? share(-pid) : 0)] as const)
      .filter(([, coefficient]) => coefficient !== 0);
  });
}
