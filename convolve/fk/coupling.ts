import { UnsupportedError } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { Z_MASS } from '../../src/qcd/z-mass.js';
import type { Warning } from '../../src/warnings.js';
import { brief } from '../../src/wording.js';

/** Half the usual step of a series of sets. It covers their differences in thresholds and loops. */
const SAME_COUPLING = 5e-4;

const IGNORED = 'The alpha_s of the PDF is ignored';

const stated = new WeakMap<Grid, number | undefined>();

/** The αs(MZ) in the key `theory` of a table of NNPDF, where it is given at that scale. */
function statedCoupling(grid: Grid): number | undefined {
  if (!stated.has(grid)) {
    const read = (key: string): number =>
      Number(new RegExp(`"${key}":\\s*([\\d.]+)\\s*[,}]`).exec(grid.metadata.theory ?? '')?.[1]);
    stated.set(grid, Math.abs(read('Qref') - Z_MASS) < 0.1 ? read('alphas') || undefined : undefined);
  }
  return stated.get(grid);
}

/**
 * Refuses a set or an evolution that was made with another αs than the table records. Any other PDF is a bare input.
 * Another program's table has its coupling only in free text, which is ground for a warning and no more.
 */
export function checkCoupling(grid: Grid, pdf: Pdf, warnings: Set<Warning>): void {
  if (!grid.fkTable || pdf.theory === undefined) return;
  const [held, own] = [grid.fk?.alphasAtZ ?? statedCoupling(grid), pdf.alphasQ2(Z_MASS ** 2)];
  if (held === undefined || Math.abs(own - held) <= SAME_COUPLING) return;
  const facts = `the grid is an FK table with alpha_s(MZ) = ${brief(held)} in its weights, and ${pdf.name ?? 'the PDF'} has ${brief(own)}`;
  if (grid.fk !== undefined)
    throw new UnsupportedError(
      'SETTINGS_MISMATCH',
      `A change of alpha_s is refused: ${facts}. Make a table with that coupling. ` +
        'To take the densities as a bare input, say so with ignoreCoupling (--ignore-coupling).',
    );
  if (![...warnings].some(({ message }) => message.startsWith(IGNORED)))
    warnings.add({ code: 'IGNORED_CONTENT', message: `${IGNORED}: by its key "theory", ${facts}.` });
}
