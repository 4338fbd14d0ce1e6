import type { ScanResult } from '../../schemas/scan.js';
import { SettingError, UnsupportedError } from '../../src/errors.js';
import { finiteCoupling, type Pdf } from '../../src/pdf/pdf.js';
import type { PdfSet } from '../../src/pdf/pdf-set.js';
import { positiveSetting } from '../../src/qcd/checks.js';
import { Z_MASS } from '../../src/qcd/z-mass.js';
import type { WarningHandler } from '../../src/warnings.js';
import { brief, refuseUnknownKeys } from '../../src/wording.js';
import type { ScalePoint } from '../scale-points.js';
import type { ScanOptions } from './options.js';
import { envelope, type Spread } from './spread.js';
import { asSet, type MemberChoice, type Study } from './study.js';

const USUAL_DELTA = 0.001;
/** Sets that state one αs(MZ) differ by less, through their tables. */
const SAME = 5e-5;

const couplingOf = (pdf: Pdf): number => finiteCoupling(pdf, Z_MASS ** 2);

/** The parabola through the three members nearest to a coupling, or the line through two. */
function interpolated(couplings: readonly number[], rows: readonly Float64Array[], at: number): Float64Array {
  const nearest = [...couplings.keys()]
    .sort((a, b) => Math.abs(couplings[a] - at) - Math.abs(couplings[b] - at))
    .slice(0, 3);
  const weights = nearest.map((i) =>
    nearest.reduce(
      (weight, j) => (j === i ? weight : (weight * (at - couplings[j])) / (couplings[i] - couplings[j])),
      1,
    ),
  );
  return rows[0].map((_, k) => nearest.reduce((sum, i, place) => sum + weights[place] * rows[i][k], 0));
}

/** The change of all results when αs(MZ) moves by its error, along a series of fits. A series of one takes the set itself as its second. */
export function alphasErrorsOf(
  study: Study,
  set: PdfSet,
  centre: ScalePoint,
  options: NonNullable<ScanOptions['alphas']>,
  onWarning: WarningHandler,
): { spread: Spread; record: NonNullable<ScanResult['alphas']> } {
  refuseUnknownKeys(options, new Set(['series', 'delta']), 'alphas');
  const table = study.grids.find(({ grid }) => grid.fkTable);
  if (table !== undefined) {
    const message = `${table.name}: a change of alpha_s is refused: the grid is an FK table, whose coupling is fixed in its weights. Vary the grid that it was made from.`;
    throw new UnsupportedError('SETTINGS_MISMATCH', message);
  }
  const held = study.grids.find(({ hasFixedCoupling }) => hasFixedCoupling);
  if (held !== undefined)
    throw new SettingError(
      ['alphas'],
      `cannot be varied: ${held.name} takes alpha_s from a fixed PDF. Change alphasFrom`,
    );
  const delta = positiveSetting('alphas.delta', options.delta ?? USUAL_DELTA);
  if (!Array.isArray(options.series) || options.series.length === 0)
    throw new SettingError(['alphas', 'series'], 'must list fits with other values of alpha_s');
  const given = options.series.map((pdf) => asSet(pdf).member());
  const series = (given.length === 1 ? [...given, set.member()] : given).toSorted(
    (a, b) => couplingOf(a) - couplingOf(b),
  );
  const couplings = series.map(couplingOf);
  const twin = couplings.findIndex((own, k) => own - couplings[k - 1] < SAME);
  if (twin >= 0) {
    const names = [twin - 1, twin].map((k) => series[k].name ?? 'a PDF').join(' and ');
    throw new SettingError(
      ['alphas', 'series'],
      `needs different couplings, but ${names} both have alpha_s(MZ) = ${brief(couplings[twin])}`,
    );
  }
  const value = couplingOf(set.member());
  const [least, most] = [couplings[0], couplings[couplings.length - 1]];
  if (value - delta < least - SAME || value + delta > most + SAME) {
    const message = `The alpha_s error is extrapolated: ${brief(value)} +- ${brief(delta)} leaves the series, which runs from ${brief(least)} to ${brief(most)}.`;
    onWarning({ code: 'APPROXIMATE', message });
  }
  const members = series.map(
    (pdf): MemberChoice =>
      (fixed) =>
        fixed?.member() ?? pdf,
  );
  const rows = study.inputs(members, () => centre).map((inputs) => study.row(inputs));
  const [middle, up, down] = [0, delta, -delta].map((step) => interpolated(couplings, rows, value + step));
  return {
    spread: { ...envelope(middle, [up, down]), shifts: [up.map((own, k) => (own - down[k]) / 2)] },
    record: { value, delta, series: series.map(({ name = 'a PDF' }, k) => ({ name, value: couplings[k] })) },
  };
}
