import { measureOf } from '../../src/pdf/difference.js';
import { interpolatedDensity, knotTableOf } from '../../src/pdf/knot-table.js';
import type { Pdf } from '../../src/pdf/pdf.js';

/** Σ factor × PDF, for factors that add up to 1. Members of one set give a table on their own knots. */
export function combinePdfs(name: string, pdfs: readonly Pdf[], factors: ArrayLike<number>): Pdf {
  const used = [...pdfs.keys()].filter((k) => factors[k] !== 0);
  const sum = (value: (pdf: Pdf) => number): number =>
    used.reduce((total, k) => total + factors[k] * value(pdfs[k]), 0);
  const [{ particle, type, range, alphasRange, theory }, first] = [pdfs[0], knotTableOf(pdfs[0])];
  const tables = used.map((k) => knotTableOf(pdfs[k]));
  const layout = String([...(first?.columns.keys() ?? [])]);
  let xfxQ2: Pdf['xfxQ2'] = (pid, x, q2) => sum((pdf) => pdf.xfxQ2(pid, x, q2));
  if (
    first !== undefined &&
    tables.every((table) => table?.knots === first.knots && String([...table.columns.keys()]) === layout)
  ) {
    const values = new Float64Array(first.values.length);
    for (const [place, table] of tables.entries()) {
      const [own, factor] = [table?.values ?? [], factors[used[place]]];
      for (let k = 0; k < values.length; k++) values[k] += factor * own[k];
    }
    xfxQ2 = interpolatedDensity(name, { ...first, values, floor: -Infinity }, 'continuation');
  }
  return {
    name,
    particle,
    type,
    range,
    alphasRange,
    theory,
    errorMeasure: measureOf(pdfs[0]),
    xfxQ2,
    alphasQ2: (q2) => sum((pdf) => pdf.alphasQ2(q2)),
  };
}
