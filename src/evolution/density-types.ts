import { UnsupportedError } from '../errors.js';
import type { ConvolutionType } from '../grid/grid.js';
import type { DensityType } from '../qcd/splitting.js';

const USUAL: Partial<Record<ConvolutionType, DensityType>> = {
  pdf: 'unpolarised',
  'polarised-pdf': 'helicity',
  fragmentation: 'time-like',
};

/** The evolution that a convolution of a grid follows. A polarised PDF is a helicity density, unless the caller knows better. */
export function densityTypeOf(type: ConvolutionType, transversity = false): DensityType {
  const usual = transversity && type === 'polarised-pdf' ? 'transversity' : USUAL[type];
  if (usual !== undefined) return usual;
  throw new UnsupportedError(
    'UNSUPPORTED',
    `gridfold has no splitting functions for a convolution of the type ${type}.`,
  );
}
