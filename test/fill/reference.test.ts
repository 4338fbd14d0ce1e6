import { expect, test } from 'vitest';
import { type ConvolutionType, convolve, createFiller, type Fill, type ScaleForm, summariseGrid } from '../../index.js';
import { SCALE_FUNCTIONS } from '../../schemas/names.js';
import { scaleOf } from '../../src/grid/scale-forms.js';
import { compileExpression } from '../../src/numerics/expression/compile.js';
import { expectClose, quiet, scratch, withTrips, xiOf } from '../support/checks.js';
import { analyticPdfs, pdfsFor } from '../support/formula-pdfs.js';
import { reference } from '../support/reference.js';

const file = reference('grids/fill');
const path = scratch();
const tolerance = Number(/`pineappl` to (\S+) relative/.exec(file.tolerance)?.[1]);
type Case = (typeof file.cases)[number];

function convolutionOf(text: string) {
  const type = `${text.startsWith('polarised') ? 'polarised-' : ''}${text.includes('fragmentation') ? 'fragmentation' : 'pdf'}`;
  const hadrons: Record<string, number> = { proton: 2212, antiproton: -2212, 'pi+': 211 };
  return { type: type as ConvolutionType, hadron: hadrons[text.split(', ')[1]] };
}

/** The form that a statement such as `muR^2=muF^2=s1, muA^2=(s1+s2)/2` gives to a scale. */
function formOf(statements: string, name: string): ScaleForm | null {
  const text = statements
    .split(', ')
    .find((part) => part.includes(`${name}^2=`))
    ?.split('=')
    .at(-1);
  if (text === undefined) return null;
  const value = compileExpression(text, ['s1', 's2'])(3, 11);
  const forms: ScaleForm[] = [
    { axis: 0 },
    { axis: 1 },
    ...SCALE_FUNCTIONS.map((name) => ({ function: name, axes: [0, 1] as const })),
  ];
  return forms.find((form) => Math.abs(scaleOf(form, [3, 11]) - value) < 1e-12) as ScaleForm;
}

function* fills(entry: Case, scaleAxes: number): Generator<Fill> {
  const { primes, s1, s2, observable, x: xText } = file.events;
  const names = primes.map((_: number, k: number) => `u_${k}`);
  const [first, second, observe] = [s1, s2, observable].map((text) =>
    compileExpression(text.replace(/ GeV.*/, ''), names),
  );
  const xOf = compileExpression(xText.replace(/^x_k = | for .*/g, ''), ['x_log_range', 'u_k']);
  const [period, special, usual] = (/m mod (\d+) == 0 \? (\S+) : (\S+)\)/.exec(file.events.weight) as string[])
    .slice(1)
    .map(Number);
  for (let m = 1; m <= entry.events; m++) {
    const u = primes.map((prime: number) => (m * Math.sqrt(prime)) % 1);
    const x: number[] = entry.convolutions.map((_: string, k: number) => xOf(entry.x_log_range, u[k]));
    yield {
      observable: observe(...u),
      order: m % entry.orders.length,
      channel: Math.floor(m / entry.orders.length) % entry.channels.length,
      x,
      scale2: [first(...u), second(...u)].slice(0, scaleAxes),
      weight: ((m % period === 0 ? special : usual) * x.reduce((a, b) => a * b)) / entry.events,
    };
  }
}

for (const entry of file.cases) {
  test(`the same events give PineAPPL's grid: ${entry.name}`, async () => {
    const axesOf = (wanted: string) =>
      entry.axes.filter(({ kind }: Case) => kind === wanted).map(({ kind: _, ...axis }: Case) => axis);
    const axes = { scale: axesOf('scale^2'), x: axesOf('x') };
    const convolutions = entry.convolutions.map(convolutionOf);
    const pdfs = pdfsFor({ convolutions }, analyticPdfs(file.pdf));
    const [renormalisation, factorisation, fragmentation] = ['muR', 'muF', 'muA'].map((name) =>
      formOf(entry.scales, name),
    );
    const scales = { axes: axes.scale.length, renormalisation, factorisation, fragmentation };
    const filler = createFiller({
      bins: entry.bin_edges,
      orders: entry.orders,
      channels: entry.channels,
      convolutions,
      scales,
      axes,
      reference: pdfs,
    });
    for (const fill of fills(entry, scales.axes)) filler.fill(fill);

    for (const grid of await withTrips(filler.toGrid(), path)) {
      expect(summariseGrid(grid).weights).toBe(entry.nonzero_weights);
      for (const { xi, pineappl, direct_sum } of entry.results) {
        expectClose(convolve(grid, pdfs, { ...xiOf(xi), ...quiet }), pineappl, tolerance);
        if (xi.every((factor: number) => factor === 1))
          expectClose(grid.directSum?.values ?? [], direct_sum, tolerance);
      }
    }
  });
}
