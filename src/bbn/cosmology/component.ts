/** A moment of the expansion. Temperatures are in GeV. */
export interface Epoch {
  /** Of the photons. */
  readonly T: number;
  readonly neutrinoT: number;
  /** The scale factor, which is 1 at the start. */
  readonly a: number;
}

/** What a component adds at one moment, in powers of GeV. Every entry is 0 by default. */
export interface Share {
  /** The energy density, which drives the expansion. */
  readonly density?: number;
  /** ρ + P and dρ / d ln T of a gas that is in equilibrium with the component's bath. */
  readonly enthalpy?: number;
  readonly heatCapacity?: number;
  /** dρ / d ln T of a fluid in the plasma whose pressure is such that it cools as the plasma does. */
  readonly coupledCapacity?: number;
  /** An entropy density s_D that the plasma gives up as it cools, and its derivative by ln T. */
  readonly darkEntropy?: number;
  readonly darkEntropySlope?: number;
}

/** `all-neutrinos` are the neutrinos and the extra radiation of ΔN_eff, which then share one temperature. */
export type Bath = 'plasma' | 'neutrinos' | 'all-neutrinos';

/**
 * One part of a cosmology, beside the photons, electrons, neutrinos and matter that every one has.
 * A component may have one variable of its own, which the solver evolves and passes as `own`.
 */
export interface Component {
  readonly name: string;
  /** Whose temperature it has. Default: the plasma's. */
  readonly bath?: Bath;
  share?(epoch: Epoch, own: number): Share;
  /** The energy that it gives to the plasma, for each volume and time, in GeV⁵. `hubble` is in GeV. */
  heating?(epoch: Epoch, hubble: number, own: number): number;
  /** Its variable at the start, and the derivative of that by ln a. It should be of order 1, or a logarithm. */
  readonly variable?: {
    start(T: number): number;
    slope(epoch: Epoch, hubble: number, own: number): number;
  };
  /** With `etaAt: 'start'`: the entropy that it is expected to give to the plasma, over that of the photons at the start. */
  expectedEntropy?(T: number): number;
}
