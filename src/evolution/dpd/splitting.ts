import { SettingError } from '../../errors.js';
import { CA, CF, TR } from '../../qcd/colour.js';
import type { Pair, Polarisation } from './frame.js';

type Kernel = (z: number, rest: number) => number;

/** V(z) for an unpolarised parton that splits, by the kinds of the two that it gives. The first has the share z. */
export type SplittingKernels = Readonly<Partial<Record<'qq' | 'qg' | 'gq' | 'gg', Kernel>>>;

/**
 * The squared LO amplitudes, in powers of αs/2π. A linear gluon counts as polarised along y minus across it.
 * Pairs that are not here vanish, by parity or chirality.
 */
const KERNELS: Readonly<Record<string, SplittingKernels>> = {
  'unpolarised unpolarised': {
    qq: (z, rest) => TR * (z * z + rest * rest),
    qg: (z, rest) => (CF * (1 + z * z)) / rest,
    gq: (z, rest) => (CF * (1 + rest * rest)) / z,
    gg: (z, rest) => 2 * CA * (z / rest + rest / z + z * rest),
  },
  'helicity helicity': {
    qq: (z, rest) => -TR * (z * z + rest * rest),
    qg: (z) => CF * (1 + z),
    gq: (_, rest) => CF * (1 + rest),
    gg: (z, rest) => 2 * CA * (2 - z * rest),
  },
  'transversity transversity': { qq: (z, rest) => -2 * TR * z * rest },
  'linear-gluon linear-gluon': { gg: (z, rest) => 2 * CA * z * rest },
  'unpolarised linear-gluon': { qg: (z, rest) => (2 * CF * z) / rest, gg: (z, rest) => (2 * CA * z) / rest },
  'linear-gluon unpolarised': { gq: (z, rest) => (2 * CF * rest) / z, gg: (z, rest) => (2 * CA * rest) / z },
};

export function splittingKernels(polarisations: Pair<Polarisation>, place: SettingError['path']): SplittingKernels {
  const kernels = KERNELS[polarisations.join(' ')];
  if (kernels !== undefined) return kernels;
  throw new SettingError(
    place,
    `is 0: an unpolarised parton does not split into the polarisations ${polarisations.join(' and ')}`,
  );
}
