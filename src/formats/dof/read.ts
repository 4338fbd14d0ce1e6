import { type DegreesOfFreedom, tabulatedDegreesOfFreedom } from '../../thermo/degrees-of-freedom.js';
import { readNumberRows } from '../text/number-rows.js';

/** Reads a table in the layout of micrOMEGAs's `.thg` files: T in GeV, then h_eff, then g_eff. */
export function readDegreesOfFreedom(path: string): DegreesOfFreedom {
  const rows = readNumberRows(path, [3], 'T in GeV, h_eff and g_eff');
  return tabulatedDegreesOfFreedom(
    rows.map(([T, hEff, gEff]) => ({ T, hEff, gEff })),
    path,
  );
}
