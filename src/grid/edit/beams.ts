import { invalidArgument, UnsupportedError } from '../../errors.js';
import { refuseUnknownKeys } from '../../wording.js';
import { checkedGrid } from '../create-grid.js';
import type { Grid } from '../grid.js';
import { indicesOf } from '../masks.js';
import { antiparticle, evolutionBasisMember } from '../partons.js';
import { substituted } from './channels.js';
import { edited } from './edited.js';

export interface ConjugateOptions {
  /** Conjugates the partons of the channels too, so that only the description changes, and no result. */
  readonly keepResults?: boolean;
  /** Allows the change on a grid that is marked as folded. */
  readonly assumeUnfolded?: boolean;
}

/** Mesons that are their own antiparticle: K0L, K0S, and those of a quark and its antiquark. */
function isNeutral(hadron: number): boolean {
  const digit = (place: number): number => Math.floor(hadron / 10 ** place) % 10;
  return (
    hadron === 22 ||
    hadron === 130 ||
    hadron === 310 ||
    (hadron > 100 && hadron < 1e9 && digit(3) === 0 && digit(1) === digit(2))
  );
}

/** Refuses to treat one of the two beams of a folded grid apart from the other. */
export function refuseFolded({ folded }: Grid, convolution: number, action: string): void {
  if (!folded || convolution > 1) return;
  throw new UnsupportedError(
    'FOLDED_GRID',
    `The grid is folded: mirror channels were added together, so to ${action} one beam would give wrong numbers. ` +
      'Take an unfolded grid. If you know that it is not folded, say so with assumeUnfolded (--assume-unfolded).',
  );
}

/** Puts the antiparticle in place of the hadron of a convolution, counted from 0: pp becomes pp̄ with 1. */
export function conjugateBeam(given: Grid, convolution: number, options: ConjugateOptions = {}): Grid {
  refuseUnknownKeys(options, new Set(['keepResults', 'assumeUnfolded']), 'conjugateBeam');
  const grid = checkedGrid(given);
  indicesOf([convolution], grid.convolutions.length, 'convolution');
  const { type, hadron } = grid.convolutions[convolution];
  if (isNeutral(hadron))
    throw invalidArgument(
      `The hadron ${hadron} of convolution ${convolution} is its own antiparticle, so it cannot be conjugated.`,
    );
  const convolutions = grid.convolutions.with(convolution, { type, hadron: -hadron });
  const step = `conjugated convolution ${convolution}, so the hadrons are ${convolutions.map((item) => item.hadron).join(', ')}`;
  if (!options.keepResults) {
    if (!options.assumeUnfolded) refuseFolded(grid, convolution, 'conjugate');
    return edited(grid, step, { convolutions, folded: grid.folded && convolution > 1, directSum: undefined });
  }
  // Sums of q + q̄ are even under conjugation, and those of q - q̄ are odd.
  const conjugate = (id: number): [number, number] =>
    grid.basis === 'evolution' && evolutionBasisMember(id) ? [id, id < 200 ? 1 : -1] : [antiparticle(id), 1];
  const channels = grid.channels.map((channel) =>
    substituted(channel, (id, k) => [k === convolution ? conjugate(id) : [id, 1]]),
  );
  return edited(grid, `${step}, and its partons with it`, { convolutions, channels });
}
