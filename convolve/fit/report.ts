import { fittedPdfSet } from '../../src/sets/fitted-set.js';
import { VERSION } from '../../src/version.js';
import { brief } from '../../src/wording.js';
import { htmlPage } from '../plots/page.js';
import type { FitResult } from './fit.js';
import { plotAgreement, plotDensities } from './pictures.js';

const LARGEST_SHIFTS = 10;

/** A fit as one self-contained HTML page. `notes` are the warnings of its run. */
export async function fitReport(result: FitResult, notes: readonly string[] = []): Promise<string> {
  const { set, sets, converged, steps, form, chi2, degreesOfFreedom, parameters, shifts } = result;
  const { order, mu0, alphas } = set.theory;
  const pdfs = fittedPdfSet(set);
  const state = converged
    ? `Converged in ${steps} steps`
    : `NOT CONVERGED after ${steps} steps; this is the last point`;
  const pictures = (svgs: Promise<string>[]): Promise<{ svg: string }[]> =>
    Promise.all(svgs.map(async (svg) => ({ svg: await svg })));
  const parts = [
    ...sets.map((own) => [own.name, own.points.length, own.chi2] as const),
    ['correlated sources', shifts.length, result.correlated],
    ['log penalty', '', result.logPenalty],
    ['total', result.points, chi2],
  ] as const;
  const largest = shifts.toSorted((a, b) => Math.abs(b.shift) - Math.abs(a.shift)).slice(0, LARGEST_SHIFTS);
  return htmlPage(`PDF fit: ${set.name}`, [
    { text: `${state}. χ² = ${chi2.toFixed(2)} for ${degreesOfFreedom} degrees of freedom, in the ${form} form.` },
    {
      text: `${order} from ${brief(mu0)} GeV, with αs(${alphas.mu} GeV) = ${brief(set.parameters.alphas ?? alphas.value)}. Errors: ${set.errorType ?? 'none'}. Made by gridfold ${VERSION}.`,
    },
    ...notes.map((note) => ({ text: `Warning: ${note}` })),
    {
      titles: ['part', 'points', 'χ²'],
      rows: parts.map(([name, count, value]) => [name, String(count), value.toFixed(2)]),
    },
    { heading: 'Parameters' },
    {
      titles: ['density', 'x f(x)'],
      rows: Object.entries(set.formulas).map(([name, formula]) => [name, String(formula)]),
    },
    {
      titles: ['name', 'value', 'error', 'role'],
      rows: parameters.map(({ name, value, error, role, atBound }) => [
        name,
        brief(value, 6),
        error === undefined ? '' : brief(error, 3),
        atBound ? 'at its bound' : role,
      ]),
    },
    { heading: 'Densities' },
    ...(await pictures([mu0 ** 2, 10, 1e4].map((q2) => plotDensities(pdfs, q2)))),
    { heading: 'Data' },
    ...(await pictures(sets.map((_, s) => plotAgreement([result], s)))),
    ...(largest.length === 0
      ? []
      : [
          { heading: 'Largest shifts' },
          {
            titles: ['source', 'standard deviations'],
            rows: largest.map(({ name, shift }) => [name, shift.toFixed(2)]),
          },
        ]),
  ]);
}
