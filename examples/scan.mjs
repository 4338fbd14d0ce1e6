// The errors of a distribution and of its shape, and a report of them: node examples/scan.mjs [report.html]
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadPdfSet, readGrid } from 'gridfold';
import { scan, scanReport } from 'gridfold/scan';

const z = await readGrid(fileURLToPath(new URL('../grids/quickstart.parquet', import.meta.url)));
const set = await loadPdfSet('gridfold-hera');

const result = scan({ z }, set, {
  observables: { shape: 'normalised(z)' },
  scales: 7,
  pdfErrors: true,
  byOrder: true,
  byChannel: true,
  plane: true,
});

// Most of the scale error cancels in the shape.
for (const { name, bins } of result.observables) {
  console.log(name);
  console.table(
    bins.map(({ results: [{ value, scaleError, pdfError, orders }] }) => ({
      value,
      'scale, relative': (scaleError?.plus ?? 0) / value,
      'PDF, relative': (pdfError?.plus ?? 0) / value,
      'K factor': orders?.[1].kFactor,
    })),
  );
}

const [report] = process.argv.slice(2);
if (report) writeFileSync(report, await scanReport(result, { pdfs: set }), { flag: 'wx' });
