import { expect } from 'vitest';
import { relativeDifference } from '../../src/pdf/difference.js';
import { COMBINATIONS, PARTONS } from '../../src/pdf/error-measure.js';
import { reference } from './reference.js';

/** x f from the terms [flavour, A, a, b] of a reference file. */
export const inputOf = (terms: number[][]) => (pid: number, x: number) =>
  terms.reduce(
    (sum, [flavour, A, a, b]) => sum + (flavour === (pid === 21 ? 0 : pid) ? A * x ** a * (1 - x) ** b : 0),
    0,
  );

/** The settings of `evolve` for one case of a reference file. */
export function settingsOf(file, { order, scheme, muR2overMuF2, massScheme, mu0 = file.input.mu0 }) {
  const nf = Number(/nf=(\d)/.exec(scheme)?.[1]);
  const { value, mu } = file.alphaS;
  return {
    order,
    mu0,
    input: inputOf(file.input.terms),
    muR2OverMuF2: muR2overMuF2,
    ...(nf
      ? { nf, alphas: { value, mu } }
      : { masses: file.masses, massScheme: massScheme?.split(' ')[0], alphas: { value, mu, nf: file.alphaS.nf } }),
  };
}

/** The NNLO benchmark with a variable number of flavours. */
export const lesHouches = () => settingsOf(reference('evolution/lh-unpolarised'), { order: 'NNLO', scheme: 'VFNS' });

export const combination = (pdf, name: string, x: number, q2: number) =>
  PARTONS.reduce((sum, pid) => sum + (COMBINATIONS[name][pid] ?? 0) * pdf.xfxQ2(pid, x, q2), 0);

/** Compares with the columns `xf` of a reference case in the files' measure. A column that is left out is zero. */
export function expectColumns(
  pdf,
  xs: number[],
  q2: number,
  xf,
  tolerances: number[],
  isWrong = (_column: string, _x: number) => false,
) {
  for (const name of Object.keys(COMBINATIONS)) {
    for (const [i, x] of xs.entries()) {
      if (isWrong(name, x)) continue;
      const wanted = xf[name]?.[i] ?? 0;
      const floor = 1e-3 * Math.max(Math.abs(xf.u_v[i]), Math.abs(xf.g?.[i] ?? 0));
      const scale =
        ['u_v', 'd_v', 'g'].includes(name) && name in xf ? Math.abs(wanted) : Math.max(Math.abs(wanted), floor);
      expect(Math.abs(combination(pdf, name, x, q2) - wanted) / scale, `${name} at x = ${x}`).toBeLessThanOrEqual(
        tolerances[i],
      );
    }
  }
}

/** The largest difference of two PDFs in that measure, on many x up to 0.9. */
export function difference(pdf, exact, scales: number[], xMin = 1e-5) {
  const [low, high] = [Math.log(xMin / (1 - xMin)), Math.log(9)];
  const xs = Array.from({ length: 97 }, (_, i) =>
    Math.max(xMin, 1 / (1 + Math.exp(-high - (low - high) * (1 - i / 96) ** 1.5))),
  );
  return relativeDifference(pdf, exact, xs, scales);
}
