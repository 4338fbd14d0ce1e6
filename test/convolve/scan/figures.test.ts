import { expect, test } from 'vitest';
import { contourOf } from '../../../convolve/plots/contour.js';
import { channelPanels, orderPanels, spectrumPanels } from '../../../convolve/report/bin-charts.js';
import { densityCharts } from '../../../convolve/report/densities.js';
import { planeMap } from '../../../convolve/report/maps.js';
import { seriesOver, slicesOf } from '../../../convolve/report/slices.js';
import { scan } from '../../../entries/scan.js';
import { convolve, loadPdfSet, readGrid } from '../../../index.js';
import { expectClose } from '../../support/checks.js';

const z = await readGrid('grids/quickstart.parquet');
const set = await loadPdfSet('gridfold-hera');
const options = { pdfErrors: true, byOrder: true, byChannel: true, plane: 3, observables: { d: 'z - 200' } };
const result = scan({ z }, set, options);
const panelsOf = (maker, place = 0) => maker(result, result.observables[place], slicesOf(result.observables[place])[0]);
const [own] = result.observables[0].bins[0].results;

const slicesFor = (...limits: number[][][]) =>
  slicesOf({
    dimensions: limits[0].map((_, d) => ({ name: `d${d}`, unit: d === 0 ? 'GeV' : '' })),
    bins: limits.map((edges, index) => ({ index, limits: edges })),
  } as never);

test('the bands of a spectrum are its errors, over the centre or, where the sign changes, less the centre', () => {
  const [top, ratio] = panelsOf(spectrumPanels);
  expect(top.y).toMatchObject({ label: 'sigma', unit: 'pb' });
  expect(top.series[0].x).toEqual([0, 0.8, 1.6, 2.4, 3.2]);
  expectClose(
    [top.series[0].high[0], ratio.series[0].low[0], ratio.series[1].high[0]],
    [own.value + own.totalError.plus, 1 - own.scaleError.minus / own.value, 1 + own.pdfError.plus / own.value],
    1e-14,
  );
  const [, difference] = panelsOf(spectrumPanels, 1);
  expect(difference.y).toEqual({ label: 'difference to centre', unit: 'pb' });
  expectClose([difference.series[0].low[0]], [-own.scaleError.minus], 1e-12);
});

test('K factors and shares are those of the scan', () => {
  expect(panelsOf(orderPanels)[1].series.map(({ y }) => y[0])).toEqual([1, own.orders[1].kFactor]);
  const [{ series }] = panelsOf(channelPanels);
  expect(series.reduce((sum, { y }) => sum + y[0], 0)).toBeCloseTo(100, 10);
});

test('the plane shows the integral, or one bin, over its central value', () => {
  const [varied, central] = [{ xiR: 4, xiF: 0.25 }, {}].map((xi) => convolve(z, set.member(0), xi));
  const integral = (values) => z.bins.reduce((sum, { normalisation }, k) => sum + normalisation * values[k], 0);
  expectClose(
    [undefined, 2].map((bin) => planeMap(result, result.observables[0], bin).values[2]),
    [integral(varied) / integral(central), varied[2] / central[2]],
    1e-13,
  );
});

test('a contour crosses a cell where the values reach its level', () => {
  const axes = { x: { label: '', nodes: [1, 16], log: true }, y: { label: '', nodes: [0, 1] } };
  expect(contourOf(axes, [0, 4, 0, 2], 1)).toEqual({ x: [2, 4, Number.NaN], y: [0, 1, Number.NaN] });
});

test('bins of two dimensions are sliced, gaps stay open, and overlapping bins stand along their index', () => {
  const box = (a: number, b: number) => [a, b].map((low) => [low, low + 1]);
  const slices = slicesFor(box(0, 1), box(0, 3), box(1, 5), box(1, 4));
  expect(slices).toMatchObject([
    { caption: 'd0 = 0 to 1 GeV', x: { label: 'd1' }, places: [0, 1] },
    { caption: 'd0 = 1 to 2 GeV', places: [3, 2] },
  ]);
  expect(seriesOver(slices[0], '', (place) => [place])).toMatchObject({ x: [1, 2, 3, 4], y: [0, Number.NaN, 1] });
  expect(slicesFor([[0, 2]], [[1, 3]])).toMatchObject([{ x: { label: 'bin' } }]);
});

test('a density is drawn with its error', () => {
  const [{ x, y, high }] = densityCharts([set], { partons: [0], mu: 10 })[0].panels[0].series;
  const values = set.members().map((member) => member.xfxQ2(21, x[30], 100));
  expectClose([y[30], high[30]], [values[0], values[0] + set.uncertainty(values).plus], 1e-14);
});
