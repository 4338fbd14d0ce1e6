import { DENSITY_TYPES, KERNEL_VARIANTS, ORDERS } from '../../../schemas/qcd-names.js';
import { SettingError, UnsupportedError } from '../../errors.js';
import { Memo } from '../../memo.js';
import { choiceSetting, positiveSetting, wholeSetting } from '../../qcd/checks.js';
import type { MassScheme } from '../../qcd/decoupling.js';
import { type ByHeavyQuark, type FlavourSettings, type Flavours, flavoursOf } from '../../qcd/flavours.js';
import { type MatchingFunctions, matchingFunctions, mostMatchingLoops } from '../../qcd/matching.js';
import {
  type DensityType,
  loopsOf,
  type PerturbativeOrder,
  type SplittingFunctions,
  splittingFunctions,
} from '../../qcd/splitting.js';
import { type CouplingReference, createCoupling, type StrongCoupling } from '../../qcd/strong-coupling.js';
import { refuseUnknownKeys } from '../../wording.js';

type KernelVariant = (typeof KERNEL_VARIANTS)[number];

/** The equations of an evolution, and where it starts. */
export interface TheorySettings extends FlavourSettings {
  readonly order: PerturbativeOrder;
  /** Default `unpolarised`. */
  readonly type?: DensityType;
  /** The scale of the input. */
  readonly mu0: number;
  /** The flavours of the input. Default: those that are active at `mu0`. */
  readonly inputFlavours?: number;
  /** By default it has the loops of the splitting functions, and the flavours of the densities. `masses` gives it its own. */
  readonly alphas: CouplingReference & { readonly masses?: ByHeavyQuark };
  /** MSbar masses are m(m). Default `pole`. */
  readonly massScheme?: MassScheme;
  /** Default 1. */
  readonly muR2OverMuF2?: number;
  /** By default `exact`, at one loop fewer than the splitting functions where that exists. With 0 loops the densities are continuous. */
  readonly matching?: { readonly loops?: number; readonly variant?: KernelVariant };
  /** Only `parameterised` exists. */
  readonly nnloKernels?: KernelVariant;
  /** Splitting functions of one's own, in place of each term of the published ones. */
  readonly kernels?: (order: PerturbativeOrder, nf: number, published: SplittingFunctions) => SplittingFunctions;
}

export const THEORY_KEYS = [
  'order',
  'type',
  'mu0',
  'inputFlavours',
  'alphas',
  'masses',
  'nf',
  'matchAt',
  'massScheme',
  'muR2OverMuF2',
  'matching',
  'nnloKernels',
  'kernels',
] as const;

const MATCHING_KEYS = new Set(['loops', 'variant']);
const LOOP_WORDS = ['no loop', 'one loop', 'two loops', 'three loops'];

/** A scale with a number of flavours, which need not be those that are active there. */
export interface Stop {
  readonly q2: number;
  readonly nf: number;
}

/** Checked settings, with the kernels and the coupling that they stand for. Every solver starts from one. */
export class Theory {
  readonly type: DensityType;
  readonly loops: number;
  readonly matchingLoops: number;
  readonly flavours: Flavours;
  readonly coupling: StrongCoupling;
  /** In μF², where a coupling with masses of its own changes its flavours. */
  readonly ownFlavours?: Flavours;
  /** μR²/μF². */
  readonly ratio: number;
  readonly start: Stop;
  /** What is less exact than the order suggests. */
  readonly notes: readonly string[];
  /** The settings with every default filled in, as a stored table records them. */
  readonly settings: TheorySettings;
  private readonly terms = new Memo<readonly SplittingFunctions[]>();

