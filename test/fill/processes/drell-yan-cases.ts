import { convolve, type DrellYanSettings, type Grid, type Pdf } from '../../../index.js';
import { compileExpression } from '../../../src/numerics/expression/compile.js';
import type { reference } from '../../support/reference.js';

export type Entry = ReturnType<typeof reference>;

const BOSONS = { gammaZ: 'gamma-z', Wplus: 'w-plus', Wminus: 'w-minus' } as const;

export function settingsOf(file: Entry, entry: Entry, bins: DrellYanSettings['bins']): DrellYanSettings {
  const { alpha, MZ, GammaZ, MW, GammaW, sin2w, ckm } = file.electroweak;
  const cosine = Number(/\|Vcs\|=([\d.]+)/.exec(ckm)?.[1]);
  const sine = Math.sqrt(compileExpression(/\|Vcd\|\^2=([^,]+)/.exec(ckm)?.[1] as string)());
  return {
    boson: BOSONS[entry.boson as keyof typeof BOSONS],
    energy: entry.sqrt_s_GeV ?? file.sqrt_s_GeV,
    beams: entry.beams ?? file.beams,
    bins,
    electroweak: {
      alpha: compileExpression(String(alpha))(),
      sin2w,
      mZ: MZ,
      widthZ: GammaZ,
      mW: MW,
      widthW: GammaW,
      ckm: [
        [cosine, sine, 0],
        [sine, cosine, 0],
        [0, 0, 1],
      ],
    },
  };
}

/** The orders and channels behind each column of a reference entry. */
export function columnsOf(grid: Grid, entry: Entry) {
  const named = (...starts: string[]) =>
    [...grid.channels.keys()].filter((k) => starts.includes(grid.channels[k].name?.split(' ')[0] as string));
  const all = named('qqbar', 'qg', 'gq');
  const columns = {
    LO: { orders: [0], channels: all },
    NLO: { orders: [0, 1, 2], channels: all },
    dNLO_qqbar: { orders: [1, 2], channels: named('qqbar') },
    dNLO_qg: { orders: [1, 2], channels: named('qg') },
    dNLO_gq: { orders: [1, 2], channels: named('gq') },
    dNLO_qg_plus_gq: { orders: [1, 2], channels: named('qg', 'gq') },
  };
  return Object.entries(columns).flatMap(([name, masks]) =>
    name in entry ? [{ name, masks, want: entry[name] as number }] : [],
  );
}

export const columnValue = (grid: Grid, pdf: Pdf, entry: Entry, masks: object, bin = 0) =>
  convolve(grid, pdf, { ...masks, xiR: entry.muR_over_M, xiF: entry.muF_over_M })[bin];
