import { pdfRemark } from '../../convolve/pdf-remark.js';
import type { Prediction } from '../../schemas/results.js';
import { describeRebuilt } from '../../src/evolution/logarithms/wording.js';
import { brief } from '../../src/wording.js';
import { binColumns, type Column, titled } from './table.js';

export function predictionRemarks({
  pdfs,
  xi,
  scalePoints,
  bins,
  backend,
  extrapolated,
  rebuilt,
}: Prediction): string[] {
  const { pdfError } = bins[0];
  const factors = Object.entries(xi).filter(([, value]) => value !== 1);
  return [
    `PDF: ${pdfs.map(({ set, member }) => pdfRemark(`${set}/${member}`)).join(', ')}; kernels: ${backend}`,
    factors.length > 0 && `scale factors: ${factors.map(([name, value]) => `${name} = ${value}`).join(', ')}`,
    scalePoints && `scale error: the envelope of ${scalePoints.length} points`,
    rebuilt && describeRebuilt(rebuilt),
    pdfError && `PDF error: at ${brief(pdfError.confidenceLevel)}% confidence`,
    extrapolated && 'extrapolated PDF or alpha_s values entered this result',
  ].filter((remark) => typeof remark === 'string');
}

export function predictionColumns({ bins, dimensions, quantity, parts = [] }: Prediction): Column[] {
  const errors = (['scaleError', 'pdfError'] as const).flatMap((kind) =>
    (bins[0][kind] === undefined ? [] : (['plus', 'minus'] as const)).map((side): Column => {
      const sign = side === 'plus' ? '+' : '-';
      return {
        title: titled(`${kind === 'scaleError' ? 'scale' : 'PDF'} ${sign}`, quantity.unit),
        cells: bins.map((bin) => bin[kind]?.[side] as number),
        format: (value) => sign + (value >= 1e4 ? value.toFixed(0) : value.toPrecision(4)),
      };
    }),
  );
  return [
    ...binColumns(bins, dimensions),
    { title: titled(quantity.name, quantity.unit), cells: bins.map((bin) => bin.value) },
    ...errors,
    ...parts.map(
      ({ name }, k): Column => ({
        title: titled(name, quantity.unit),
        cells: bins.map((bin) => bin.parts?.[k] as number),
      }),
    ),
  ];
}
