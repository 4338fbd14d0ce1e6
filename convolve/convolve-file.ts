import type { Prediction } from '../schemas/results.js';
import { type OpenOptions, openGrid, SMALL_FILE_BYTES } from '../src/formats/open-grid.js';
import type { PdfInput } from '../src/pdf/beams.js';
import type { PdfSet } from '../src/pdf/pdf-set.js';
import type { GridSource } from '../src/store/grid-pieces.js';
import { startFolding } from './convolve.js';
import type { Convolutions, Folding } from './folding.js';
import type { ConvolveAllOptions } from './options.js';
import { type PredictOptions, startPrediction } from './predict.js';

/** One pass over the file serves all foldings, and reads only the blocks that one of them needs. */
async function runOn(source: GridSource, foldings: readonly Folding[]): Promise<void> {
  if (source.isWhole) {
    for (const folding of foldings) folding.run();
    return;
  }
  const filters = foldings.map((folding) => folding.blockFilter());
  await source.eachPiece(
    (piece) => {
      for (const folding of foldings) folding.runPiece(piece);
    },
    (entry) => filters.some((wants) => wants(entry)),
  );
}

export function openForConvolving(path: string, { beams, memory, onWarning }: OpenOptions): Promise<GridSource> {
  return openGrid(path, { beams, memory, onWarning }, SMALL_FILE_BYTES);
}

export async function convolveSource(
  source: GridSource,
  members: readonly PdfInput[],
  options: ConvolveAllOptions,
): Promise<Convolutions> {
  const folding = startFolding(source.outline, members, options, 'convolveFile');
  await runOn(source, [folding]);
  return folding.result();
}

export async function predictSource(
  source: GridSource,
  sets: PdfSet | readonly PdfSet[],
  options: PredictOptions,
): Promise<Prediction> {
  const { foldings, finish } = startPrediction(source.outline, sets, options);
  await runOn(source, foldings);
  return finish();
}

/** As `convolveAll`, from a file of any size. Of an Arrow or Parquet file it reads only what is selected, a piece at a time. */
export async function convolveFile(
  path: string,
  members: readonly PdfInput[],
  options: ConvolveAllOptions & OpenOptions = {},
): Promise<Convolutions> {
  const { beams: _, memory: __, ...rest } = options;
  return convolveSource(await openForConvolving(path, options), members, rest);
}

/** As `predict`, in the manner of `convolveFile`. */
export async function predictFile(
  path: string,
  sets: PdfSet | readonly PdfSet[],
  options: PredictOptions & OpenOptions = {},
): Promise<Prediction> {
  const { beams: _, memory: __, ...rest } = options;
  return predictSource(await openForConvolving(path, options), sets, rest);
}
