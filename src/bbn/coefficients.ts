import { HBAR } from '../thermo/constants.js';
import { GIGAKELVIN, MOLES_PER_CM3 } from './constants.js';
import type { Background } from './cosmology/background.js';
import { type CurveFunction, Heat } from './nuclear/curve.js';
import type { Network } from './nuclear/network.js';
import { pairProduction } from './nuclear/pair-production.js';
import { permutations } from './nuclear/reaction.js';
import type { Resolved } from './settings.js';
import { type WeakRates, weakRatesOf } from './weak/rates.js';

/** The rates are known up to this T9. Above it they are held; nuclei are then in equilibrium, whatever the rates. */
const HOTTEST_T9 = 10;
const MOST_NUCLEI = 8;
/** A reverse rate with a Boltzmann factor below this changes no abundance above 1e-40. */
const NEGLIGIBLE_EXPONENT = -150;
/** The reverse of a reaction that costs energy grows as e^(-q9/T9), against a rate that has no digits left. */
const MOST_EXPONENT = 400;
const COLDEST_T9 = 0.02;

/** The fluxes in a unit of ln a for abundances of 1, laid out as `Kinetics` takes them. */
export class Coefficients {
  /** After `write`: the temperature at which the nuclear rates were taken. */
  readonly heat = new Heat();
  private readonly weakRates: WeakRates;
  private readonly pairFactors: (CurveFunction | undefined)[];
  /** For each reaction: the numbers of reactants and products, the factors of the two directions, and q9. */
  private readonly counts: Int32Array;
  private readonly factors: Float64Array;
  private readonly q9: Float64Array;
  /** Powers of the density and of T9^(3/2) over the density. */
  private readonly densityPowers = new Float64Array(MOST_NUCLEI + 1);
  private readonly phaseSpace = new Float64Array(MOST_NUCLEI + 1);

  /** `baryons` is their number density at the start in GeV³; `scales` has a factor for each direction of each channel. */
  constructor(
    private readonly settings: Resolved,
    private readonly network: Network,
    private readonly background: Background,
    private readonly baryons: number,
    scales: Float64Array,
  ) {
    this.weakRates = weakRatesOf(settings);
    this.pairFactors = network.reactions.map((one) =>
      settings.corrections.pairProduction ? pairProduction(one) : undefined,
    );
    this.counts = new Int32Array(scales.length);
    this.factors = scales.slice();
    this.q9 = new Float64Array(scales.length / 2);
    for (const [r, { equation, reverse }] of network.reactions.entries()) {
      const side = 2 * r + 2;
      this.counts[side] = equation.reactants.length;
      this.counts[side + 1] = equation.products.length;
      this.factors[side] /= permutations(equation.reactants);
      this.factors[side + 1] *= (reverse?.factor ?? 0) / permutations(equation.products);
      this.q9[r + 1] = reverse?.q9 ?? 0;
    }
  }

  write(logA: number, k: Float64Array): void {
    const { counts, factors, q9, densityPowers, phaseSpace, pairFactors, heat } = this;
    const { reactions } = this.network;
    const { T, neutrinoT, hubble } = this.background.at(logA);
    const seconds = HBAR / hubble;
    const weak = this.weakRates(T, neutrinoT);
    k[0] = (factors[0] * weak.toProton * seconds) / this.settings.lifetime;
    k[1] = (factors[1] * weak.toNeutron * seconds) / this.settings.lifetime;
    const t9 = T / GIGAKELVIN;
    const density = this.baryons * MOLES_PER_CM3 * Math.exp(-3 * logA);
    const quantum = (t9 * Math.sqrt(t9)) / density;
    densityPowers[1] = seconds;
    phaseSpace[1] = 1;
    for (let n = 2; n <= MOST_NUCLEI; n++) {
      densityPowers[n] = densityPowers[n - 1] * density;
      phaseSpace[n] = phaseSpace[n - 1] * quantum;
    }
    heat.set(Math.min(t9, HOTTEST_T9));
    for (let r = 0, side = 2; r < reactions.length; r++, side += 2) {
      const pairs = pairFactors[r];
      const flux = reactions[r].rate(heat) * (pairs === undefined ? 1 : pairs(heat)) * densityPowers[counts[side]];
      const exponent = -q9[r + 1] / t9;
      k[side] = flux * factors[side];
      k[side + 1] =
        exponent < NEGLIGIBLE_EXPONENT || exponent > MOST_EXPONENT || (exponent > 0 && t9 < COLDEST_T9)
          ? 0
          : (flux * Math.exp(exponent) * factors[side + 1] * phaseSpace[counts[side]]) / phaseSpace[counts[side + 1]];
    }
  }
}
