import { UnsupportedError } from '../../src/errors.js';
import { checkedGrid } from '../../src/grid/create-grid.js';
import type { Grid } from '../../src/grid/grid.js';
import { NodeSet } from '../../src/grid/node-set.js';
import { partonsOf } from '../../src/grid/partons.js';
import { scaleOf } from '../../src/grid/scale-forms.js';
import { Memo } from '../../src/memo.js';
import { assignBeams, type PdfInput } from '../../src/pdf/beams.js';
import { finiteDensity } from '../../src/pdf/pdf.js';
import { refuseUnknownKeys } from '../../src/wording.js';
import { convolve } from '../convolve.js';
import type { ConvolveOptions } from '../options.js';

export interface FkGradient {
  /** The result of each bin, as `convolve` gives it. */
  readonly values: Float64Array;
  /** The input scale, in GeV². */
  readonly q2: number;
  /** The PDG ids and the ascending x at which the table takes its input. */
  readonly pids: readonly number[];
  readonly x: Float64Array;
  /** For each distinct PDF, in the order given: the derivative of each bin by its x f there, as [bin][parton][x]. */
  readonly gradients: readonly Float64Array[];
}

export type FkGradientOptions = Pick<ConvolveOptions, 'assumeUnfolded' | 'ignoreCoupling' | 'onWarning'>;

const KEYS = new Set(['assumeUnfolded', 'ignoreCoupling', 'onWarning']);

/** The gradient of each bin of an FK table with respect to the input, at this PDF. With one hadron it does not depend on the PDF. */
export function fkGradient(given: Grid, pdf: PdfInput, options: FkGradientOptions = {}): FkGradient {
  refuseUnknownKeys(options, KEYS, 'fkGradient');
  const table = checkedGrid(given);
  const { bins, blocks, channels, convolutions, basis, scales } = table;
  if (!table.fkTable || convolutions.length > 2) {
    const message = 'A gradient needs an FK table of one or two hadrons. Make one from the grid with "gridfold fill".';
    throw new UnsupportedError('UNSUPPORTED', message);
  }
  const values = convolve(table, pdf, options);
  const { sources, sourceOf, conjugate } = assignBeams(convolutions, pdf);
  const form = scales.factorisation ?? scales.fragmentation ?? { axis: 0 };
  const q2 =
    blocks.length > 0
      ? scaleOf(
          form,
          blocks[0].nodes.map(([first]) => first),
        )
      : Number(table.fk?.theory.mu0 ?? 1) ** 2;
  const axes = new Set(blocks.flatMap(({ nodes }) => nodes.slice(scales.axes)));
  const nodes = new NodeSet([...axes].flatMap((axis) => [...axis]));
  const x = Float64Array.from(nodes.values.toReversed(), (node) => Math.min(1, node));
  const partons = (id: number, k: number): [number, number][] => partonsOf(id, basis, conjugate[k]);
  const used = channels.flatMap(({ entries }) => entries.flatMap(({ pids }) => pids.flatMap(partons)));
  const pids = [...new Set(used.map(([pid]) => pid))].sort((a, b) => a - b);
  const densities = new Memo<Float64Array>();
  const densityOf = (id: number, k: number): Float64Array =>
    densities.get(`${id} ${k}`, () =>
      x.map((at) =>
        partons(id, k).reduce(
          (sum, [pid, share]) => sum + (share * finiteDensity(sources[sourceOf[k]], pid, at, q2)) / at,
          0,
        ),
      ),
    );

  const gradients = sources.map(() => new Float64Array(bins.length * pids.length * x.length));
  const last = convolutions.length - 1;
  for (const { bin, channel, nodes: own, runs, weights } of blocks) {
    const places = own.slice(scales.axes).map((axis) => Array.from(axis, (node) => x.length - 1 - nodes.idOf(node)));
    const [rows, columns] = last === 0 ? [[0], places[0]] : places;
    for (const { pids: ids, factor } of channels[channel].entries) {
      const [first, second] = last === 0 ? [Float64Array.of(1), undefined] : ids.map(densityOf);
      // By the number density of each convolution.
      const [byFirst, byLast] = [new Float64Array(x.length), new Float64Array(x.length)];
      for (let run = 0, k = 0; run < runs.length; run += 2) {
        const row = rows[Math.floor(runs[run] / columns.length) % rows.length];
        for (let i = runs[run] % columns.length, end = i + runs[run + 1]; i < end; i++, k++) {
          byLast[columns[i]] += weights[k] * first[row];
          if (second) byFirst[row] += weights[k] * second[columns[i]];
        }
      }
      for (const [k, id] of ids.entries()) {
        const [out, sums] = [gradients[sourceOf[k]], k === last ? byLast : byFirst];
        for (const [pid, share] of partons(id, k)) {
          const [at, scale] = [
            (bin * pids.length + pids.indexOf(pid)) * x.length,
            (factor * share) / bins[bin].normalisation,
          ];
          for (let i = 0; i < x.length; i++) out[at + i] += (scale * sums[i]) / x[i];
        }
      }
    }
  }
  return { values, q2, pids, x, gradients };
}
