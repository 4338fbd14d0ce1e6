import * as z from 'zod';
import { keyword } from './common.js';
import { cardNumber, section } from './fill-card.js';
import { LIMIT_KINDS, PRODUCTS } from './signal-data.js';
import { COLLIDER_CARD, LINE_OF_SIGHT_TABLE, PROPAGATION_TABLE, RECOIL_TABLE, STATISTICS } from './signal-names.js';

const list = z.array(cardNumber);
const pair = list.length(2);
const numberOrList = z.union([cardNumber, list], { error: 'it must be a number or a list of numbers' });
const spaced = z.union(
  [
    list,
    z.strictObject({ from: cardNumber, to: cardNumber, count: z.int().min(2).max(1e4), log: z.boolean().optional() }),
  ],
  {
    error: 'it must be a list, or hold from, to and count',
  },
);
/** A constant, a formula, rows of two numbers, or the path of a file of such rows. */
const givenFunction = z.union([cardNumber, z.string(), z.array(pair), z.strictObject({ file: z.string() })], {
  error: 'it must be a number, a formula, a list of pairs, or hold file',
});
const nucleus = z
  .strictObject({
    A: cardNumber,
    Z: cardNumber,
    J: cardNumber,
    Sp: cardNumber,
    Sn: cardNumber,
    fraction: cardNumber,
  })
  .partial({ J: true, Sp: true, Sn: true, fraction: true });
const detector = {
  target: z.union([z.string(), nucleus, z.array(nucleus)], {
    error: 'it must be a name such as Xe, or nuclei with A and Z',
  }),
  efficiency: givenFunction.optional(),
  $schema: z.string().optional(),
};

export const experimentCardSchema = z.strictObject({
  name: z.coerce.string().optional(),
  ...detector,
  exposure: cardNumber,
  energies: list,
  statistic: keyword(STATISTICS).optional(),
  observed: numberOrList.optional(),
  background: numberOrList.optional(),
  errors: list.optional(),
  events: list.optional(),
  confidence: cardNumber.optional(),
});

export const recoilCardSchema = z.strictObject({
  kind: keyword([RECOIL_TABLE]),
  ...detector,
  fermi: section(z.strictObject({ a: cardNumber, b: cardNumber, c: cardNumber }).partial()),
  shellModels: z.array(z.string()).optional(),
  masses: spaced,
  edges: spaced,
  mediatorMass: cardNumber.optional(),
  maxSpeed: cardNumber.optional(),
});

/** Angles are in degrees. */
export const lineOfSightCardSchema = z.strictObject({
  kind: keyword([LINE_OF_SIGHT_TABLE]),
  sunDistance: cardNumber.optional(),
  regions: z.array(z.strictObject({ angle: cardNumber, cone: cardNumber, longitude: pair, latitude: pair }).partial()),
  $schema: z.string().optional(),
});

export const propagationCardSchema = z.strictObject({
  kind: keyword([PROPAGATION_TABLE]),
  energies: spaced,
  maxEnergy: cardNumber.optional(),
  halo: section(
    z
      .strictObject({
        profile: z.string(),
        radius: cardNumber,
        alpha: cardNumber,
        beta: cardNumber,
        gamma: cardNumber,
        density: cardNumber,
        sunDistance: cardNumber,
        core: cardNumber,
        clumps: z.union([cardNumber, z.string()], { error: 'it must be a number or a formula in r' }),
      })
      .partial(),
  ),
  propagation: section(
    z
      .strictObject({
        diffusion: cardNumber,
        slope: cardNumber,
        height: cardNumber,
        radius: cardNumber,
        lossTime: cardNumber,
        wind: cardNumber,
        modulation: cardNumber,
      })
      .partial(),
  ),
  $schema: z.string().optional(),
});

const values = z.record(z.string(), cardNumber);

export const colliderCardSchema = z.strictObject({
  kind: keyword([COLLIDER_CARD]),
  /** A built-in name, or a folder. Paths start at the card. */
  model: z.string(),
  par: z.string().optional(),
  slha: z.string().optional(),
  slhaWidths: z.boolean().optional(),
  set: section(values),
  pin: section(values),
  final: z.union([z.string(), z.array(z.string())], {
    error: 'it must be a final state such as "m,M", or a list of them',
  }),
  energy: cardNumber,
  beams: z
    .array(
      z.union([z.int(), keyword(['proton', 'antiproton'])], { error: 'it must be proton, antiproton or a PDG id' }),
    )
    .length(2)
    .optional(),
  flavours: z.int().optional(),
  bins: section(z.strictObject({ mass: list, rapidity: list }).partial()),
  ptMin: cardNumber.optional(),
  offShell: z.boolean().optional(),
  scale: cardNumber.optional(),
  scaleFactor: cardNumber.optional(),
  reference: z.string().optional(),
  $schema: z.string().optional(),
});

