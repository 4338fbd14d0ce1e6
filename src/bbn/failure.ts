import { UnsupportedError } from '../errors.js';
import { brief } from '../wording.js';
import { GIGAKELVIN, MEV } from './constants.js';

/** A solve that could not be finished. */
export class BbnFailure extends UnsupportedError {
  constructor(
    /** The photon temperature in GeV that the solve had reached. */
    readonly temperature: number,
    readonly reason: string,
  ) {
    const where = `T = ${brief(temperature / MEV)} MeV (${brief(temperature / GIGAKELVIN)} GK)`;
    super('NO_CONVERGENCE', `Nucleosynthesis cannot be followed past ${where}: ${reason}.`);
  }
}
