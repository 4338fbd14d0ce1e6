interface Preset {
  readonly input: Readonly<Record<string, string>>;
  readonly parameters: Readonly<Record<string, number | { value: number; fixed: boolean }>>;
  readonly sumRules: Readonly<Record<string, string>>;
}

export const PRESETS: Readonly<Record<'HERAPDF2.0', Preset>> = {
  /** H1 and ZEUS, arXiv:1506.06042, eqs. 27 to 31, at 1.9 GeV². The values are round ones from which a fit can start. */
  'HERAPDF2.0': {
    input: {
      g: 'Ag x^Bg (1-x)^Cg - Agp x^Bgp (1-x)^Cgp',
      u_v: 'Auv x^Buv (1-x)^Cuv (1 + Euv x^2)',
      d_v: 'Adv x^Bdv (1-x)^Cdv',
      ubar: 'Adbar x^Bdbar (1-x)^Cubar (1 + Dubar x)',
      dbar: 'Adbar x^Bdbar (1-x)^Cdbar',
      s: 'fs/(1 - fs) * dbar',
      sbar: 's',
    },
    parameters: {
      ...{ Buv: 0.7, Cuv: 4.8, Euv: 13, Bdv: 0.8, Cdv: 4.1 },
      ...{ Adbar: 0.1, Bdbar: -0.17, Cubar: 8, Dubar: 12, Cdbar: 4.9 },
      ...{ Bg: -0.02, Cg: 9, Agp: 1, Bgp: -0.17 },
      Cgp: { value: 25, fixed: true },
      fs: { value: 0.4, fixed: true },
    },
    sumRules: { u_v: 'Auv', d_v: 'Adv', momentum: 'Ag' },
  },
};