const number = z.number();
const numbers = z.array(number);
const nucleonValues = z.strictObject({ siProton: number, siNeutron: number, sdProton: number, sdNeutron: number });
const invisible = z.strictObject({ width: number, branching: number, newWidth: number });
const jFactor = z.strictObject({ solidAngle: number, annihilation: number, decay: number });

/** What `gridfold signals --json` prints. A part that was skipped is null or empty, and `notices` says why. */
export const signalReportSchema = z.strictObject({
  omegaH2: number.nullable(),
  solved: z.strictObject({ name: z.string(), value: number }).optional(),
  /** The share of all dark matter that the components are taken to be. */
  densityShare: number,
  components: z.array(z.strictObject({ particle: z.string(), mass: number, fraction: number })),
  /** Of each particle and antiparticle. Amplitudes are in GeV^-2, and cross sections in pb. */
  nucleon: z.array(
    z.strictObject({
      particle: z.string(),
      component: z.string(),
      fraction: number,
      amplitudes: nucleonValues,
      crossSections: nucleonValues,
    }),
  ),
  /** 1/(kg day), and 1/(keV kg day) against keV. */
  recoil: z.strictObject({ target: z.string(), rate: number, energies: numbers, spectrum: numbers }).nullable(),
  /** cm^2. */
  limits: z.array(
    z.strictObject({
      name: z.string(),
      kind: z.enum(LIMIT_KINDS),
      particle: z.string(),
      mass: number,
      crossSection: number,
      limit: number,
      ratio: number,
    }),
  ),
  experiments: z.array(
    z.strictObject({
      name: z.string(),
      statistic: z.enum(STATISTICS),
      confidence: number,
      expected: number,
      ratio: number,
      pValue: number,
      /** cm^2: its limit on a spin-independent contact, at the mass of the largest component. */
      limit: number.nullable(),
    }),
  ),
  /** cm^3/s. */
  annihilation: z.strictObject({
    sigmaV: number,
    mass: number,
    energy: number,
    velocity: number,
    channels: z.array(z.strictObject({ channel: z.string(), share: number })),
  }),
  /** Seconds. */
  decays: z.array(z.strictObject({ particle: z.string(), lifetime: number })),
  /** Means over the region: GeV^2/cm^5 and GeV/cm^2. */
  jFactor,
  /** `flux` is in 1/(GeV cm^2 s sr), against GeV. The lines and `above1GeV`, of photons and neutrinos, are in 1/(cm^2 s sr). */
  fluxes: z.array(
    z.strictObject({
      product: z.enum(PRODUCTS),
      at10GeV: number,
      above1GeV: number.nullable(),
      energies: numbers,
      flux: numbers,
      lines: z.array(z.strictObject({ energy: number, flux: number })),
    }),
  ),
  cmb: z.strictObject({ fEff: number, pAnn: number, ratio: number }).nullable(),
  /** 1/s. */
  capture: z.array(
    z.strictObject({
      body: z.string(),
      particle: z.string(),
      captureRate: number,
      annihilationRate: number,
    }),
  ),
  /** GeV. */
  invisible: z
    .strictObject({ z: invisible.extend({ ratio: number }).nullable(), higgs: invisible.nullable() })
    .nullable(),
  /** pb, in proton collisions at leading order. */
  collider: z
    .strictObject({
      energy: number,
      processes: z.array(z.strictObject({ final: z.string(), crossSection: number })),
    })
    .optional(),
  /** What the stored tables give, as columns whose titles hold their units. */
  tables: z.array(z.strictObject({ kind: z.string(), columns: z.record(z.string(), numbers) })),
  notices: z.array(z.string()),
});

export type SignalReport = z.output<typeof signalReportSchema>;

export const PUBLISHED = {
  'experiment-card': experimentCardSchema,
  'recoil-card': recoilCardSchema,
  'line-of-sight-card': lineOfSightCardSchema,
  'propagation-card': propagationCardSchema,
  'model-collider-card': colliderCardSchema,
  'signals-result': signalReportSchema,
};
