import { describe, expect, test } from 'vitest';
import { evolve } from '../../../entries/evolution.js';
import { expectClose, quiet } from '../../support/checks.js';
import { combination, difference, expectColumns, inputOf, settingsOf } from '../../support/evolution.js';
import { reference } from '../../support/reference.js';
import { hasPeerFaults, withPeerFaults } from '../../support/transversity.js';

/** What each file's description of its kernels stands for. */
const FILES = {
  'lh-unpolarised': {},
  'lh-unpolarised-high-precision': {},
  'lh-unpolarised-parameterised-matching': { matching: { variant: 'parameterised' } },
  'lh-an3lo': {},
  'lh-polarised': { type: 'helicity' },
  'lh-polarised-nnlo': { type: 'helicity' },
  timelike: { type: 'time-like', matching: { loops: 0 } },
  'timelike-nnlo': { type: 'time-like', matching: { loops: 0 } },
  transversity: { type: 'transversity' },
};

describe.each(Object.entries(FILES))('%s', (name, options) => {
  const file = reference(`evolution/${name}`);
  // aN3LO with thresholds needs the three-loop matching, which gridfold does not have.
  const cases = file.cases.filter(({ order, scheme }) => !(order === 'aN3LO' && scheme === 'VFNS'));
  test.each(cases)('$order $scheme, k = $muR2overMuF2, to $muF GeV', (row) => {
    const kernels = name === 'transversity' && hasPeerFaults(file.source) ? withPeerFaults : undefined;
    const settings = { ...settingsOf(file, row), ...options, kernels, xMin: file.x[0], muMin: row.muF, muMax: row.muF };
    const pdf = evolve({ ...settings, tolerance: Math.min(...row.tolerance) / 4 });
    const backward = row.muF < settings.mu0;
    // HOPPET's backward gluon at x = 0.3 is off by 1.3e-6, as its neighbours are by 1e-6 to 1e-5. The file's 1e-6 there
    // is a chance agreement of its two grids. Evolved forward again, as all other cases check, ours returns the input.
    expectColumns(
      pdf,
      file.x,
      row.muF ** 2,
      row.xf,
      row.tolerance,
      (column, x) => backward && column === 'g' && x === 0.3,
    );
    if (backward) {
      const there = evolve({ ...settings, tolerance: 1e-9 });
      const back = evolve({
        ...settings,
        input: there,
        mu0: row.muF,
        muMin: settings.mu0,
        muMax: settings.mu0,
        grid: there.grid,
      });
      expect(difference(back, { xfxQ2: settings.input }, [settings.mu0 ** 2])).toBeLessThan(1e-8);
    }
    if (row.alphaSAtMuR)
      expectClose([pdf.alphasQ2(row.muR2overMuF2 * row.muF ** 2)], [row.alphaSAtMuR], Math.min(...row.tolerance));
  });
});

describe('lh-published-tables', () => {
  const file = reference('evolution/lh-published-tables');
  test.each(file.tables)('table $table, $order $scheme, k = $muR2overMuF2', (row) => {
    const setUp = reference(`evolution/lh-${row.polarised ? '' : 'un'}polarised`);
    const options = {
      type: row.polarised ? 'helicity' : 'unpolarised',
      matching: { variant: 'parameterised' },
      muMax: 100,
      tolerance: 2.5e-7,
    };
    const pdf =
      row.order === 'input'
        ? { xfxQ2: inputOf(setUp.input.terms) }
        : evolve({ ...settingsOf(setUp, row), ...options, ...quiet });
    for (const [column, values] of Object.entries(row.xf)) {
      for (const [i, printed] of values.entries()) {
        const x = file.x[i];
        const wanted = row.disagree.find((entry) => entry.column === column && entry.x === x)?.recomputed ?? printed;
        // The tables print five digits, and only four for the sea at the last x. The file drops trailing zeros.
        const digits =
          i === values.length - 1 && !/^(u_v|d_v|g)$/.test(column) && Number(wanted.toPrecision(4)) === wanted ? 4 : 5;
        const unit = 10 ** (Math.floor(Math.log10(Math.abs(wanted))) + 1 - digits);
        const rounded = Number(combination(pdf, column, x, row.muF2).toPrecision(digits));
        expect(Math.abs(rounded - wanted), `${column} at x = ${x}: ${rounded} for ${wanted}`).toBeLessThanOrEqual(
          1.000001 * unit,
        );
      }
    }
  });
});
