import { DENSITY_TYPES, KERNEL_VARIANTS, MASS_SCHEMES } from '../../schemas/qcd-names.js';
import { UnsupportedError } from '../errors.js';
import { Memo } from '../memo.js';
import { refuseUnknownKeys } from '../wording.js';
import { choiceSetting, wholeSetting } from './checks.js';
import { CF } from './colour.js';
import { A2, A2_HG_FIT } from './data/matching-constant.js';
import { A2_L, A2_L2 } from './data/matching-logarithms.js';
import type { MassScheme } from './decoupling.js';
import { combineKernels, type Kernel } from './kernel.js';
import { type KernelData, kernelOf, MATCHING_PARTS, type MatchingData, type MatchingPart } from './series.js';
import type { DensityType } from './splitting.js';

/**
 * One term of f(nf + 1) = (1 + a A1 + a² A2) ⊗ f(nf), with a of nf + 1 flavours; a part that is zero is absent.
 * Each light quark takes qq, the gluon gq and gg, and h + h̄ is made by hq and hg.
 */
export type MatchingFunctions = Readonly<Partial<Record<MatchingPart, Kernel>>>;

export interface MatchingOptions {
  readonly type?: DensityType;
  /** `parameterised` takes Vogt's fit for the two-loop hg, as the published Les Houches tables do. */
  readonly variant?: (typeof KERNEL_VARIANTS)[number];
  /** MSbar masses are m(m). */
  readonly massScheme?: MassScheme;
}

/** At one loop the logarithms are what the new flavour adds to the LO splitting functions. */
const gg: KernelData = { delta: { 1: -2 / 3 } };
/** 4 CF (1 + (1-x)²)/x times a factor: both h and h̄ fragment. Cacciari, Nason and Oleari, hep-ph/0504192, eq. 15. */
const radiated = (factor: number): number[] => [2, -2, 1].map((coefficient) => 4 * CF * factor * coefficient);

/** By the number of loops, and then by the power of L. */
const DATA: Readonly<Record<DensityType, readonly (readonly MatchingData[])[]>> = {
  unpolarised: [
    [{}, { hg: { regular: { 1: [0, 2, -4, 4] } }, gg }],
    [A2, A2_L, A2_L2],
  ],
  helicity: [[{}, { hg: { regular: { 1: [0, -2, 4] } }, gg }]],
  transversity: [[{}, {}]],
  'time-like': [
    [{ hg: { regular: { 1: radiated(-1), 'ln(x)': radiated(-2) } } }, { hg: { regular: { 1: radiated(1) } }, gg }],
  ],
  'linear-gluon': [[{}, { gg }]],
};

const OPTIONS = new Set(['type', 'variant', 'massScheme']);
const made = new Memo<readonly MatchingFunctions[]>();

export function mostMatchingLoops(type: DensityType): number {
  return DATA[type].length;
}

function functionsOf(data: MatchingData): Partial<Record<MatchingPart, Kernel>> {
  return Object.fromEntries(MATCHING_PARTS.flatMap((part) => (data[part] ? [[part, kernelOf(data[part], 0)]] : [])));
}

/** The matching at a number of loops, as the coefficients of the powers of L = ln(μ²/m²). */
export function matchingFunctions(loops: number, options: MatchingOptions = {}): readonly MatchingFunctions[] {
  refuseUnknownKeys(options, OPTIONS, 'matchingFunctions');
  const type = choiceSetting('type', options.type ?? 'unpolarised', DENSITY_TYPES);
  const variant = choiceSetting('matching.variant', options.variant ?? 'exact', KERNEL_VARIANTS);
  const massScheme = choiceSetting('massScheme', options.massScheme ?? 'pole', MASS_SCHEMES);
  if (wholeSetting('matching.loops', loops, 1, 9) > DATA[type].length) {
    const message = `gridfold has no ${type} matching at ${loops} loops. It has ${DATA[type].length} at most.`;
    throw new UnsupportedError('UNSUPPORTED', message);
  }
  return made.get(`${type} ${loops} ${variant} ${massScheme}`, () => {
    const powers = DATA[type][loops - 1].map(functionsOf);
    if (loops === 2 && variant === 'parameterised') powers[0].hg = kernelOf(A2_HG_FIT, 0);
    if (loops === 2 && massScheme === 'MSbar') {
      // The pole mass is m(m) (1 + 4 CF a), which moves the one-loop logarithm.
      for (const part of ['hg', 'gg'] as const) {
        powers[0][part] = combineKernels([
          [1, powers[0][part] as Kernel],
          [-8 * CF, matchingFunctions(1, { type })[1][part] as Kernel],
        ]);
      }
    }
    return Object.freeze(powers.map((functions) => Object.freeze(functions)));
  });
}
