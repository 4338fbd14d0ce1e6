import { hubbleOfDensity } from '../../thermo/expansion.js';
import { electromagneticPlasma, photonDensity } from '../../thermo/plasma.js';
import { quote, refuseUnknownKeys } from '../../wording.js';
import type { Component, Epoch, Share } from './component.js';

/** All that the expansion depends on. */
export interface Cosmology {
  readonly components: readonly Component[];
  /** The number of neutrino species, and the same weighted with the extra energy of their degeneracies. */
  readonly neutrinos: number;
  readonly degenerateNeutrinos: number;
  readonly deltaNeff: number;
  readonly qedPlasma: boolean;
  /** N(T) of incomplete decoupling, for three species. */
  readonly heating: ((T: number) => number) | undefined;
  /** As in AlterBBN: that heat is shared with the extra radiation, and the plasma does not lose it. */
  readonly heatForFree: boolean;
  /** The density of baryons and dark matter at the start. */
  readonly matter: number;
}

/** The places in the state of ln(a T) for the photons, the neutrinos and the extra radiation, with T in GeV. */
export const [PHOTONS, NEUTRINOS, EXTRA] = [0, 1, 2];
const FIRST_OWN = 3;
const NOTHING: Share = {};
const SHARE_KEYS = new Set([
  'density',
  'enthalpy',
  'heatCapacity',
  'coupledCapacity',
  'darkEntropy',
  'darkEntropySlope',
]);

/** The energy density of one species of neutrinos with their antiparticles. */
export const speciesDensity = (T: number): number => (7 / 8) * photonDensity(T);

/** The equations of the temperatures in ln a. Section 2 of Arbey et al. (2020), with one bath for each temperature. */
export class Universe {
  /** After `derive`: the expansion rate in GeV, and the heat capacity of the plasma, in which dark entropy counts against it. */
  hubble = 0;
  plasmaCapacity = 0;
  /** After `derive`: ρ + P of all that is in equilibrium with the photons. */
  plasmaEnthalpy = 0;
  /** After `derive`: the first component whose share was not finite. */
  culprit: Component | undefined;
  /** For each component, the place of its variable in the state, or -1. */
  private readonly places: number[];
  private readonly extraInBath: boolean;
  private readonly extraIsHeated: boolean;

  constructor(readonly cosmology: Cosmology) {
    const { components, heatForFree } = cosmology;
    let next = FIRST_OWN;
    this.places = components.map(({ variable }) => (variable === undefined ? -1 : next++));
    this.extraInBath = components.some(({ bath }) => bath === 'all-neutrinos');
    this.extraIsHeated = heatForFree && (this.extraInBath || !components.some(({ bath }) => bath === 'neutrinos'));
  }

  /** The state at the start, from the three temperatures. */
  start(T: number, neutrinoT: number, extraT: number): Float64Array {
    const own = this.cosmology.components.flatMap(({ variable }) => variable?.start(T) ?? []);
    const state = Float64Array.of(Math.log(T), Math.log(neutrinoT), Math.log(extraT), ...own);
    for (const [k, component] of this.cosmology.components.entries()) {
      const share = component.share?.({ T, neutrinoT, a: 1 }, state[this.places[k]] ?? 0);
      if (component.share) refuseUnknownKeys(share as Share, SHARE_KEYS, `The share of ${quote(component.name)}`);
    }
    return state;
  }

  readonly derive = (logA: number, y: Float64Array, slope: Float64Array): void => {
    const { cosmology, places } = this;
    const { components } = cosmology;
    const T = Math.exp(y[PHOTONS] - logA);
    const epoch: Epoch = { T, neutrinoT: Math.exp(y[NEUTRINOS] - logA), a: Math.exp(logA) };
    const plasma = electromagneticPlasma(T, cosmology.qedPlasma);
    const neutrinos = cosmology.degenerateNeutrinos * speciesDensity(epoch.neutrinoT);
    const extra = cosmology.deltaNeff * speciesDensity(Math.exp(y[EXTRA] - logA));
    let density = plasma.density + neutrinos + extra + cosmology.matter / epoch.a ** 3;
    let { enthalpy, heatCapacity } = plasma;
    let [coupled, darkEnthalpy, darkCapacity, bathEnthalpy, bathCapacity] = [0, 0, 0, 0, 0];
    this.culprit = undefined;
    for (let k = 0; k < components.length; k++) {
      const component = components[k];
      const share = component.share?.(epoch, places[k] < 0 ? 0 : y[places[k]]) ?? NOTHING;
      density += share.density ?? 0;
      coupled += share.coupledCapacity ?? 0;
      darkEnthalpy += T * (share.darkEntropy ?? 0);
      darkCapacity += T * (share.darkEntropySlope ?? 0);
      if (component.bath === undefined || component.bath === 'plasma') {
        enthalpy += share.enthalpy ?? 0;
        heatCapacity += share.heatCapacity ?? 0;
      } else {
        bathEnthalpy += share.enthalpy ?? 0;
        bathCapacity += share.heatCapacity ?? 0;
      }
      const all =
        density + coupled + darkEnthalpy + darkCapacity + enthalpy + heatCapacity + bathEnthalpy + bathCapacity;
      if (!Number.isFinite(all)) this.culprit ??= component;
    }
    const hubble = hubbleOfDensity(density);
    let heat = 0;
    for (let k = 0; k < components.length; k++) {
      const component = components[k];
      const own = places[k] < 0 ? 0 : y[places[k]];
      heat += (component.heating?.(epoch, hubble, own) ?? 0) / hubble;
      if (component.variable !== undefined) slope[places[k]] = component.variable.slope(epoch, hubble, own);
      if (hubble > 0 && !Number.isFinite(heat)) this.culprit ??= component;
    }
    const species = cosmology.heatForFree ? 1 : cosmology.neutrinos / 3;
    const passed = species * (cosmology.heating?.(T) ?? 0) * (T * T) * (T * T);
    const lost = cosmology.heatForFree ? 0 : passed;
    const capacity = heatCapacity + coupled - darkCapacity;
    const work = 3 * (enthalpy * (1 + coupled / heatCapacity) - darkEnthalpy);
    slope[PHOTONS] = capacity > 0 && hubble > 0 ? 1 + (heat - lost - work) / capacity : Number.NaN;

    const own = 4 * neutrinos + bathCapacity;
    const fromAnnihilation = (bathCapacity - 3 * bathEnthalpy) / (own + (this.extraInBath ? 4 * extra : 0));
    const fromPlasma = passed / (own + (this.extraIsHeated ? 4 * extra : 0));
    slope[NEUTRINOS] = fromAnnihilation + fromPlasma;
    // As in PRIMAT, the extra radiation has the temperature that instantaneous decoupling would give at this T.
    slope[EXTRA] =
      (this.extraInBath ? fromAnnihilation : 0) + (this.extraIsHeated ? fromPlasma : -lost / (3 * plasma.enthalpy));
    this.hubble = hubble;
    this.plasmaCapacity = capacity;
    this.plasmaEnthalpy = enthalpy;
  };
}