  constructor(given: TheorySettings) {
    const { order, mu0, masses, nf, massScheme = 'pole', matchAt = 1, matching = {} } = given;
    this.type = choiceSetting('type', given.type ?? 'unpolarised', DENSITY_TYPES);
    this.loops = loopsOf(order, this.type);
    if (choiceSetting('nnloKernels', given.nnloKernels ?? 'parameterised', KERNEL_VARIANTS) === 'exact') {
      throw new UnsupportedError(
        'UNSUPPORTED',
        'gridfold has no exact NNLO kernels, only their published parameterisation.',
      );
    }
    this.ratio = positiveSetting('muR2OverMuF2', given.muR2OverMuF2 ?? 1);
    this.flavours = flavoursOf(given);
    if (given.alphas === undefined) throw new SettingError(['alphas'], 'is missing: give its value and mu');
    const alphas = {
      ...given.alphas,
      loops: given.alphas.loops ?? this.loops,
      downward: given.alphas.downward ?? 'series',
    };
    const { masses: own, ...reference } = alphas;
    this.coupling = own
      ? createCoupling({ alphas: reference, masses: own, massScheme })
      : createCoupling({ alphas: reference, masses, nf, matchAt, massScheme }, this.ratio);
    this.ownFlavours = own && this.coupling.flavours.shifted(1 / this.ratio);
    const q2 = positiveSetting('mu0', mu0) ** 2;
    const { fewest, most } = this.flavours;
    this.start = { q2, nf: wholeSetting('inputFlavours', given.inputFlavours ?? this.flavours.at(q2), fewest, most) };

    refuseUnknownKeys(matching, MATCHING_KEYS, 'matching');
    const variant = choiceSetting('matching.variant', matching.variant ?? 'exact', KERNEL_VARIANTS);
    this.matchingLoops = wholeSetting(
      'matching.loops',
      matching.loops ?? Math.min(this.loops - 1, mostMatchingLoops(this.type)),
      0,
      9,
    );
    this.settings = {
      order,
      type: this.type,
      mu0,
      inputFlavours: this.start.nf,
      alphas: { ...alphas, nf: alphas.nf ?? (own ? this.coupling.flavours : this.flavours).at(alphas.mu ** 2) },
      ...(masses === undefined
        ? { nf, massScheme: own && massScheme }
        : { masses: { ...masses }, matchAt: structuredClone(matchAt), massScheme }),
      muR2OverMuF2: this.ratio,
      matching: { loops: this.matchingLoops, variant },
      kernels: given.kernels,
    };
    if (this.matchingLoops > 0) this.matching(this.matchingLoops);
    const short = most > fewest && matching.loops === undefined && this.matchingLoops < this.loops - 1;
    const note =
      `This ${order} ${this.type} evolution is matched at its thresholds at ${LOOP_WORDS[this.matchingLoops]}, not at ` +
      `${LOOP_WORDS[this.loops - 1]}: gridfold does not have that term. Set matching.loops to ${this.matchingLoops} to accept this.`;
    this.notes = short ? [note] : [];
  }

  /** a = αs/4π at the μR that belongs to a μF. */
  a({ q2, nf }: Stop, couplingFlavours = this.ownFlavours?.at(q2) ?? nf): number {
    return this.coupling.alphas(this.ratio * q2, couplingFlavours) / (4 * Math.PI);
  }

  /** P0, P1, ... */
  splitting(nf: number): readonly SplittingFunctions[] {
    return this.terms.get(nf, () =>
      ORDERS.slice(0, this.loops).map((order) => {
        const published = splittingFunctions(order, nf, this.type);
        return this.settings.kernels?.(order, nf, published) ?? published;
      }),
    );
  }

  matching(loops: number): readonly MatchingFunctions[] {
    const { type, massScheme, matching } = this.settings;
    return matchingFunctions(loops, { type, massScheme, variant: matching?.variant });
  }
}

const theories = new Memo<Theory>(16);

/** Equal settings give one object, with which the coupling and the matching are kept. */
export function theoryOf(settings: TheorySettings): Theory {
  const theory = new Theory(settings);
  return settings.kernels === undefined
    ? theories.get(JSON.stringify([theory.settings, theory.notes]), () => theory)
    : theory;
}
