/**
 * The stated baseline, in seconds: PineAPPL 1.4.2 with CT10nlo through LHAPDF 6.5.3, on one thread of an idle
 * AMD EPYC (Zen 5). A scan is 53 members at 7 scale points. The targets are ratios to these times.
 */
export interface PeerGrid {
  readonly name: string;
  readonly one: number;
  readonly oneTarget?: number;
  readonly scan?: number;
  readonly scanTarget?: number;
}

export const GRIDS: readonly PeerGrid[] = [
  { name: 'LHCB_WP_7TEV_opt', one: 3.3e-3, oneTarget: 400, scan: 1.74, scanTarget: 1500 },
  { name: 'CMS_TTB_5TEV_TOT', one: 10.4e-3, scan: 5.8, scanTarget: 1200 },
  { name: 'HERA_CC_318GEV_EM', one: 2.05e-3, scan: 0.77 },
  { name: 'CMS_2JET_7TEV', one: 195e-3, oneTarget: 200 },
  { name: 'FK_NMC_SIGMARED', one: 9.4e-3, oneTarget: 200 },
];

export const FILL = { twoHadrons: 6.3e-6, twoHadronsTarget: 20, oneHadron: 0.84e-6 };

/** The same for the fastNLO toolkit 2.5.0. `load` is its time to read the table. */
export const TABLES: readonly (Required<PeerGrid> & { readonly load: number })[] = [
  { name: 'incjets_merged', load: 45e-3, one: 2.65e-3, oneTarget: 25, scan: 1.07, scanTarget: 120 },
  { name: 'h1_incjets_nnlo_flex', load: 53e-3, one: 2.3e-3, oneTarget: 50, scan: 0.85, scanTarget: 200 },
];

export const LOAD_TARGET = 20;

/** LHAPDF 6.5.3 loading all members of CT10nlo. */
export const SET_LOAD = { seconds: 0.52, textTarget: 4, arrowTarget: 10 };
