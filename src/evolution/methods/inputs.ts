import type { Parameterisation } from '../dglap/parameterisation.js';

/** Inputs as formulas, which a card may name. */
export const BUILT_IN_INPUTS = {
  /** The toy of hep-ph/0204316, at √2 GeV. */
  'les-houches': {
    g: '1.7 x^-0.1 (1-x)^5',
    u_v: '5.1072 x^0.8 (1-x)^3',
    d_v: '3.06432 x^0.8 (1-x)^4',
    dbar: '0.1939875 x^-0.1 (1-x)^6',
    ubar: '(1-x) * dbar',
    s: '0.2 * (ubar + dbar)',
    sbar: 's',
  },
  /** Eqs. 44-46 of Corianò and Savkli. They print 6.042 for 6.402, which breaks the valence sum rule. */
  'cteq4-type': {
    g: '1.123 x^-0.206 (1-x)^4.673 (1 + 4.269 x^1.508)',
    u_v: '1.344 x^0.501 (1-x)^3.689 (1 + 6.402 x^0.873)',
    d_v: '0.640 x^0.501 (1-x)^4.247 (1 + 2.690 x^0.333)',
    ubar: '0.5 (1-x)^8.041 (0.255 x^-0.143 (1 + 6.112 x) - 0.071 x^0.501)',
    dbar: 'ubar + 0.071 x^0.501 (1-x)^8.041',
    s: '0.064 x^-0.143 (1-x)^8.041 (1 + 6.112 x)',
    sbar: 's',
  },
  /** The helicity set A of Gehrmann and Stirling, as in eqs. 47-48 of Corianò and Savkli. */
  'gehrmann-stirling-a': {
    g: '1.71 * 3.099 x^0.724 (1-x)^5.71',
    u_v: '0.918 * 1.365 x^0.512 (1-x)^3.96 (1 + 11.65 x - 4.6 sqrt(x))',
    d_v: '-0.339 * 3.849 x^0.78 (1-x)^4.96 (1 + 7.81 x - 3.48 sqrt(x))',
    sbar: '-0.06 * 18.521 x^0.724 (1-x)^14.4 (1 + 4.63 x - 4.96 sqrt(x))',
    s: 'sbar',
    ubar: 'sbar',
    dbar: 'sbar',
  },
} as const satisfies Record<string, Parameterisation>;
